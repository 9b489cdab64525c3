//! The keys of a display's table that say which pages it shows, and when it rests.

use std::time::{Duration, Instant};

use jiff::civil::Time;
use jiff::tz::TimeZone;
use lcdd_base::table::{Field, Result, Table};
use lcdd_base::text::printable;
use lcdd_pages::{Bindings, Locale};
use lcdd_values::clock::Moment;

use crate::display::{DisplayConfig, read_interval};
use crate::rest::Rest;
use crate::settings::PERCENT;

/// The name under which a display's own canvas takes its turn among the pages.
pub const CANVAS: &str = "canvas";
const DAY: i32 = 24 * 3600;
/// Summer time begins and ends only at a quarter of an hour.
const QUARTER_HOUR: u64 = 900;

/// The hours in which a display is dimmed or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Night {
    from: Time,
    to: Time,
    /// What it does to the display.
    pub rest: Rest,
}

/// What one display shows by itself, and when.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    /// In the order of their turns.
    pub pages: Vec<String>,
    /// When it is dimmed or off.
    pub night: Option<Night>,
    /// How long after the last key or touch it sleeps.
    pub idle_off: Option<Duration>,
    /// How its pages write dates and fractions.
    pub locale: Locale,
    /// The keys that start actions.
    pub on: Bindings,
}

/// Whether two spellings name one page, as the keys of a table do.
pub fn is_same_name(first: &str, second: &str) -> bool {
    first.replace('-', "_").eq_ignore_ascii_case(&second.replace('-', "_"))
}

fn time_of_day(field: &Field) -> Result<Time> {
    let text = field.text().unwrap_or_default();
    let forms = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M%p", "%I %p", "%I%p"];
    let time = forms.iter().find_map(|form| Time::strptime(form, &text).ok());
    time.or((text == "24:00").then(Time::midnight))
        .ok_or_else(|| field.wrong("a time of day, such as \"23:00\""))
}

fn read_locale(field: &Field) -> Result<Locale> {
    field.text()?.parse().map_err(|cause: String| field.place.error(cause))
}

/// From `start` to the next `end`.
fn seconds_between(start: Time, end: Time) -> i32 {
    let seconds =
        |time: Time| (i32::from(time.hour()) * 60 + i32::from(time.minute())) * 60 + i32::from(time.second());
    (seconds(end) - seconds(start)).rem_euclid(DAY)
}

impl Night {
    fn read(table: &mut Table, display: &DisplayConfig) -> Result<Self> {
        let from = time_of_day(&table.require("from", "the time at which it begins, such as \"23:00\"")?)?;
        let to = time_of_day(&table.require("to", "the time at which it ends, such as \"07:00\"")?)?;
        if from == to {
            return Err(table.place_of("to").error("the night ends when it begins; give another time"));
        }
        let mut backlight = table.optional("backlight", |field| field.number(PERCENT))?;
        let mut contrast = table.optional("contrast", |field| field.number(PERCENT))?;
        let power = table.optional("power", Field::boolean)?;
        let mut is_asleep = power.map_or(backlight.or(contrast).is_none(), |is_on| !is_on);
        let panel = &display.panel;
        let module = display.panel.module();
        match backlight.take_if(|_| panel.hardware.backlight.is_none()) {
            // An OLED is its own light.
            Some(0) if panel.hardware.is_negative && !display.has_color() && power.is_none() => {
                is_asleep = true
            }
            Some(_) if !is_asleep => table.warn(
                "backlight",
                format!(
                    "has no effect, as a {module} has no `backlight` that lcdd controls; try `power = false`"
                ),
            ),
            _ => {}
        }
        if contrast.take_if(|_| !panel.family.has_contrast()).is_some() {
            table.warn(
                "contrast",
                format!("has no effect, as a {module} has no contrast setting in software"),
            );
        }
        table.finish().map(|()| Self { from, to, rest: Rest { is_asleep, backlight, contrast } })
    }

    /// Whether it is night at `now`.
    pub fn has_fallen(&self, now: Moment, zone: &TimeZone) -> bool {
        let time = zone.to_datetime(now.timestamp()).time();
        seconds_between(self.from, time) < seconds_between(self.from, self.to)
    }

    /// When to ask again.
    pub fn next_look(&self, now: Moment, zone: &TimeZone) -> Instant {
        let time = zone.to_datetime(now.timestamp()).time();
        let edge = if self.has_fallen(now, zone) { self.to } else { self.from };
        let after_this_second = seconds_between(time, edge).unsigned_abs().saturating_sub(1);
        (now.next_tick(1) + Duration::from_secs(after_this_second.into())).min(now.next_tick(QUARTER_HOUR))
    }
}

impl Schedule {
    /// Reads `pages`, `night`, `idle_off`, `locale` and `on`.
    pub fn read(table: &mut Table, display: &DisplayConfig) -> Result<Self> {
        let mut pages: Vec<String> = Vec::new();
        for field in table.take_unless_false("pages").map_or_else(Vec::new, Field::items) {
            let name = field.text()?;
            if pages.iter().any(|other| is_same_name(other, &name)) {
                let message =
                    format!("\"{}\" is listed twice; `seconds` gives a page more time", printable(&name));
                return Err(field.place.error(message));
            }
            pages.push(if is_same_name(&name, CANVAS) { CANVAS.to_owned() } else { name });
        }
        let mut night = None;
        if let Some(field) = table.take_unless_false("night") {
            let mut keys = field.table()?;
            night = Some(Night::read(&mut keys, display)?);
            table.warnings.append(&mut keys.warnings);
        }
        let idle_off = read_interval(table, "idle_off", 0)?;
        Ok(Self {
            pages,
            night,
            idle_off,
            locale: table.optional("locale", read_locale)?.unwrap_or_default(),
            on: Bindings::read(table)?,
        })
    }
}
