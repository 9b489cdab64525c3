//! Tells a short press of a key from a long one.

use std::time::{Duration, Instant};

/// A key that stays down for this long has had a long press.
pub const LONG_PRESS: Duration = Duration::from_secs(1);

/// A moment in the press of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// The key goes down.
    Press,
    /// The key has woken the display, and is still down a second later. This stands in for its `Press`.
    LatePress,
    /// The key is pressed again while it is down, as a keyboard does.
    Repeat,
    /// The key comes up.
    Release,
}

/// How a key was pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// Once.
    Short,
    /// Again, by a keyboard that repeats it.
    Repeated,
    /// For a second.
    Long,
}

/// A press whose length is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Press {
    /// Such as `Enter`.
    pub key: String,
    /// How it was pressed.
    pub length: Length,
}

/// What has yet to come of a key that is down.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    /// It has given its short press, and may repeat.
    Repeats,
    /// A short press on its release, or a long one at this time.
    ShortOrLong(Instant),
    /// A long press at this time. Its start woke the display, so it gives no short one.
    Long(Instant),
}

impl Awaited {
    fn long_at(self) -> Option<Instant> {
        match self {
            Self::Repeats => None,
            Self::ShortOrLong(due) | Self::Long(due) => Some(due),
        }
    }
}

/// The keys that are down.
#[derive(Default)]
pub struct Presses {
    down: Vec<(String, Awaited)>,
}

impl Presses {
    /// Takes in a stroke. A key that `has_long` press gives its short one on release, and does not repeat.
    pub fn take(&mut self, key: &str, stroke: Stroke, has_long: bool, now: Instant) -> Option<Press> {
        let press = |length| Some(Press { key: key.to_owned(), length });
        let position = self.down.iter().position(|(name, _)| name == key);
        if stroke == Stroke::Repeat {
            return if self.down[position?].1 == Awaited::Repeats { press(Length::Repeated) } else { None };
        }
        let awaited = position.map(|position| self.down.remove(position).1);
        match (stroke, awaited) {
            (Stroke::Press, _) if has_long => {
                self.down.push((key.to_owned(), Awaited::ShortOrLong(now + LONG_PRESS)));
            }
            (Stroke::LatePress, _) if has_long => {
                self.down.push((key.to_owned(), Awaited::Long(now + LONG_PRESS)));
            }
            (Stroke::Press, _) => {
                self.down.push((key.to_owned(), Awaited::Repeats));
                return press(Length::Short);
            }
            (Stroke::Release, Some(awaited)) if awaited.long_at().is_some_and(|due| due <= now) => {
                return press(Length::Long);
            }
            (Stroke::Release, Some(Awaited::ShortOrLong(_))) => return press(Length::Short),
            _ => {}
        }
        None
    }

    /// When [`Self::next_long`] next has something.
    pub fn deadline(&self) -> Option<Instant> {
        self.down.iter().filter_map(|(_, awaited)| awaited.long_at()).min()
    }

    /// A press that has become long by `now`. Nothing more comes of that key until it is pressed again.
    pub fn next_long(&mut self, now: Instant) -> Option<Press> {
        let is_due = |awaited: Awaited| awaited.long_at().is_some_and(|due| due <= now);
        let position = self.down.iter().position(|(_, awaited)| is_due(*awaited))?;
        Some(Press { key: self.down.remove(position).0, length: Length::Long })
    }

    /// Lets nothing come of the keys that are down.
    pub fn forget(&mut self) {
        self.down.clear();
    }
}
