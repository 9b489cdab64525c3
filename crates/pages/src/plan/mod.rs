//! Layout: tries a page in each style, and keeps the best.
//!
//! A cell that is measured in a style is a piece. The pieces of a row make lines, or stacks on a shelf. Lines
//! and shelves are the bands of a sheet. In the end each part of a cell has a slot.

mod band;
mod control;
mod fittings;
mod fonts;
mod footer;
mod height;
mod line;
mod parts;
mod piece;
mod rows;
mod sheet;
mod shelf;
mod slot;
mod stack;
mod style;
mod subject;
mod uniform;

pub use fittings::height as control_height;
pub use footer::{Footer, Sheets};
pub use slot::{Part, Slot, indent, middle};
pub use style::{Style, dialog_styles};
pub use subject::{Setting, Subject};

use crate::cell::Content;
use crate::contents::Presence;
use crate::evaluated::{Body, QUIET_ZONE};
use band::Band;
use fonts::Grade;
use piece::{Extent, Piece};
use uniform::Limits;

/// In digits.
const AMPLE_BAR: i64 = 6;

/// What is wrong with a layout, the worst first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Flaws {
    /// A composed page counts only the first here. If it has to take turns anyway, it had better be legible.
    extra_sheets: usize,
    /// Whether gauges and large numbers have had to shrink for it to fit one sheet.
    is_compact: bool,
    /// Texts that scroll, rows that are broken, bars that are left out, and codes whose modules are single pixels.
    cramped: usize,
    is_squeezed: bool,
    further_sheets: usize,
    /// The same where it has several, which is worth any sheet that it saves.
    is_compact_on_several: bool,
    dropped: usize,
    /// Whether a bar is short, lines in colour lack their gaps, or a round glass narrows tiles.
    is_crowded: bool,
}

impl Flaws {
    /// Those that `style` has whatever the page.
    fn of_style(style: &Style, subject: Subject<'_>) -> Self {
        Self {
            is_compact: !style.is_roomy && !subject.screen.has_cells(),
            is_squeezed: style.grade == Grade::Squeezed,
            ..Self::default()
        }
    }
}

/// Where everything goes.
#[derive(Debug, Default, PartialEq)]
pub struct Plan {
    /// There is at least one.
    pub sheets: Vec<Vec<Slot>>,
    /// The instances that are optional and have no room.
    pub dropped: Vec<usize>,
    pub footer: Option<Footer>,
    /// Between two controls.
    pub gutter: i64,
}

impl Plan {
    /// The slot of each control as a whole, with its sheet, in the order in which they are read.
    pub fn marks(&self) -> impl Iterator<Item = (usize, &Slot)> {
        let slots = self
            .sheets
            .iter()
            .enumerate()
            .flat_map(|(sheet, slots)| slots.iter().map(move |slot| (sheet, slot)));
        slots.filter(|(_, slot)| slot.part == Part::Mark)
    }
}

struct Attempt {
    plan: Plan,
    flaws: Flaws,
    style: Style,
}

fn pieces<'a, 'b>(bands: &'b [Band<'a>]) -> impl Iterator<Item = &'b Piece<'a>> {
    bands
        .iter()
        .flat_map(Band::all_lines)
        .flat_map(|line| &line.pieces)
        .filter(|piece| piece.extent != Extent::Nothing)
}

