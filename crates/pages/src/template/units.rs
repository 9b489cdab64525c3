//! The filters that give units. What is not a number comes out as missing.

use lcdd_values::without_noise;
use minijinja::{State, Value};

use super::function::Outcome;
use super::point;
use super::rules::{MISSING, quantity};

/// The filters that Jinja does not have.
pub const NAMES: [&str; 9] =
    ["percent", "degrees", "fahrenheit", "bytes", "duration", "clock", "time", "date", "ago"];

const MOST_DECIMALS: usize = 6;

/// Rounded half away from zero, and never as "-0".
fn fixed(number: f64, decimals: Option<usize>) -> String {
    let decimals = decimals.unwrap_or(0).min(MOST_DECIMALS);
    let scale = 10_f64.powi(decimals as i32);
    let rounded = (number * scale).round() / scale + 0.0;
    format!("{:.decimals$}", if rounded.is_finite() { rounded } else { number })
}

/// In powers of 1024, as `free -h` and `df -h` count, and in at most three digits.
pub fn bytes(count: f64) -> String {
    let mut count = count;
    let mut units = ["kB", "MB", "GB", "TB", "PB", "EB"].into_iter();
    let mut unit = "B";
    while count.abs() >= 999.5
        && let Some(next) = units.next()
    {
        (count, unit) = (count / 1024.0, next);
    }
    format!("{}{unit}", fixed(count, Some(usize::from(unit != "B" && count.abs() < 9.95))))
}

/// The two largest units.
pub fn duration(seconds: f64) -> String {
    let sign = if seconds <= -1.0 { "-" } else { "" };
    let seconds = seconds.abs() as u64;
    let (minutes, hours, days) = (seconds / 60, seconds / 3600, seconds / 86_400);
    match seconds {
        0..60 => format!("{sign}{seconds}s"),
        60..3600 => format!("{sign}{minutes}m {}s", seconds % 60),
        3600..86_400 => format!("{sign}{hours}h {}m", minutes % 60),
        _ => format!("{sign}{days}d {}h", hours % 24),
    }
}

/// As a player counts: `3:05`, `1:14:43`.
pub fn clock(seconds: f64) -> String {
    let sign = if seconds <= -1.0 { "-" } else { "" };
    let seconds = seconds.abs() as u64;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{sign}{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{sign}{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// `value` as `write` puts it.
pub fn written(state: &State<'_, '_>, value: &Value, write: impl FnOnce(f64) -> String) -> Outcome {
    Ok(quantity(value).map_or(MISSING, |number| point::marked(state, &write(number))))
}

/// The input with a `unit`. A count of decimals may follow it.
pub fn suffixed(state: &State<'_, '_>, operands: &[Value], unit: &str) -> Outcome {
    written(state, &operands[0], |number| fixed(number, operands[1].as_usize()) + unit)
}

/// The input is in °C. A count of decimals may follow it.
pub fn fahrenheit(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let degrees = quantity(&operands[0]).map(|celsius| without_noise(celsius * 1.8 + 32.0));
    suffixed(state, &[degrees.into(), operands[1].clone()], "°F")
}
