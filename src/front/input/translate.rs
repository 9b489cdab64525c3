//! From the kernel's input events to touches on the canvas, named keys and the clicks of a knob.

use evdev::{AbsoluteAxisCode, EventSummary, KeyCode, RelativeAxisCode};
use lcdd_config::display::DisplayConfig;

use crate::display::{Click, Input, Phase, Point, Touch};

/// More clicks than this in one event is a fault, or a mouse.
const MOST_CLICKS: u32 = 16;

/// The name of a key, in the style that LCDproc clients expect: `Up`, `Enter`, `Escape`, `A`, `F1`.
fn key_name(key: KeyCode) -> String {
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

/// Reports that a knob or a wheel has moved by `clicks`.
fn report_clicks(axis: RelativeAxisCode, clicks: i32, mut emit: impl FnMut(Input)) {
    for _ in 0..clicks.unsigned_abs().min(MOST_CLICKS) {
        if axis == RelativeAxisCode::REL_WHEEL {
            // Unlike a knob, a wheel raises a number by the same move that goes up a list.
            let key = if clicks > 0 { "Up" } else { "Down" };
            emit(Input::key(key, true));
            emit(Input::key(key, false));
        } else {
            emit(Input::Knob(if clicks > 0 { Click::Clockwise } else { Click::Anticlockwise }));
        }
    }
}

/// One direction of a touch panel, in the device's own units.
#[derive(Clone, Copy)]
pub struct Axis {
    pub value: i32,
    pub least: i32,
    pub most: i32,
}

impl Axis {
    fn fraction(self) -> f64 {
        let least = f64::from(self.least);
        (f64::from(self.value) - least) / (f64::from(self.most) - least).max(1.0)
    }
}

/// The state of one input device.
pub struct Translator<'a> {
    config: &'a DisplayConfig,
    /// Of x and of y.
    axes: [Axis; 2],
    is_touched: bool,
    /// The touch as it was last reported, while it lasts.
    reported: Option<Point<f64>>,
    held_keys: Vec<KeyCode>,
}

impl<'a> Translator<'a> {
    pub fn new(config: &'a DisplayConfig, axes: [Axis; 2]) -> Self {
        Self { config, axes, is_touched: false, reported: None, held_keys: Vec::new() }
    }

    /// Reports the touch, once the kernel has said that its values belong together.
    fn report_touch(&mut self, mut emit: impl FnMut(Input)) {
        let [x, y] = self.axes.map(Axis::fraction);
        let now = self.is_touched.then_some(Point { x, y });
        let touch = |phase, raw| Input::Touch(Touch::new(self.config, phase, raw));
        match (std::mem::replace(&mut self.reported, now), now) {
            (None, Some(place)) => emit(touch(Phase::Down, place)),
            (Some(last), Some(place)) if last != place => emit(touch(Phase::Move, place)),
            // A resistive panel's reading drifts as the pressure goes, so the last good one counts.
            (Some(last), None) => emit(touch(Phase::Up, last)),
            _ => {}
        }
    }

    /// Takes one event of the kernel.
    pub fn take(&mut self, event: EventSummary, mut emit: impl FnMut(Input)) {
        match event {
            EventSummary::AbsoluteAxis(_, AbsoluteAxisCode::ABS_X, value) => self.axes[0].value = value,
            EventSummary::AbsoluteAxis(_, AbsoluteAxisCode::ABS_Y, value) => self.axes[1].value = value,
            EventSummary::Key(_, KeyCode::BTN_TOUCH, value) => self.is_touched = value != 0,
            // These say what kind of tool touches, and are no keys.
            EventSummary::Key(_, key, _)
                if (KeyCode::BTN_TOOL_PEN.code()..=KeyCode::BTN_TOOL_QUADTAP.code())
                    .contains(&key.code()) => {}
            EventSummary::Key(_, key, value) => {
                self.held_keys.retain(|&held| held != key);
                self.held_keys.extend((value != 0).then_some(key));
                emit(Input::key(key_name(key), value != 0));
            }
            EventSummary::RelativeAxis(_, axis, clicks) if axis.0 < RelativeAxisCode::REL_WHEEL_HI_RES.0 => {
                report_clicks(axis, clicks, emit);
            }
            EventSummary::Synchronization(..) => self.report_touch(emit),
            _ => {}
        }
    }

    /// Ends whatever was held when the device went.
    pub fn release_all(&mut self, mut emit: impl FnMut(Input)) {
        for key in self.held_keys.drain(..) {
            emit(Input::key(key_name(key), false));
        }
        self.is_touched = false;
        self.report_touch(emit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_encoder_is_a_knob_and_a_wheel_is_two_keys() {
        let reported = |axis, clicks| {
            let mut inputs = Vec::new();
            report_clicks(axis, clicks, |input| inputs.push(input));
            inputs
        };
        assert_eq!(reported(RelativeAxisCode::REL_X, 2), vec![Input::Knob(Click::Clockwise); 2]);
        assert_eq!(reported(RelativeAxisCode::REL_DIAL, -1), [Input::Knob(Click::Anticlockwise)]);
        assert_eq!(
            reported(RelativeAxisCode::REL_WHEEL, 1),
            [Input::key("Up", true), Input::key("Up", false)]
        );
        assert_eq!(reported(RelativeAxisCode::REL_X, i32::MIN).len(), MOST_CLICKS as usize);
    }
}
