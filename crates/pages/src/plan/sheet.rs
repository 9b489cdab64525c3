//! Lines one above the other, on as many sheets as they need.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::line::Line;
use super::slot::Slot;
use super::style::{Style, chord};
use crate::screen::Screen;

fn fits(lines: &[Line<'_>], style: &Style) -> bool {
    lines.iter().map(Line::least_height).sum::<i64>() <= style.frame.height + style.overhang
}

/// Whether `lines` fit one sheet with their gaps.
pub fn has_gaps(lines: &[Line<'_>], style: &Style) -> bool {
    lines.iter().map(|line| line.least_height() + style.leading).sum::<i64>()
        <= style.frame.height + style.leading
}

/// Drops optional cells from the end until `lines` fit one sheet, or no more would make them lower.
pub fn thin_out(lines: &mut Vec<Line<'_>>, style: &Style) {
    for at in (0..lines.len()).rev() {
        if fits(lines, style) {
            return;
        }
        let needed = lines[at].pieces.iter().filter(|piece| !piece.cell.is_optional);
        match needed.map(|piece| piece.least_height()).max() {
            Some(height) => lines[at].pieces.retain(|piece| piece.least_height() <= height),
            None if lines.len() == 1 => {}
            None => drop(lines.remove(at)),
        }
    }
}

/// The fewest sheets, and of those the ones that part the fewest lines that belong together.
pub fn split<'a, 'b>(lines: &'b [Line<'a>], style: &Style) -> Vec<&'b [Line<'a>]> {
    const SHEET: usize = 1000;
    let parts = |at: usize| {
        lines.get(at).is_some_and(|line| line.is_continuation || line.has_bar() && lines[at - 1].has_bar())
    };
    // For the lines from each one on: the least cost, and where the first sheet then ends.
    let mut best = vec![(0, lines.len()); lines.len() + 1];
    for start in (0..lines.len()).rev() {
        let ends =
            (start + 1..=lines.len()).take_while(|&end| end == start + 1 || fits(&lines[start..end], style));
        let costs = ends.map(|end| (SHEET + usize::from(parts(end)) + best[end].0, end));
        best[start] = costs.min_by_key(|&(cost, end)| (cost, usize::MAX - end)).unwrap_or((0, lines.len()));
    }
    let starts =
        std::iter::successors(Some(0), |&start| Some(best[start].1).filter(|&end| end < lines.len()));
    starts.map(|start| &lines[start..best[start].1]).collect()
}

struct Spacing {
    /// Of each line.
    heights: Vec<i64>,
    gap: i64,
}

fn spacing(lines: &[Line<'_>], style: &Style, screen: &Screen) -> Spacing {
    let mut heights: Vec<i64> = lines.iter().map(Line::least_height).collect();
    let gaps = (lines.len() as i64 - 1).max(1);
    let mut spare = style.frame.height - heights.iter().sum::<i64>();
    for (height, claim) in heights.iter_mut().zip(lines.iter().map(Line::claim)) {
        if claim <= spare.max(0) {
            (*height, spare) = (*height + claim, spare - claim);
        }
    }
    spare = spare.max(0);
    let mut tall: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].is_tall()).collect();
    let gap = style.leading.min(spare / (gaps + tall.len() as i64 / 2));
    spare -= gap * (lines.len() as i64 - 1);
    tall.sort_by_cached_key(|&at| lines[at].useful_height(style.frame));
    for (done, &at) in tall.iter().enumerate() {
        let offer = heights[at] + spare / (tall.len() - done) as i64;
        // On a round glass, a lower line is a wider one.
        let others = style.frame.height - spare - heights[at];
        let useful = |height: i64| {
            let block = Rect {
                y: (screen.size().height as i64 - height - others) / 2,
                height: height + others,
                ..style.frame
            };
            lines[at].useful_height(Rect { height, ..chord(block, screen) })
        };
        let lower = (1..=if screen.is_round { 8 } else { 1 })
            .map(|step| offer - (offer - heights[at]) * (step - 1) / 8);
        let taken = lower.map(useful).max().unwrap_or(offer).clamp(heights[at], offer);
        spare -= taken - heights[at];
        heights[at] = taken;
    }
    Spacing { heights, gap: (gap + spare / (gaps + 1)).min(2 * style.leading) }
}

/// Gives every part of `lines` its place.
pub fn arrange(lines: &[Line<'_>], style: &Style, screen: &Screen) -> Vec<Slot> {
    let Spacing { heights, gap } = spacing(lines, style, screen);
    let spare = (style.frame.height - heights.iter().sum::<i64>() - gap * (lines.len() as i64 - 1)).max(0);
    let mut y = style.frame.y + if screen.has_cells() { 0 } else { spare / 2 };
    let bounds = Rect { height: style.frame.height + style.overhang, ..style.frame };
    let mut rooms = Vec::new();
    for height in heights {
        rooms.push(chord(Rect { y, height, ..style.frame }.within(bounds), screen));
        y += height + gap;
    }
    let with_bars = lines.iter().zip(&rooms).filter(|(line, _)| line.has_bar());
    let narrowest = with_bars.map(|(_, room)| *room).min_by_key(|room| room.width);
    let is_showpiece =
        |line: &Line<'_>| matches!(&line.pieces[..], [piece] if piece.is_tall && !piece.is_gauge());
    let is_centred = screen.is_round || !screen.has_cells() && lines.iter().any(is_showpiece);
    let mut slots = Vec::new();
    for (line, room) in lines.iter().zip(rooms) {
        let room = narrowest.filter(|_| line.has_bar()).map_or(room, |bars| Rect {
            x: bars.x,
            width: bars.width,
            ..room
        });
        line.place(room, lines, if is_centred { Align::Center } else { Align::Left }, &mut slots);
    }
    slots
}
