//! Finds the font, the lines and the card of a dialog.

use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Patch, Rect};

use super::DialogKind;
use super::wrap::{Breaks, Wrapped, Wrapper};
use crate::font::Font;
use crate::paint::card;
use crate::plan::{Footer, Setting, Sheets, Style, control_height, dialog_styles, middle};
use crate::screen::{Screen, Tint, mix};

/// Of 255: how strongly a card and its edge show.
const CARD: u8 = 40;
const CARD_EDGE: u8 = 110;

pub struct Fitted {
    pub lines: Vec<String>,
    pub setting: Setting,
    card: Option<Rect>,
    is_message: bool,
}

/// A dialog that is being fitted.
struct Fitting<'a> {
    text: &'a str,
    kind: &'a DialogKind,
    /// Beneath its text.
    rows: usize,
    screen: &'a Screen,
}

#[derive(Clone, Copy, PartialEq)]
enum Backing {
    Card,
    WholeGlass,
}

impl Fitting<'_> {
    fn has_controls(&self) -> bool {
        !matches!(self.kind, DialogKind::Message | DialogKind::Progress)
    }

    /// What the footer leaves of the frame of `style`.
    fn room(&self, style: &Style, sheets: Sheets) -> Rect {
        match Footer::new(self.screen, sheets) {
            Some(footer) if self.has_controls() => style.frame.within(footer.free),
            _ => style.frame,
        }
    }

    /// Of so many `rows` beneath the text, each with the gap above it.
    fn rows_height(&self, rows: usize, style: &Style) -> i64 {
        let gap = if self.screen.has_color() { style.gutter } else { style.leading };
        let row = match self.kind {
            DialogKind::Progress => style.font.height() + gap,
            // Without colour, the rows of a list touch.
            DialogKind::Choose(_) if !self.screen.has_color() && !self.screen.input.has_touch => {
                control_height(style.font, style, self.screen)
            }
            _ => control_height(style.font, style, self.screen) + gap,
        };
        rows as i64 * row
    }

    /// Whether its two buttons, if it has such, can stand side by side. `rows_height` counts on that.
    fn has_room_for_buttons(&self, style: &Style, width: i64) -> bool {
        let wider = match self.kind {
            _ if self.screen.has_cells() => return true,
            DialogKind::Ask => "Yes",
            DialogKind::Number { .. } if self.rows > 1 => "Cancel",
            _ => return true,
        };
        2 * (style.font.width(wider, self.screen) + 2 * style.padding.across) + style.gutter <= width
    }

    /// Into as many lines as fit `height`, and at least one.
    fn wrap(&self, font: Font, width: i64, height: i64, breaks: Breaks) -> Wrapped {
        let most_lines = (height / font.height()).max(1) as usize;
        Wrapper { font, width, most_lines, screen: self.screen }.wrap(self.text, breaks)
    }

    /// It on one sheet, if all of it fits.
    fn whole(&self, style: &Style, backing: Backing, breaks: Breaks) -> Option<Fitted> {
        let padding = match backing {
            Backing::Card if self.screen.has_color() => style.font.cap_height(),
            Backing::Card => 4,
            Backing::WholeGlass => 0,
        };
        let room = self.room(style, Sheets::One).inset(padding);
        let rows_height = self.rows_height(self.rows, style);
        let wrapped = self.wrap(style.font, room.width, room.height - rows_height + style.overhang, breaks);
        let lines = wrapped.lines.len() as i64;
        let least = lines * style.font.height() + rows_height;
        let overhang = if backing == Backing::WholeGlass && self.rows == 0 { style.overhang } else { 0 };
        if !wrapped.rest.is_empty()
            || wrapped.breaks_a_word && breaks == Breaks::BetweenWords
            || least > room.height + overhang
            || !self.has_room_for_buttons(style, room.width)
        {
            return None;
        }
        let air = match self.kind {
            DialogKind::Message | DialogKind::Choose(_) => (lines - 1).max(0) * style.leading / 2,
            // Its figure grows.
            DialogKind::Number { .. } if !self.screen.has_cells() => 2 * style.font.height(),
            _ => (lines + 3) * style.leading,
        };
        // A card is as wide as a page, so that it leaves no half of a figure in sight.
        let frame = middle(room, (least + air).min(room.height));
        Some(self.fitted(
            wrapped.lines,
            Style { frame, ..*style },
            (backing == Backing::Card).then(|| frame.inset(-padding)),
        ))
    }

    /// It on several sheets. A message goes on from sheet to sheet. The text of a question is on each, and what
    /// does not fit of it scrolls in its last line.
    fn in_sheets(&self, style: &Style) -> Fitted {
        let sheets = if matches!(self.kind, DialogKind::Choose(_)) { Sheets::Several } else { Sheets::One };
        let frame = self.room(style, sheets);
        let height = match self.kind {
            DialogKind::Message => i64::MAX,
            DialogKind::Choose(_) => frame.height / 3,
            _ => frame.height - self.rows_height(self.rows, style),
        };
        let Wrapped { mut lines, rest, .. } =
            self.wrap(style.font, frame.width, height, Breaks::BetweenWords);
        if let (Some(last), false) = (lines.last_mut(), rest.is_empty()) {
            // A word that was broken is joined again.
            let is_within_a_word =
                self.text.contains(&format!("{last}{}", rest.split(' ').next().unwrap_or_default()));
            *last += &format!("{}{rest}", if is_within_a_word { "" } else { " " });
        }
        let mut fitted = self.fitted(lines, Style { frame, ..*style }, None);
        fitted.setting.is_centred = sheets == Sheets::One;
        fitted
    }

    fn fitted(&self, lines: Vec<String>, style: Style, card: Option<Rect>) -> Fitted {
        let is_message = *self.kind == DialogKind::Message;
        let heading = if matches!(self.kind, DialogKind::Choose(_)) { lines.len() } else { 0 };
        Fitted { lines, setting: Setting { style, heading, is_centred: true }, card, is_message }
    }
}

