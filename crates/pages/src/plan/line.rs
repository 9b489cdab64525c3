//! Cells side by side.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::piece::{Piece, Widths};
use super::slot::Slot;
use crate::evaluated::Body;

/// A row, or as much of one as fits the width. It is never empty.
#[derive(Clone)]
pub struct Line<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// Whether its row began in the line above.
    pub is_continuation: bool,
}

fn total<'a>(pieces: &[Piece<'a>], width: impl Fn(&Piece<'a>) -> i64) -> i64 {
    let spaces: i64 = pieces.iter().skip(1).map(|piece| piece.style.space).sum();
    pieces.iter().map(width).sum::<i64>() + spaces
}

/// Drops optional cells of `row` until it fits `width`, and breaks it where even scrolling would not do.
pub fn fit(mut row: Vec<Piece<'_>>, width: i64) -> Vec<Line<'_>> {
    while row.len() > 1 && total(&row, Piece::width) > width {
        let Some(last) = row.iter().rposition(|piece| piece.cell.is_optional) else { break };
        row.remove(last);
    }
    let has_big = row.iter().any(|piece| matches!(piece.evaluated.body, Body::Big));
    let mut lines: Vec<Line<'_>> = Vec::new();
    for mut piece in row.into_iter().flat_map(|piece| piece.broken(width)) {
        piece.is_tall |= has_big && piece.cell.label.is_none() && matches!(piece.evaluated.body, Body::Icon);
        let has_room = |line: &Line<'_>| {
            total(&line.pieces, Piece::least_width) + piece.style.space + piece.least_width() <= width
        };
        match lines.last_mut() {
            Some(line) if has_room(line) => line.pieces.push(piece),
            last => {
                let is_continuation = last.is_some();
                lines.push(Line { pieces: vec![piece], is_continuation });
            }
        }
    }
    lines
}

impl<'a> Line<'a> {
    pub fn least_height(&self) -> i64 {
        self.pieces.iter().map(Piece::least_height).max().unwrap_or(0)
    }

    /// How much higher than the least it wants to be before lines get gaps, or how much it gives up for them.
    pub fn claim(&self) -> i64 {
        match &self.pieces[..] {
            [piece] if piece.is_tall && piece.is_gauge() && piece.cell.is_optional => {
                -piece.least_height() / 5
            }
            pieces => (pieces.iter().filter_map(Piece::urgent_height).max().unwrap_or(0)
                - self.least_height())
            .max(0),
        }
    }

    pub fn is_tall(&self) -> bool {
        self.pieces.iter().any(|piece| piece.is_tall)
    }

