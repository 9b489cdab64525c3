//! A client's screen, and the options of `screen_set`.

use std::time::{Duration, Instant};

use lcdd_base::keyword::Keyword;
use lcdd_base::keywords;
use lcdd_draw::canvas::Size;

use super::reply::{Outbox, Outcome};
use super::widget::Widgets;
use super::words::number;

/// The protocol's unit of time.
pub const TICK: Duration = Duration::from_millis(125);
const DEFAULT_DURATION: i64 = 32;

keywords! {
    /// How urgent a screen is, in rising order.
    pub enum Priority {
        /// Never shown.
        Hidden = "hidden",
        /// Shown when there is nothing else.
        Background = "background",
        /// Takes turns.
        Info = "info",
        /// Takes turns, before any of the above.
        Foreground = "foreground",
        /// Stays until it goes.
        Alert = "alert",
        /// The user is at work on it.
        Input = "input",
    }
}

/// What a client asks of the backlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Light {
    On,
    Off,
    Blink,
    Flash,
}

impl Light {
    /// Changes `light` as `word` says. False if the word is unknown.
    pub fn change(light: &mut Option<Self>, word: &str) -> bool {
        *light = match word {
            "on" => Some(Self::On),
            "off" => Some(Self::Off),
            "toggle" => Some(if *light == Some(Self::Off) { Self::On } else { Self::Off }),
            "blink" => Some(Self::Blink),
            "flash" => Some(Self::Flash),
            "open" => None,
            _ => return false,
        };
        true
    }
}

/// How much longer a screen may be seen.
pub struct Timeout {
    pub left: Duration,
    /// Since when it has been running down.
    pub since: Option<Instant>,
}

pub struct Screen {
    pub id: String,
    /// Screens take their turns in this order, across clients.
    pub serial: u64,
    pub widgets: Widgets,
    pub width: i64,
    pub height: i64,
    pub priority: Priority,
    /// Ticks in a turn.
    pub duration: i64,
    pub timeout: Option<Timeout>,
    pub has_heartbeat: bool,
    pub light: Option<Light>,
    /// The mark that blinks at `cursor_x`, `cursor_y`.
    pub cursor: Option<char>,
    pub cursor_x: i64,
    pub cursor_y: i64,
}

fn priority(word: &str) -> Option<Priority> {
    match number(word) {
        1..=64 => Some(Priority::Foreground),
        65..=191 => Some(Priority::Info),
        192.. => Some(Priority::Background),
        _ => Priority::parse(word).ok(),
    }
}

impl Screen {
    pub fn new(id: &str, serial: u64, grid: Size) -> Self {
        Self {
            id: id.to_owned(),
            serial,
            widgets: Widgets::default(),
            width: grid.width as i64,
            height: grid.height as i64,
            priority: Priority::Info,
            duration: DEFAULT_DURATION,
            timeout: None,
            has_heartbeat: false,
            light: None,
            cursor: None,
            cursor_x: 1,
            cursor_y: 1,
        }
    }

    fn set(&mut self, option: &str, value: &str, outbox: &mut Outbox) -> Outcome {
        let positive = Some(number(value)).filter(|&amount| amount > 0);
        let on_screen =
            |most: i64| positive.filter(|&place| place <= most).ok_or("Cursor position outside screen");
        match (option, value) {
            ("wid", _) => self.width = positive.unwrap_or(self.width),
            ("hgt", _) => self.height = positive.unwrap_or(self.height),
            ("priority", _) => self.priority = priority(value).ok_or("invalid argument at -priority")?,
            ("duration", _) => self.duration = positive.unwrap_or(self.duration),
            ("timeout", _) => {
                self.timeout = positive.map(|ticks| Timeout { left: TICK * ticks as u32, since: None })
            }
            ("heartbeat", "on" | "off" | "open") => self.has_heartbeat = value == "on",
            ("backlight", _) if !Light::change(&mut self.light, value) => {
                outbox.refuse("unknown backlight mode")
            }
            ("cursor", "off") => self.cursor = None,
            ("cursor", "on" | "block") => self.cursor = Some('█'),
            ("cursor", "under") => self.cursor = Some('_'),
            ("cursor_x", _) => self.cursor_x = on_screen(self.width)?,
            ("cursor_y", _) => self.cursor_y = on_screen(self.height)?,
            // A name is for LCDd's own menu, and unknown values of the rest pass there too.
            _ => {}
        }
        Ok(())
    }

    /// Sets each option, with a reply for each.
    pub fn set_all(&mut self, words: &[&str], outbox: &mut Outbox) {
        const OPTIONS: &str =
            "name wid hgt priority duration timeout heartbeat backlight cursor cursor_x cursor_y";
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let option = word.strip_prefix('-').unwrap_or(word);
            let outcome = if !OPTIONS.split(' ').any(|known| known == option) {
                Err("invalid parameter".into())
            } else if let Some(value) = words.next() {
                self.set(option, value, outbox)
            } else {
                Err(format!("-{option} requires a parameter").into())
            };
            outbox.report(outcome);
        }
    }
}