/// The largest font in which all fits a card, or else the glass. Failing that, several sheets.
pub fn fit(text: &str, kind: &DialogKind, rows: usize, screen: &Screen) -> Fitted {
    let fitting = Fitting { text, kind, rows, screen };
    let styles = dialog_styles(screen);
    // A card on a small glass without colour would leave only scraps of the page.
    let can_have_a_card =
        !screen.has_cells() && !screen.is_round && (screen.has_color() || *kind == DialogKind::Message);
    let on_a_card = styles.comfortable.iter().filter(|_| can_have_a_card).map(|style| (style, Backing::Card));
    let is_list = matches!(kind, DialogKind::Choose(_));
    let tight = if is_list { &[][..] } else { &styles.tight };
    let on_the_glass = styles.comfortable.iter().chain(tight).map(|style| (style, Backing::WholeGlass));
    let mut tries = on_a_card.chain(on_the_glass);
    let last_resort = if is_list { &styles.usual } else { styles.tight.last().unwrap_or(&styles.usual) };
    tries
        .find_map(|(style, backing)| fitting.whole(style, backing, Breaks::BetweenWords))
        .or_else(|| fitting.whole(last_resort, Backing::WholeGlass, Breaks::Anywhere))
        .unwrap_or_else(|| fitting.in_sheets(last_resort))
}

impl Fitted {
    /// What lies beneath its cells, if that is not plain paper. Around a message the page shows through.
    pub fn ground(&self, screen: &Screen) -> Option<Patch> {
        let place = self.card?;
        let paper = screen.blank.paper;
        // Beside a card that fills most of the glass, only scraps of the page would show.
        let leaves_the_page = self.is_message && place.height * 3 <= screen.blank.rect().height * 2;
        let around = if leaves_the_page { Color::TRANSPARENT } else { paper };
        let mut ground = screen.blank.patch(screen.blank.rect(), around.0, Blend::Replace);
        let dim = screen.color(Tint::Dim);
        if screen.has_color() {
            let edge = if self.is_message { screen.color(Tint::ACCENT) } else { mix(dim, paper, CARD_EDGE) };
            let radius = self.setting.style.font.cap_height();
            card(&mut ground, place, radius, edge);
            card(&mut ground, place.inset(1 + i64::from(self.is_message)), radius - 1, mix(dim, paper, CARD));
        } else {
            // A rim of paper sets it off from the page.
            for (inset, color) in [(-2, paper), (0, screen.blank.ink), (1, paper)] {
                card(&mut ground, place.inset(inset), 0, color);
            }
        }
        Some(ground)
    }
}
