//! The room that a control takes.

use super::style::Style;
use crate::control::{Spec, Widget};
use crate::font::Font;
use crate::screen::Screen;

/// Of a control that has one line.
pub fn height(font: Font, style: &Style, screen: &Screen) -> i64 {
    let around_its_text = match font {
        Font::Cells | Font::Digits { .. } => 0,
        Font::Bitmap(..) => 3,
        Font::Outline { .. } => 2 * style.padding.down,
    };
    (font.height() + around_its_text).max(screen.finger() - style.gutter / 2)
}

/// The sizes of the parts of a control that are not text. What it does not have is 0.
#[derive(Clone, Copy, Default)]
pub struct Fittings {
    pub height: i64,
    /// At its left. On cells it holds the mark.
    pub lead: i64,
    /// At its right.
    pub margin: i64,
    /// For the sign of what Enter does, or for the arrow of a button that opens a page.
    pub trail: i64,
    /// Each of the two beside its figure.
    pub key: i64,
    /// Between its figure and what is beside that.
    pub gap: i64,
    pub toggle: i64,
}

impl Fittings {
    pub fn of(spec: &Spec, font: Font, style: &Style, screen: &Screen) -> Self {
        let height = height(font, style, screen);
        if screen.has_cells() {
            // The left bracket of a figure that is being edited is the space after the label.
            return Self {
                height,
                lead: 1,
                trail: 1,
                key: i64::from(spec.has_keys()),
                margin: i64::from(!spec.has_keys() && !spec.is_button()),
                ..Self::default()
            };
        }
        let has_trail = spec.has_arrow() || screen.shows_signs_in_controls();
        let is_switch = matches!(spec.widget, Widget::Switch { .. });
        Self {
            height,
            lead: style.padding.across,
            margin: if spec.has_keys() && !has_trail { 0 } else { style.padding.across },
            trail: if has_trail { font.height() * 3 / 4 + 3 } else { 0 },
            key: if spec.has_keys() { height } else { 0 },
            gap: if spec.is_button() {
                0
            } else if is_switch {
                style.space / 2
            } else {
                (style.space / 3).max(2)
            },
            toggle: if is_switch { toggle_height(font) * 9 / 5 } else { 0 },
        }
    }

    /// What stands with its figure.
    pub fn around_the_figure(self) -> i64 {
        2 * (self.key + self.gap) + self.toggle
    }

    /// Of a control whose label and text are so wide together, and whose figure is so wide.
    pub fn width(self, words: i64, figure: i64) -> i64 {
        (self.lead + words + figure + self.around_the_figure() + self.trail + self.margin).max(self.height)
    }
}

pub fn toggle_height(font: Font) -> i64 {
    if let Font::Bitmap(..) = font { font.cap_height() | 1 } else { font.cap_height() * 8 / 5 }
}
