//! What the footer of a page with controls holds.

use lcdd_draw::Align;

use super::hint::Hint;
use super::shapes::{KeyLook, key, text};
use crate::paint::{Painted, Sign};
use crate::plan::Footer;
use crate::screen::{Keys, Screen, Tint};
use crate::targets::{Focus, Target};

/// `counter` is such as `2/5`.
pub fn painted(
    footer: &Footer,
    hint: Hint<'_>,
    counter: &str,
    focus: &Focus,
    screen: &Screen,
) -> Vec<Painted> {
    let dim = screen.color(Tint::Dim);
    let mut painted = Vec::new();
    if let Some(rect) = footer.hint {
        let enter = if screen.input.keys == Keys::LongPress { "Hold:" } else { "↵" };
        let mut hints = hint.words().into_iter().map(|words| format!("{enter} {words}"));
        let fitting = hints.find(|hint| footer.font.width(hint, screen) <= rect.width);
        painted.push(text(
            fitting.as_deref().unwrap_or(enter),
            rect,
            footer.font,
            footer.hint_align,
            dim,
            screen,
        ));
    }
    if let Some(rect) = footer.counter {
        let align = if footer.hint.is_some() && !screen.is_round { Align::Right } else { Align::Center };
        painted.push(text(counter, rect, footer.font, align, dim, screen));
    }
    let arrows = footer.arrows.iter().flatten();
    for (arrow, (sign, target)) in
        arrows.zip([(Sign::Left, Target::PreviousSheet), (Sign::Right, Target::NextSheet)])
    {
        let look =
            if focus.hit == Some(target) { KeyLook::Lit(screen.color(Tint::ACCENT)) } else { KeyLook::Plain };
        painted.extend(key(arrow.drawn, sign, look, [screen.blank.ink, screen.blank.paper], screen));
    }
    painted
}
