//! The filters that give units. What is not a number comes out as missing.

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use minijinja::value::Object;
use minijinja::{State, Value};

use super::function::{Outcome, mistake};
use super::rules::{MISSING, quantity};

/// Where the context holds the time zone. No template can spell this name.
pub const ZONE: &str = "$zone";
pub const NAMES: [&str; 6] = ["percent", "degrees", "bytes", "duration", "time", "date"];

const MOST_DECIMALS: usize = 6;

#[derive(Debug)]
struct Zone(TimeZone);

impl Object for Zone {}

pub fn zone(zone: &TimeZone) -> Value {
    Value::from_object(Zone(zone.clone()))
}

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
    while let Some(next) = units.next().filter(|_| count.abs() >= 999.5) {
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

/// `time` in a strftime `format`.
pub fn strftime(time: &ZonedDateTime, format: &str) -> Result<String, jiff::Error> {
    BrokenDownTime::from(time).to_string_with_config(&Config::new().custom(PosixCustom::new()), format)
}

/// The input is seconds since 1970, or a time in ISO 8601. A format may follow it.
pub fn clock(state: &State<'_, '_>, operands: &[Value], usual_format: &str) -> Outcome {
    const LONGEST_FORMAT: usize = 100;
    let (value, format) = (&operands[0], operands[1].as_str().unwrap_or(usual_format));
    let wrong = |cause: String| mistake(format!("bad time format: {cause}"));
    if format.len() > LONGEST_FORMAT {
        return Err(wrong(format!("it is over {LONGEST_FORMAT} bytes long")));
    }
    let zone = state.lookup(ZONE).and_then(|zone| Some(zone.downcast_object_ref::<Zone>()?.0.clone()));
    let zone = zone.unwrap_or(TimeZone::UTC);
    let stamp = match quantity(value) {
        Some(seconds) => Timestamp::from_second(seconds.floor() as i64).ok(),
        None => value.as_str().and_then(|text| text.parse().ok()),
    };
    let local =
        || value.as_str()?.parse::<jiff::civil::DateTime>().ok()?.to_zoned_datetime(zone.clone()).ok();
    let Some(time) = stamp.map(|stamp| stamp.to_zoned_datetime(zone.clone())).or_else(local) else {
        return Ok(MISSING);
    };
    strftime(&time, format).map(Value::from).map_err(|error| wrong(error.to_string()))
}

/// `value` as `write` puts it.
pub fn written(value: &Value, write: impl FnOnce(f64) -> String) -> Value {
    quantity(value).map(write).map_or(MISSING, Value::from)
}

/// The input with a `unit`. A count of decimals may follow it.
pub fn suffixed(operands: &[Value], unit: &str) -> Value {
    written(&operands[0], |number| fixed(number, operands[1].as_usize()) + unit)
}
