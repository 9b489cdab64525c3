//! Bands one above the other, on as many sheets as they need.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::band::{Band, Family};
use super::line::Line;
use super::slot::Slot;
use super::style::{Style, chord};
use super::subject::Subject;
use crate::screen::Screen;

/// For each gap between `bands` the height that it must have, or None if it takes what there is.
fn clearances<'a>(bands: &'a [Band<'_>], style: &'a Style) -> impl Iterator<Item = Option<i64>> + 'a {
    bands.windows(2).map(|pair| pair[0].clearance(style).max(pair[1].clearance(style)))
}

pub fn least_height(bands: &[Band<'_>], style: &Style) -> i64 {
    bands.iter().map(Band::least_height).sum::<i64>() + clearances(bands, style).flatten().sum::<i64>()
}

fn loose_gaps(bands: &[Band<'_>], style: &Style) -> i64 {
    clearances(bands, style).filter(Option::is_none).count() as i64
}

pub fn fits(bands: &[Band<'_>], style: &Style) -> bool {
    // The edge of a tile cannot be tucked in.
    let overhang = if bands.last().is_some_and(Band::has_tiles) { 0 } else { style.overhang };
    least_height(bands, style) <= style.frame.height + overhang
}

/// Whether `bands` fit one sheet with their gaps.
pub fn has_gaps(bands: &[Band<'_>], style: &Style) -> bool {
    least_height(bands, style) + loose_gaps(bands, style) * style.leading <= style.frame.height
}

/// Drops optional cells from the end until `bands` fit one sheet, or no more would make them lower.
pub fn thin_out(bands: &mut Vec<Band<'_>>, style: &Style) {
    for at in (0..bands.len()).rev() {
        if !bands[at].has_optional_cells() {
            continue;
        }
        while !fits(bands, style) && bands[at].lower() {}
        if fits(bands, style) {
            return;
        }
        if bands[at].can_go() && bands.len() > 1 {
            bands.remove(at);
        }
    }
}

/// The fewest sheets, and of those the ones that part the fewest bands that belong together.
pub fn split<'a, 'b>(bands: &'b [Band<'a>], style: &Style) -> Vec<&'b [Band<'a>]> {
    const SHEET: usize = 1000;
    let parts = |at: usize| {
        let is_akin = |band: &Band<'_>| band.family().is_some() && band.family() == bands[at - 1].family();
        bands.get(at).is_some_and(|band| band.is_continuation() || is_akin(band))
    };
    // For the bands from each one on: the least cost, and where the first sheet then ends.
    let mut best = vec![(0, bands.len()); bands.len() + 1];
    for start in (0..bands.len()).rev() {
        let ends =
            (start + 1..=bands.len()).take_while(|&end| end == start + 1 || fits(&bands[start..end], style));
        let costs = ends.map(|end| (SHEET + usize::from(parts(end)) + best[end].0, end));
        best[start] = costs.min_by_key(|&(cost, end)| (cost, usize::MAX - end)).unwrap_or((0, bands.len()));
    }
    let starts =
        std::iter::successors(Some(0), |&start| Some(best[start].1).filter(|&end| end < bands.len()));
    starts.map(|start| &bands[start..best[start].1]).collect()
}

struct Spacing {
    /// Of each band.
    heights: Vec<i64>,
    /// Between them.
    gaps: Vec<i64>,
}

/// Gives `spare` height to the tall bands, and returns what they leave.
fn grow(bands: &[Band<'_>], heights: &mut [i64], mut spare: i64, style: &Style, screen: &Screen) -> i64 {
    let mut tall: Vec<usize> = (0..bands.len()).filter(|&at| bands[at].is_tall()).collect();
    tall.sort_by_cached_key(|&at| bands[at].useful_height(style.frame));
    for (done, &at) in tall.iter().enumerate() {
        let offer = heights[at] + spare / (tall.len() - done) as i64;
        // On a round glass, a lower band is a wider one.
        let others = style.frame.height - spare - heights[at];
        let useful = |height: i64| {
            let block = Rect {
                y: (screen.size().height as i64 - height - others) / 2,
                height: height + others,
                ..style.frame
            };
            bands[at].useful_height(Rect { height, ..chord(block, screen) })
        };
        let lower = (1..=if screen.is_round { 8 } else { 1 })
            .map(|step| offer - (offer - heights[at]) * (step - 1) / 8);
        let taken = lower.map(useful).max().unwrap_or(offer).clamp(heights[at], offer);
        spare -= taken - heights[at];
        heights[at] = taken;
    }
    spare
}

/// Makes the tall rows of tiles as nearly equal in height as their content lets them be.
fn level_tiles(bands: &[Band<'_>], heights: &mut [i64]) {
    let mut tiles: Vec<usize> =
        (0..bands.len()).filter(|&at| bands[at].has_tiles() && bands[at].is_tall()).collect();
    tiles.sort_by_cached_key(|&at| -bands[at].least_height());
    let mut shared: i64 = tiles.iter().map(|&at| heights[at]).sum();
    for (done, &at) in tiles.iter().enumerate() {
        heights[at] = (shared / (tiles.len() - done) as i64).max(bands[at].least_height());
        shared -= heights[at];
    }
}

fn spacing(bands: &[Band<'_>], style: &Style, screen: &Screen) -> Spacing {
    let mut heights: Vec<i64> = bands.iter().map(Band::least_height).collect();
    let mut spare = style.frame.height - least_height(bands, style);
    for (height, band) in heights.iter_mut().zip(bands) {
        let claim = band.line().map_or(0, Line::claim);
        if claim <= spare.max(0) {
            (*height, spare) = (*height + claim, spare - claim);
        }
    }
    spare = spare.max(0);
    let loose = loose_gaps(bands, style);
    let tall = bands.iter().filter(|band| band.is_tall()).count() as i64;
    let gap = style.leading.min(spare / (loose.max(1) + tall / 2));
    spare = grow(bands, &mut heights, spare - gap * loose, style, screen);
    level_tiles(bands, &mut heights);
    let loose_gap = (gap + spare / (loose.max(1) + 1)).min(2 * style.leading);

    // Columns without tiles are told apart by the room around them.
    spare -= (loose_gap - gap) * loose;
    let wider = (spare / (bands.len() as i64 + 1)).min(4 * style.leading);
    let mut gaps = Vec::new();
    for (pair, clearance) in bands.windows(2).zip(clearances(bands, style)) {
        let is_between_tiles = pair.iter().all(Band::has_tiles);
        gaps.push(clearance.map_or(loose_gap, |least| if is_between_tiles { least } else { least + wider }));
    }
    Spacing { heights, gaps }
}

/// The room of each band.
fn rooms(bands: &[Band<'_>], style: &Style, subject: Subject<'_>) -> Vec<Rect> {
    let screen = subject.screen;
    let Spacing { heights, gaps } = spacing(bands, style, screen);
    let spare = (style.frame.height - heights.iter().chain(&gaps).sum::<i64>()).max(0);
    // A list or a menu grows downwards, and what is above it holds still.
    let has_list = bands.iter().any(|band| matches!(band.family(), Some(Family::List(_))));
    let is_menu = subject.has_controls() && !bands.iter().any(Band::is_tall);
    let starts_at_the_top = screen.has_cells()
        || match subject.setting {
            Some(setting) => !setting.is_centred,
            None => (has_list || is_menu) && !screen.is_round,
        };
    let mut y = style.frame.y + if starts_at_the_top { 0 } else { spare / 2 };
    let mut rooms = Vec::new();
    for (at, height) in heights.into_iter().enumerate() {
        let overhang = if bands[at].has_tiles() { 0 } else { style.overhang };
        let bounds = Rect { height: style.frame.height + overhang, ..style.frame };
        rooms.push(chord(Rect { y, height, ..style.frame }.within(bounds), screen));
        y += height + gaps.get(at).unwrap_or(&0);
    }
    let narrowed = |(band, room): (&Band<'_>, &Rect)| {
        let family = bands
            .iter()
            .zip(&rooms)
            .filter(|(other, _)| band.family().is_some() && other.family() == band.family());
        let narrowest = family.map(|(_, room)| room).min_by_key(|room| room.width).unwrap_or(room);
        Rect { x: narrowest.x, width: narrowest.width, ..*room }
    };
    if screen.is_round { bands.iter().zip(&rooms).map(narrowed).collect() } else { rooms }
}

/// Whether tiles, or a graph that is meant to be read, are much narrower than the frame.
pub fn is_pinched(bands: &[Band<'_>], style: &Style, subject: Subject<'_>) -> bool {
    let has_graph = |line: &Line<'_>| line.pieces.iter().any(|piece| piece.legible_graph_height().is_some());
    let wants_width = |band: &Band<'_>| band.has_tiles() || band.line().is_some_and(has_graph);
    let mut rooms = bands.iter().zip(rooms(bands, style, subject));
    rooms.any(|(band, room)| wants_width(band) && room.width * 4 < style.frame.width * 3)
}

/// Gives every part of `bands` its place.
pub fn arrange(bands: &[Band<'_>], style: &Style, subject: Subject<'_>) -> Vec<Slot> {
    let screen = subject.screen;
    let lines: Vec<&Line<'_>> = bands.iter().filter_map(Band::line).collect();
    let is_showpiece =
        |line: &&Line<'_>| matches!(&line.pieces[..], [piece] if piece.is_tall && !piece.is_stretchy());
    let is_centred = screen.is_round || !screen.has_cells() && lines.iter().any(is_showpiece);
    let mut slots = Vec::new();
    for (band, room) in bands.iter().zip(rooms(bands, style, subject)) {
        match band {
            Band::Line(line) => {
                line.place(room, &lines, if is_centred { Align::Center } else { Align::Left }, &mut slots)
            }
            Band::Shelf(shelf) => shelf.place(room, &mut slots),
        }
    }
    slots
}
