//! The filters that give units. What is not a number comes out as missing.

use jiff::fmt::strtime::{BrokenDownTime, Config};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use minijinja::value::{Object, ValueKind};
use minijinja::{Environment, Error, ErrorKind, State, Value};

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

/// A finite number, or text that spells one.
pub fn number(value: &Value) -> Option<f64> {
    let number = match value.kind() {
        ValueKind::Number => f64::try_from(value.clone()).ok(),
        ValueKind::String => value.as_str()?.trim().parse().ok(),
        _ => None,
    };
    number.filter(|number| number.is_finite())
}

/// Rounded half away from zero, and never as "-0".
fn fixed(number: f64, decimals: Option<usize>) -> String {
    let decimals = decimals.unwrap_or(0).min(MOST_DECIMALS);
    let scale = 10_f64.powi(decimals as i32);
    format!("{:.decimals$}", (number * scale).round() / scale + 0.0)
}

/// In powers of 1024, as `free -h` and `df -h` count, and in at most three digits.
fn bytes(count: f64) -> String {
    let mut count = count;
    let mut units = ["kB", "MB", "GB", "TB", "PB", "EB"].into_iter();
    let mut unit = "B";
    while let Some(next) = units.next().filter(|_| count.abs() >= 999.5) {
        (count, unit) = (count / 1024.0, next);
    }
    format!("{}{unit}", fixed(count, Some(usize::from(unit != "B" && count.abs() < 9.95))))
}

/// The two largest units.
fn duration(seconds: f64) -> String {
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
    BrokenDownTime::from(time).to_string_with_config(&Config::new(), format)
}

/// `value` is seconds since 1970, or a time in ISO 8601.
fn clock(state: &State<'_, '_>, value: &Value, format: &str) -> Result<Value, Error> {
    const LONGEST_FORMAT: usize = 100;
    let wrong = |cause: String| Error::new(ErrorKind::InvalidOperation, format!("bad time format: {cause}"));
    if format.len() > LONGEST_FORMAT {
        return Err(wrong(format!("it is over {LONGEST_FORMAT} bytes long")));
    }
    let zone = state.lookup(ZONE).and_then(|zone| Some(zone.downcast_object_ref::<Zone>()?.0.clone()));
    let zone = zone.unwrap_or(TimeZone::UTC);
    let stamp = match number(value) {
        Some(seconds) => Timestamp::from_second(seconds.floor() as i64).ok(),
        None => value.as_str().and_then(|text| text.parse().ok()),
    };
    let local =
        || value.as_str()?.parse::<jiff::civil::DateTime>().ok()?.to_zoned_datetime(zone.clone()).ok();
    let Some(time) = stamp.map(|stamp| stamp.to_zoned_datetime(zone.clone())).or_else(local) else {
        return Ok(Value::UNDEFINED);
    };
    strftime(&time, format).map(Value::from).map_err(|error| wrong(error.to_string()))
}

fn with_unit(value: &Value, write: impl FnOnce(f64) -> String) -> Value {
    number(value).map(write).map_or(Value::UNDEFINED, Value::from)
}

pub fn install(environment: &mut Environment<'_>) {
    environment.add_filter("percent", |value: &Value, decimals: Option<usize>| {
        with_unit(value, |number| fixed(number, decimals) + "%")
    });
    environment.add_filter("degrees", |value: &Value, decimals: Option<usize>| {
        with_unit(value, |number| fixed(number, decimals) + "°C")
    });
    environment.add_filter("bytes", |value: &Value| with_unit(value, bytes));
    environment.add_filter("duration", |value: &Value| with_unit(value, duration));
    environment.add_filter("time", |state: &State<'_, '_>, value: &Value, format: Option<&str>| {
        clock(state, value, format.unwrap_or("%H:%M"))
    });
    environment.add_filter("date", |state: &State<'_, '_>, value: &Value, format: Option<&str>| {
        clock(state, value, format.unwrap_or("%Y-%m-%d"))
    });
}
