//! From the kernel's input events to touches on the canvas and named keys.

use evdev::{AbsoluteAxisCode, EventSummary, KeyCode, RelativeAxisCode};
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Size;
use lcdd_panel::orientation::turned;

use crate::display::{Event, Phase, Point};

/// More detents than this in one event is a fault, or a mouse.
const MOST_DETENTS: u32 = 16;

/// The name of a key, in the style that LCDproc clients expect: `Up`, `Enter`, `Escape`, `A`, `F1`.
pub fn key_name(key: KeyCode) -> String {
    let kernel_name = format!("{key:?}");
    let capitalised =
        |word: &str| word.chars().take(1).chain(word.to_lowercase().chars().skip(1)).collect::<String>();
    match key {
        KeyCode::KEY_ESC => "Escape".to_owned(),
        KeyCode::KEY_KPENTER | KeyCode::KEY_OK | KeyCode::KEY_SELECT => "Enter".to_owned(),
        _ if kernel_name.contains(' ') => format!("Key{}", key.code()),
        _ => kernel_name.trim_start_matches("KEY_").split('_').map(capitalised).collect(),
    }
}

/// The touch on the canvas for one at `raw`, in fractions of the device's range.
pub fn touch(config: &DisplayConfig, phase: Phase, raw: Point<f64>) -> Event {
    let [a, b, c, d, e, f] = config.calibration;
    let Size { width, height } = config.panel.size();
    let pixel = |fraction: f64, length: usize| ((fraction * length as f64) as usize).min(length - 1);
    let on_panel = (pixel(a * raw.x + b * raw.y + c, width), pixel(d * raw.x + e * raw.y + f, height));
    let (x, y) = turned(on_panel, config.panel.size(), 4 - config.quarter_turns);
    Event::Touch { phase, at: Point { x: x as i32, y: y as i32 }, raw }
}

/// The state of one input device.
pub struct Translator<'a> {
    config: &'a DisplayConfig,
    /// For x and y: the value, the least and the most.
    axes: [(i32, i32, i32); 2],
    is_touched: bool,
    /// The touch as it was last reported, while it lasts.
    reported: Option<Point<f64>>,
    held_keys: Vec<KeyCode>,
}

impl<'a> Translator<'a> {
    /// `axes` has the present value, the least and the most of x and of y.
    pub fn new(config: &'a DisplayConfig, axes: [(i32, i32, i32); 2]) -> Self {
        Self { config, axes, is_touched: false, reported: None, held_keys: Vec::new() }
    }

    /// Reports the touch, once the kernel has said that its values belong together.
    fn report_touch(&mut self, mut emit: impl FnMut(Event)) {
        let fraction = |(value, least, most): (i32, i32, i32)| {
            (f64::from(value) - f64::from(least)) / (f64::from(most) - f64::from(least)).max(1.0)
        };
        let now = self.is_touched.then(|| Point { x: fraction(self.axes[0]), y: fraction(self.axes[1]) });
        match (std::mem::replace(&mut self.reported, now), now) {
            (None, Some(place)) => emit(touch(self.config, Phase::Down, place)),
            (Some(last), Some(place)) if last != place => emit(touch(self.config, Phase::Move, place)),
            // A resistive panel's reading drifts as the pressure goes, so the last good one counts.
            (Some(last), None) => emit(touch(self.config, Phase::Up, last)),
            _ => {}
        }
    }

    /// Takes one event of the kernel.
    pub fn take(&mut self, event: EventSummary, mut emit: impl FnMut(Event)) {
        match event {
            EventSummary::AbsoluteAxis(_, AbsoluteAxisCode::ABS_X, value) => self.axes[0].0 = value,
            EventSummary::AbsoluteAxis(_, AbsoluteAxisCode::ABS_Y, value) => self.axes[1].0 = value,
            EventSummary::Key(_, KeyCode::BTN_TOUCH, value) => self.is_touched = value != 0,
            // These say what kind of tool touches, and are no keys.
            EventSummary::Key(_, key, _)
                if (KeyCode::BTN_TOOL_PEN.code()..=KeyCode::BTN_TOOL_QUADTAP.code())
                    .contains(&key.code()) => {}
            EventSummary::Key(_, key, value) => {
                self.held_keys.retain(|&held| held != key);
                self.held_keys.extend((value != 0).then_some(key));
                emit(Event::Key { name: key_name(key), is_pressed: value != 0 });
            }
            EventSummary::RelativeAxis(_, axis, detents) if axis.0 < RelativeAxisCode::REL_WHEEL_HI_RES.0 => {
                // A wheel counts upwards; a knob's clockwise turn goes down a list.
                let name = if (detents > 0) == (axis == RelativeAxisCode::REL_WHEEL) { "Up" } else { "Down" };
                for is_pressed in (0..detents.unsigned_abs().min(MOST_DETENTS)).flat_map(|_| [true, false]) {
                    emit(Event::Key { name: name.to_owned(), is_pressed });
                }
            }
            EventSummary::Synchronization(..) => self.report_touch(emit),
            _ => {}
        }
    }

    /// Ends whatever was held when the device went.
    pub fn release_all(&mut self, mut emit: impl FnMut(Event)) {
        self.held_keys.drain(..).for_each(|key| emit(Event::Key { name: key_name(key), is_pressed: false }));
        self.is_touched = false;
        self.report_touch(emit);
    }
}