    pub fn has_bar(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece.evaluated.body, Body::Bar(_)))
    }

    /// The size that each piece would take of `room`. Tall ones all grow by the same factor.
    fn grown(&self, room: Rect) -> impl Iterator<Item = Rect> {
        let tall = || self.pieces.iter().filter(|piece| piece.is_tall);
        // Large things need more than the usual space between them.
        let apart: i64 = tall().skip(1).map(|piece| piece.style.em).sum();
        let fixed = total(&self.pieces, |piece| if piece.is_tall { piece.beside() } else { piece.width() });
        let shared = room.width - fixed - apart;
        let claims = tall().map(|piece| piece.widths.body).sum::<i64>().max(1);
        let share =
            move |piece: &Piece<'_>| piece.width().max(piece.beside() + shared * piece.widths.body / claims);
        self.pieces.iter().map(move |piece| match piece.is_tall {
            true => piece.grown(Rect { width: share(piece), ..room }),
            false => Rect { width: piece.width(), height: piece.least_height(), ..room },
        })
    }

    /// The most of the height of `room` that it can use.
    pub fn useful_height(&self, room: Rect) -> i64 {
        self.grown(room).map(|rect| rect.height).max().unwrap_or(0).max(self.least_height())
    }

    /// The same, with its labels, bars and figures as wide as those of the other `lines`, if `width` allows.
    fn lined_up(&self, lines: &[Self], width: i64) -> Self {
        let widest = |own: i64, others: &mut dyn Iterator<Item = i64>| {
            if own > 0 { others.fold(own, i64::max) } else { 0 }
        };
        let mut edges = self.clone();
        if let Some(Piece { widths, .. }) = edges.pieces.first_mut() {
            widths.label = widest(
                widths.label,
                &mut lines.iter().filter_map(|line| Some(line.pieces.first()?.widths.label)),
            );
        }
        if let Some(Piece { widths, .. }) = edges.pieces.last_mut() {
            widths.figure = widest(
                widths.figure,
                &mut lines.iter().filter_map(|line| Some(line.pieces.last()?.widths.figure)),
            );
        }
        let mut columns = edges.clone();
        let is_plain = |piece: &Piece<'_>| !piece.is_tall && piece.cell.align.is_none();
        for (at, piece) in columns.pieces.iter_mut().enumerate().filter(|(_, piece)| is_plain(piece)) {
            let alike = lines
                .iter()
                .filter(|line| line.pieces.len() == self.pieces.len() && line.has_bar() == self.has_bar());
            for Widths { label, body, figure } in
                alike.map(|line| &line.pieces[at]).filter(|other| is_plain(other)).map(|other| other.widths)
            {
                let own = piece.widths;
                let [label, figure] = [(own.label, label), (own.figure, figure)]
                    .map(|(own, other)| widest(own, &mut [other].into_iter()));
                piece.widths = Widths { label, body: own.body.max(body), figure };
            }
        }
        let fits = |line: &Self| total(&line.pieces, Piece::tight_width) <= width;
        [columns, edges].into_iter().find(fits).unwrap_or_else(|| self.clone())
    }

    fn widths(&self, room: Rect) -> Vec<i64> {
        if self.pieces.len() == 1 {
            return vec![room.width];
        }
        let mut widths: Vec<i64> = self.grown(room).map(|rect| rect.width).collect();
        let mut spare = room.width - total(&self.pieces, |_| 0) - widths.iter().sum::<i64>();
        let mut by_slack: Vec<usize> = (0..widths.len()).collect();
        let least = |at: usize| self.pieces[at].least_width().min(self.pieces[at].tight_width());
        by_slack.sort_by_key(|&at| least(at) - widths[at]);
        for at in by_slack {
            let given = (-spare).min(widths[at] - least(at)).max(0);
            widths[at] -= given;
            spare += given;
        }
        let gauges: Vec<usize> = (0..widths.len()).filter(|&at| self.pieces[at].is_gauge()).collect();
        for (done, &at) in gauges.iter().enumerate() {
            let share = spare.max(0) / (gauges.len() - done) as i64;
            widths[at] += share;
            spare -= share;
        }
        widths
    }

    /// Which side each piece keeps to. One that is alone keeps to `lone`, unless it has a label.
    fn alignments(&self, lone: Align) -> Vec<Align> {
        let usual = |at: usize, piece: &Piece<'_>| match self.pieces.len() {
            1 if piece.widths.label == 0 || piece.is_tall => lone,
            1 if piece.evaluated.text.is_amount() => Align::Right,
            _ if at == 0 => Align::Left,
            count if at + 1 == count || piece.evaluated.text.is_amount() => Align::Right,
            _ => Align::Center,
        };
        self.pieces
            .iter()
            .enumerate()
            .map(|(at, piece)| piece.cell.align.unwrap_or_else(|| usual(at, piece)))
            .collect()
    }

    /// Whether the gap before the piece `at`, or after the last, takes spare width.
    fn is_loose(&self, at: usize) -> bool {
        let asked = |at: Option<usize>| at.and_then(|at| self.pieces.get(at)).map(|piece| piece.cell.align);
        match (asked(at.checked_sub(1)), asked(Some(at))) {
            (None, first) => matches!(first, Some(Some(Align::Center | Align::Right))),
            (last, None) => matches!(last, Some(Some(Align::Center | Align::Left))),
            (Some(Some(Align::Right)), _) | (_, Some(Some(Align::Left))) => false,
            (before, after) => (before, after) != (Some(Some(Align::Center)), Some(Some(Align::Center))),
        }
    }

    /// Puts it in `room`, in line with the other `lines` of its sheet.
    pub fn place(&self, room: Rect, lines: &[Self], lone: Align, slots: &mut Vec<Slot>) {
        let line = self.lined_up(lines, room.width);
        let widths = line.widths(room);
        let mut spare = (room.width - total(&line.pieces, |_| 0) - widths.iter().sum::<i64>()).max(0);
        let mut loose = (0..=widths.len()).filter(|&at| line.is_loose(at)).count() as i64;
        let mut x = room.x;
        for (at, ((piece, width), align)) in
            line.pieces.iter().zip(widths).zip(line.alignments(lone)).enumerate()
        {
            if line.is_loose(at) {
                let gap = spare / loose;
                (x, spare, loose) = (x + gap, spare - gap, loose - 1);
            }
            piece.place(Rect { x, width, ..room }.within(room), align, slots);
            x += width + piece.style.space;
        }
    }
}
