//! Layout: tries a page in each style, and keeps the best.

mod line;
mod piece;
mod sheet;
mod slot;
mod style;

pub use slot::{Part, Slot};

use crate::evaluated::{Body, Evaluated, QUIET_ZONE};
use crate::page::Page;
use crate::screen::Screen;
use line::Line;
use piece::Piece;
use style::{Grade, Style};

/// In digits.
const AMPLE_BAR: i64 = 6;

/// What is wrong with a layout, the worst first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Flaws {
    extra_sheets: usize,
    /// Texts that scroll, rows that are broken, bars that are left out, and codes whose modules are single pixels.
    cramped: usize,
    is_squeezed: bool,
    dropped: usize,
    /// Whether a bar is short, or lines in colour lack their gaps.
    is_crowded: bool,
}

/// Where everything goes.
#[derive(Debug, Default, PartialEq)]
pub struct Plan {
    /// There is at least one.
    pub sheets: Vec<Vec<Slot>>,
    /// The numbers of the optional cells that have no room.
    pub dropped: Vec<usize>,
}

struct Attempt {
    plan: Plan,
    flaws: Flaws,
}

fn attempt(page: &Page, evaluated_cells: &[Evaluated], style: &Style, screen: &Screen) -> Option<Attempt> {
    let piece = |index: usize| Piece::new(index, &page.cells[index], &evaluated_cells[index], style, screen);
    let rows = page.rows.iter().map(|row| row.clone().map(piece).collect());
    let mut lines: Vec<Line<'_>> = rows.flat_map(|row| line::fit(row, style.frame.width)).collect();
    let is_enlarged = style.grade == Grade::Enlarged;
    if is_enlarged && lines.iter().any(Line::is_tall) {
        return None;
    }
    sheet::thin_out(&mut lines, style);
    let is_too_high = lines.iter().any(|line| line.least_height() > style.frame.height + style.overhang);
    let sheets: Vec<Vec<Slot>> =
        sheet::split(&lines, style).into_iter().map(|lines| sheet::arrange(lines, style, screen)).collect();
    let is_cramped =
        |slot: &&Slot| match (slot.words(&evaluated_cells[slot.cell]), &evaluated_cells[slot.cell].body) {
            (Some(words), _) => words.width(slot.font, screen) > slot.rect.width,
            (_, Body::Qr(code)) => {
                slot.rect.width.min(slot.rect.height) < 2 * (i64::from(code.size()) + 2 * QUIET_ZONE)
            }
            _ => false,
        };
    let is_kept = |index: usize| lines.iter().flat_map(|line| &line.pieces).any(|piece| piece.index == index);
    let dropped: Vec<usize> = (0..page.cells.len()).filter(|&index| !is_kept(index)).collect();
    let bar_width = |index: usize| {
        let slot = sheets.iter().flatten().find(|slot| slot.cell == index && slot.part == Part::Body);
        slot.map_or(0, |slot| slot.rect.width)
    };
    let gauges = || lines.iter().flat_map(|line| &line.pieces).filter(|piece| piece.is_gauge());
    let bar_widths = || gauges().map(|piece| bar_width(piece.index));
    let lacks_gaps = screen.has_color() && sheets.len() == 1 && !sheet::has_gaps(&lines, style);
    let flaws = Flaws {
        extra_sheets: sheets.len() - 1,
        cramped: sheets.iter().flatten().filter(is_cramped).count()
            + lines.iter().filter(|line| line.is_continuation).count()
            + bar_widths().filter(|&width| width == 0).count()
            + usize::from(is_too_high),
        is_squeezed: style.grade == Grade::Squeezed,
        dropped: dropped.len(),
        is_crowded: lacks_gaps || bar_widths().any(|width| width < AMPLE_BAR * style.em),
    };
    (!is_enlarged || flaws == Flaws::default()).then_some(Attempt { plan: Plan { sheets, dropped }, flaws })
}

/// The layout with the least flaws, and of equals the one with the largest font.
pub fn plan(page: &Page, evaluated_cells: &[Evaluated], screen: &Screen) -> Plan {
    let mut best: Option<Attempt> = None;
    for style in style::styles(screen) {
        let unbeatable = Flaws { is_squeezed: style.grade == Grade::Squeezed, ..Flaws::default() };
        if best.as_ref().is_some_and(|best| best.flaws <= unbeatable) {
            break;
        }
        if style.grade == Grade::Enlarged && style.font.height() > style.frame.height {
            continue;
        }
        let attempt = attempt(page, evaluated_cells, &style, screen);
        best = best.into_iter().chain(attempt).min_by_key(|attempt| attempt.flaws);
    }
    best.map_or_else(|| Plan { sheets: vec![Vec::new()], dropped: Vec::new() }, |best| best.plan)
}
