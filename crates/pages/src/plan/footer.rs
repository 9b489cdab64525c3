//! The line beneath a page with controls. It says what Enter does, and which sheet this is.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::fonts;
use super::slot::{middle, right_end, right_of};
use super::style::{chord, margin, plain_frame};
use crate::font::Font;
use crate::screen::{Keys, Screen};

/// In hundredths of a round glass's diameter, from its top.
const ROUND_PAGER_TOP: i64 = 7;
const ROUND_HINT_BOTTOM: i64 = 94;

/// A key that turns the sheets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    pub drawn: Rect,
    /// Where a tap counts.
    pub area: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footer {
    pub font: Font,
    pub hint: Option<Rect>,
    pub hint_align: Align,
    /// For `2/5`.
    pub counter: Option<Rect>,
    /// Back, and on.
    pub arrows: Option<[Arrow; 2]>,
    /// What it leaves of the glass for the rows.
    pub free: Rect,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sheets {
    One,
    Several,
}

/// At both ends of `line`. A tap counts within `reach`, from the edge of the glass to a little past the key.
fn arrows(line: Rect, width: i64, reach: Rect) -> [Arrow; 2] {
    let (back, on) = (Rect { width, ..line }, right_end(line, width));
    let slack = (width / 3).min((line.width - 2 * width) / 2);
    [
        Arrow { drawn: back, area: Rect { width: back.x + width + slack - reach.x, ..reach } },
        Arrow { drawn: on, area: right_of(reach, on.x - slack - reach.x) },
    ]
}

impl Footer {
    /// None if it would have nothing to say, or the screen is too low for it.
    pub fn new(screen: &Screen, sheets: Sheets) -> Option<Self> {
        let has_hint = screen.input.keys != Keys::None;
        if !screen.has_room_for_a_footer() || !has_hint && sheets == Sheets::One {
            return None;
        }
        let font = fonts::for_notes(screen);
        let glass = screen.blank.rect();
        let has_arrows = sheets == Sheets::Several && screen.input.has_touch;
        let pager_height =
            if has_arrows { (screen.finger() * 3 / 4).max(font.height() + 1) } else { font.height() };
        let mut footer =
            Self { font, hint: None, hint_align: Align::Center, counter: None, arrows: None, free: glass };
        let gap = margin(screen) / 2;
        if screen.is_round {
            // The rows cannot use the two caps of the circle anyway.
            let at = |hundredths: i64| {
                (glass.height - glass.width.min(glass.height)) / 2
                    + glass.width.min(glass.height) * hundredths / 100
            };
            let hint = chord(
                Rect { y: at(ROUND_HINT_BOTTOM) - font.height(), height: font.height(), ..glass },
                screen,
            );
            let pager = chord(Rect { y: at(ROUND_PAGER_TOP), height: pager_height, ..glass }, screen);
            let top = if sheets == Sheets::Several { pager.y + pager.height + gap } else { 0 };
            let key = if has_arrows { pager.width / 3 } else { 0 };
            footer.hint = has_hint.then_some(hint);
            footer.counter = (top > 0).then(|| {
                middle(Rect { x: pager.x + key, width: pager.width - 2 * key, ..pager }, font.height())
            });
            footer.arrows = has_arrows.then(|| arrows(pager, key, Rect { height: top, ..glass }));
            footer.free =
                Rect { y: top, height: if has_hint { hint.y - gap } else { glass.height } - top, ..glass };
            return Some(footer);
        }
        let frame = plain_frame(screen);
        // The tails of a bitmap font are tucked in on the last row.
        let overhang = i64::from(matches!(font, Font::Bitmap(..)) && !has_arrows);
        let line =
            Rect { y: frame.y + frame.height + gap + overhang - pager_height, height: pager_height, ..frame };
        let key = if has_arrows { pager_height * 3 / 2 } else { 0 };
        let space = if has_arrows { font.cap_height() * 2 / 3 } else { 0 };
        let mut text = middle(
            Rect { x: line.x + key + space, width: line.width - 2 * (key + space), ..line },
            font.height(),
        );
        if sheets == Sheets::Several {
            let counter =
                if has_hint { right_end(text, font.width("00/00", screen)).within(text) } else { text };
            (text.width, footer.counter, footer.hint_align) =
                (text.width - counter.width, Some(counter), Align::Left);
        }
        footer.hint = has_hint.then_some(text);
        let reach = Rect { y: line.y - gap / 2, height: glass.height - line.y + gap / 2, ..glass };
        footer.arrows = has_arrows.then(|| arrows(line, key, reach));
        footer.free = Rect { height: line.y - gap.max(overhang), ..glass };
        Some(footer)
    }
}
