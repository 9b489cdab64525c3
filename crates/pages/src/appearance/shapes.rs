//! What controls and the footer are both made of.

use std::sync::Arc;

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;
use lcdd_draw::canvas::color::Color;

use crate::font::{Font, Tails};
use crate::paint::{Graphic, Painted, Rounded, Sign};
use crate::plan::{Slot, indent};
use crate::screen::{Screen, Tint, mix};

/// How strongly a key shows in colour, in that of dim text.
const KEY: f32 = 0.25;

/// Of the corners of tiles and pictures on a page in `font`.
pub fn radius(font: Font, screen: &Screen) -> i64 {
    if screen.has_color() { font.cap_height() * 2 / 3 } else { 2 }
}

/// A short text that never scrolls.
pub fn text(text: &str, rect: Rect, font: Font, align: Align, color: Color, screen: &Screen) -> Painted {
    let line = Arc::new(font.render(text, Tails::at(rect, screen), screen));
    let left = indent(rect.width, line.size.width as i64, align);
    Painted { rect, graphic: Graphic::Text { line, left }, color }
}

/// The same, in a slot.
pub fn note(note: &str, slot: &Slot, color: Color, screen: &Screen) -> Painted {
    text(note, slot.rect, slot.font, slot.align, color, screen)
}

#[derive(Clone, Copy)]
pub enum KeyLook {
    Plain,
    /// It would change nothing.
    Spent,
    /// It is in use, and filled with this colour.
    Lit(Color),
}

/// A key, and the sign on it.
pub fn key(rect: Rect, sign: Sign, look: KeyLook, [ink, paper]: [Color; 2], screen: &Screen) -> [Painted; 2] {
    let (color, fill, outline, sign_color) = match (look, screen.has_color()) {
        (KeyLook::Lit(color), _) => (color, 1.0, 0, paper),
        (KeyLook::Plain, true) => (screen.color(Tint::Dim), KEY, 0, ink),
        (KeyLook::Spent, true) => (screen.color(Tint::Dim), KEY / 2.0, 0, mix(ink, paper, 90)),
        (KeyLook::Plain | KeyLook::Spent, false) => (ink, 0.0, 1, ink),
    };
    let side = rect.width.min(rect.height);
    let shape = Rounded { radius: (side / 5).max(2), fill, outline };
    [
        Painted { rect, graphic: Graphic::Rounded(shape), color },
        Painted { rect, graphic: Graphic::Sign { sign, reach: (side / 5).max(2) }, color: sign_color },
    ]
}
