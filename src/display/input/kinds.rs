//! What a person can do to a display, and who gets it.

use std::time::Instant;

use lcdd_base::keywords;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Size;
pub use lcdd_pages::focus::Stroke;
use lcdd_panel::orientation::turned;

/// One click of a knob.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Click {
    /// It moves down a list, and raises a number.
    Clockwise,
    /// It moves up a list, and lowers a number.
    Anticlockwise,
}

impl Click {
    /// The key that it is to clients.
    pub fn key(self) -> &'static str {
        match self {
            Self::Clockwise => "Down",
            Self::Anticlockwise => "Up",
        }
    }
}

keywords! {
    /// A moment in a touch.
    pub enum Phase {
        /// The finger lands.
        Down = "down",
        /// It slides.
        Move = "move",
        /// It lifts.
        Up = "up",
    }
}

/// A place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<T> {
    /// From the left.
    pub x: T,
    /// From the top.
    pub y: T,
}

/// A finger on the glass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    /// Its moment.
    pub phase: Phase,
    /// On the display's canvas.
    pub at: Point<i32>,
    /// As fractions of the device's own range.
    pub raw: Point<f64>,
}

impl Touch {
    /// Calibrates and rotates a touch at `raw`.
    pub fn new(config: &DisplayConfig, phase: Phase, raw: Point<f64>) -> Self {
        let [a, b, c, d, e, f] = config.calibration;
        let Size { width, height } = config.panel.size();
        let pixel = |fraction: f64, length: usize| ((fraction * length as f64) as usize).min(length - 1);
        let on_panel = (pixel(a * raw.x + b * raw.y + c, width), pixel(d * raw.x + e * raw.y + f, height));
        let (x, y) = turned(on_panel, config.panel.size(), 4 - config.quarter_turns);
        Self { phase, at: Point { x: x as i32, y: y as i32 }, raw }
    }
}

/// Something that a person does.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// A key moves.
    Key {
        /// Such as `Enter`.
        name: String,
        /// How it moves.
        stroke: Stroke,
    },
    /// A knob turns.
    Knob(Click),
    /// A finger moves.
    Touch(Touch),
}

impl Input {
    /// A key as a device reports it. The router tells a repeat from a press.
    pub fn key(name: impl Into<String>, is_pressed: bool) -> Self {
        Self::Key { name: name.into(), stroke: if is_pressed { Stroke::Press } else { Stroke::Release } }
    }

    /// The name of its key, as clients know it.
    pub fn key_name(&self) -> Option<&str> {
        match self {
            Self::Key { name, .. } => Some(name),
            Self::Knob(click) => Some(click.key()),
            Self::Touch(_) => None,
        }
    }
}

/// Who gets an input.
#[derive(Clone, Debug, PartialEq)]
pub enum Taker {
    /// The input wakes the display, and does nothing else.
    Waking,
    /// The dialog on show.
    Dialog,
    /// The urgent pages.
    UrgentPages,
    /// A client's layer that has asked for input.
    Layer {
        /// Its name.
        name: String,
        /// Its top left corner on the display.
        corner: Point<i32>,
    },
    /// LCDproc's screens, menus and clients.
    Lcdproc,
    /// The ordinary pages.
    Pages,
    /// Nothing that can be seen wants the input.
    Nobody,
}

/// An input that has been given to someone.
#[derive(Clone, Debug, PartialEq)]
pub struct Routed {
    /// What was done.
    pub input: Input,
    /// Who gets it.
    pub taker: Taker,
    /// When it was done.
    pub time: Instant,
}