fn dropped(bands: &[Band<'_>], subject: Subject<'_>) -> Vec<usize> {
    let instances = &subject.contents.instances;
    let mut is_kept = vec![false; instances.len()];
    for piece in pieces(bands) {
        is_kept[piece.instance] = true;
    }
    let is_dropped = |&at: &usize| {
        let is_column = matches!(subject.cell(at).content, Content::Column(_));
        !is_kept[at] && !is_column && instances[at].presence != Presence::Hidden
    };
    (0..instances.len()).filter(is_dropped).collect()
}

fn is_cramped(slot: &Slot, subject: Subject<'_>) -> bool {
    let evaluated = &subject.evaluated[slot.instance];
    match (slot.words(evaluated), &evaluated.body) {
        _ if subject.can_shrink(slot.instance) => false,
        (Some(words), _) => words.width(slot.font, subject.screen) > slot.rect.width,
        (_, Body::Qr(code)) => {
            slot.rect.width.min(slot.rect.height) < 2 * (i64::from(code.size()) + 2 * QUIET_ZONE)
        }
        _ => false,
    }
}

fn flaws(bands: &[Band<'_>], plan: &Plan, style: &Style, subject: Subject<'_>) -> Flaws {
    let slots = || plan.sheets.iter().flatten();
    let mut body_widths = vec![0; subject.evaluated.len()];
    for slot in slots().filter(|slot| slot.part == Part::Body) {
        body_widths[slot.instance] = slot.rect.width;
    }
    let bar_widths =
        || pieces(bands).filter(|piece| piece.is_stretchy()).map(|piece| body_widths[piece.instance]);
    let broken_lines = bands.iter().flat_map(Band::all_lines).filter(|line| line.is_continuation).count();
    // A long list takes several shelves in any font.
    let has_broken_shelf = bands.iter().any(|band| band.line().is_none() && band.is_continuation());
    let is_too_high = bands.chunks(1).any(|band| !sheet::fits(band, style));
    let lacks_gaps = subject.screen.has_color() && plan.sheets.len() == 1 && !sheet::has_gaps(bands, style);
    let is_pinched = subject.screen.is_round
        && sheet::split(bands, style).iter().any(|bands| sheet::is_pinched(bands, style, subject));
    let of_style = Flaws::of_style(style, subject);
    let extra_sheets = plan.sheets.len() - 1;
    Flaws {
        extra_sheets: if subject.page.is_composed() { extra_sheets.min(1) } else { extra_sheets },
        cramped: slots().filter(|slot| is_cramped(slot, subject)).count()
            + broken_lines
            + usize::from(has_broken_shelf)
            + usize::from(is_too_high)
            + bar_widths().filter(|&width| width == 0).count(),
        further_sheets: extra_sheets,
        is_compact: of_style.is_compact && extra_sheets == 0,
        is_compact_on_several: of_style.is_compact && extra_sheets > 0,
        dropped: plan.dropped.len(),
        is_crowded: lacks_gaps || is_pinched || bar_widths().any(|width| width < AMPLE_BAR * style.em),
        ..of_style
    }
}

/// The slots of each sheet. The heading of a dialog is on all of them.
fn sheets(bands: &[Band<'_>], style: &Style, subject: Subject<'_>) -> Vec<Vec<Slot>> {
    let (heading, rest) =
        bands.split_at(subject.setting.map_or(0, |setting| setting.heading).min(bands.len()));
    let mut beneath = *style;
    if let (Some(first), false) = (rest.first(), heading.is_empty()) {
        beneath.frame.height -= sheet::least_height(heading, style) + first.clearance(style).unwrap_or(0);
    }
    let arrange = |bands: &[Band<'_>]| sheet::arrange(&[heading, bands].concat(), style, subject);
    sheet::split(rest, &beneath).into_iter().map(arrange).collect()
}

fn attempt(subject: Subject<'_>, style: &Style, limits: &Limits) -> Option<Attempt> {
    let mut bands = rows::bands(subject, style, limits);
    let is_enlarged = style.grade == Grade::Enlarged;
    if is_enlarged && (bands.iter().any(Band::is_tall) || !sheet::fits(&bands, style)) {
        return None;
    }
    sheet::thin_out(&mut bands, style);
    // An arc that cannot be whole is no use.
    if bands.chunks(1).any(|band| !sheet::fits(band, style) && pieces(band).any(|piece| piece.is_arc)) {
        return None;
    }
    let gutter = if subject.screen.has_color() { style.gutter } else { 0 };
    let plan = Plan {
        sheets: sheets(&bands, style, subject),
        dropped: dropped(&bands, subject),
        footer: None,
        gutter,
    };
    let flaws = flaws(&bands, &plan, style, subject);
    (!is_enlarged || flaws == Flaws::of_style(style, subject)).then_some(Attempt {
        plan,
        flaws,
        style: *style,
    })
}

/// The layout with the least flaws, and of equals the one with the largest font.
fn best(subject: Subject<'_>, footer: Option<Footer>) -> Plan {
    let styles = subject.setting.map_or_else(
        || style::styles(subject.page, subject.evaluated.len(), subject.screen),
        |setting| vec![setting.style],
    );
    let mut best: Option<Attempt> = None;
    for mut style in styles {
        if let Some(footer) = footer {
            style.frame = style.frame.within(footer.free);
            style.overhang = 0;
        }
        let is_beaten = best.as_ref().is_some_and(|best| best.flaws <= Flaws::of_style(&style, subject));
        if is_beaten || style.grade == Grade::Enlarged && style.font.height() > style.frame.height {
            continue;
        }
        let attempt = attempt(subject, &style, &Limits::default());
        best = best.into_iter().chain(attempt).min_by_key(|attempt| attempt.flaws);
    }
    let Some(mut best) = best else { return Plan { sheets: vec![Vec::new()], ..Plan::default() } };
    let limits = Limits::of(best.plan.sheets.iter().flatten(), subject);
    if !limits.is_empty() {
        best = attempt(subject, &best.style, &limits).unwrap_or(best);
    }
    Plan { footer, ..best.plan }
}

pub fn plan(subject: Subject<'_>) -> Plan {
    if !subject.has_controls() {
        return best(subject, None);
    }
    let plan = best(subject, Footer::new(subject.screen, Sheets::One));
    match Footer::new(subject.screen, Sheets::Several) {
        Some(footer) if plan.sheets.len() > 1 => best(subject, Some(footer)),
        _ => plan,
    }
}
