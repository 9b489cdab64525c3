//! The keys that a display has.

use lcdd_pages::focus::Board;
use lcdd_pages::{Input, Keys, Screen};

use crate::Entry;

impl Entry {
    /// Its keys, with a knob as `Up` and `Down`. None if it has input devices, whose keys may be any.
    pub(crate) fn known_keys(&self) -> Option<Vec<&str>> {
        if !self.front.input.is_empty() {
            return None;
        }
        let buttons = &self.front.buttons;
        let mut keys: Vec<&str> = buttons.keys.iter().map(|button| button.key.as_str()).collect();
        if let Some(keypad) = self.display.panel.hardware.keypad {
            keys.extend(keypad.keys());
        }
        if buttons.knob.is_some() {
            keys.extend(["Up", "Down"]);
        }
        keys.sort_unstable();
        keys.dedup();
        Some(keys)
    }

    /// Whether it has a key, a knob or an input device.
    pub fn has_input(&self) -> bool {
        self.known_keys().is_none_or(|keys| !keys.is_empty())
    }

    /// What the layout of controls and dialogs has to know of it. An input device is taken for a touch panel,
    /// unless the display has cells.
    pub fn screen(&self) -> Screen {
        let has_touch = !self.front.input.is_empty() && !self.display.has_cells();
        let buttons = &self.front.buttons;
        let has_own_keys = !buttons.keys.is_empty() || self.display.panel.hardware.keypad.is_some();
        let keys = match self.board() {
            Board::Full if has_touch && !has_own_keys => Keys::None,
            Board::Full => Keys::Enter,
            Board::TwoArrows | Board::FewKeys => Keys::LongPress,
        };
        self.display.screen().with_input(Input { keys, has_touch })
    }

    /// How its keys work controls and dialogs.
    pub fn board(&self) -> Board {
        match self.known_keys() {
            Some(keys) if self.front.buttons.knob.is_none() => Board::of_keys(&keys),
            _ => Board::Full,
        }
    }
}
