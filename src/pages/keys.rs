//! What the keys, the knob and a tap mean to pages.

use lcdd_pages::playlist::Command;
use lcdd_pages::turns::Direction;

use crate::display::{Click, Input, Phase, Stroke};

const FORWARDS: Command = Command::Step(Direction::Forwards);
const BACKWARDS: Command = Command::Step(Direction::Backwards);

pub(super) fn command_of(input: &Input) -> Option<Command> {
    match input {
        Input::Knob(Click::Clockwise) => Some(FORWARDS),
        Input::Knob(Click::Anticlockwise) => Some(BACKWARDS),
        Input::Touch(touch) if touch.phase == Phase::Up => Some(FORWARDS),
        Input::Key { name, stroke: stroke @ (Stroke::Press | Stroke::Repeat) } => match name.as_str() {
            "Right" | "Down" => Some(FORWARDS),
            "Left" | "Up" => Some(BACKWARDS),
            // Repeats would leave it to chance whether the pages end up held.
            "Enter" if *stroke == Stroke::Press => Some(Command::ToggleHold),
            _ => None,
        },
        Input::Touch(_) | Input::Key { .. } => None,
    }
}
