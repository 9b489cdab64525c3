//! The filters that take a moment. What is none comes out as missing.

use jiff::tz::TimeZone;
use jiff::{Timestamp, civil};
use minijinja::{State, Value};

use super::function::{Outcome, mistake};
use super::rules::{MISSING, quantity};
use super::surroundings::Surroundings;

/// In bytes.
const LONGEST_FORMAT: usize = 100;
/// The units of `ago`, largest first, with their seconds.
const UNITS: [(&str, i64); 3] = [("d", 86_400), ("h", 3600), ("m", 60)];

/// A time as `docker ps` and other programs in Go print it: `2026-03-14 12:30:05 +0100 CET`.
fn with_a_spaced_offset(text: &str) -> Option<Timestamp> {
    let mut words = text.split(' ');
    format!("{}T{}{}", words.next()?, words.next()?, words.next()?).parse().ok()
}

/// Seconds or milliseconds since 1970, or a time in ISO 8601. One without an offset lies in `zone`.
fn moment(value: &Value, zone: &TimeZone) -> Option<Timestamp> {
    if let Some(count) = quantity(value) {
        let count = count.floor() as i64;
        return Timestamp::from_second(count).or_else(|_| Timestamp::from_millisecond(count)).ok();
    }
    let text = value.as_str()?;
    let local =
        || Some(text.parse::<civil::DateTime>().ok()?.to_zoned_datetime(zone.clone()).ok()?.timestamp());
    text.parse().ok().or_else(|| with_a_spaced_offset(text)).or_else(local)
}

fn checked_format<'a>(given: &'a Value, usual: &'a str) -> Result<&'a str, minijinja::Error> {
    match given.as_str().unwrap_or(usual) {
        format if format.len() <= LONGEST_FORMAT => Ok(format),
        _ => Err(mistake(format!("bad time format: it is over {LONGEST_FORMAT} bytes long"))),
    }
}

/// The input as a local time. A strftime format may follow it.
pub fn formatted(state: &State<'_, '_>, operands: &[Value], usual_format: &str) -> Outcome {
    let format = checked_format(&operands[1], usual_format)?;
    let surroundings = Surroundings::of(state)?;
    let zone = surroundings.now.time_zone();
    let Some(moment) = moment(&operands[0], zone) else { return Ok(MISSING) };
    let text = surroundings.locale.strftime(&moment.to_zoned_datetime(zone.clone()), format);
    text.map(Value::from).map_err(|error| mistake(format!("bad time format: {error}")))
}

/// How long ago the input was, in its largest unit. The wordings for the past and the future may follow it.
pub fn ago(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (past, future) = (checked_format(&operands[1], "%s ago")?, checked_format(&operands[2], "in %s")?);
    let surroundings = Surroundings::of(state)?;
    let then = moment(&operands[0], surroundings.now.time_zone()).map(Timestamp::as_second);
    // For "never", systemd says 0, and Docker the year 1.
    let Some(then) = then.filter(|&then| then > 0) else { return Ok(MISSING) };
    let now = surroundings.now.timestamp().as_second();
    let seconds = (now - then).abs();
    let (unit, length) = UNITS.into_iter().find(|&(_, length)| seconds >= length).unwrap_or(("s", 1));
    let (wording, holds_for) =
        if then <= now { (past, length - seconds % length) } else { (future, seconds % length + 1) };
    surroundings.next_age.note(now + holds_for);
    Ok(wording.replace("%s", &format!("{}{unit}", seconds / length)).into())
}
