//! Cells side by side.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::parts;
use super::piece::{Piece, Widths};
use super::slot::Slot;
use crate::evaluated::Body;

/// A row, or as much of one as fits the width. It is never empty.
#[derive(Clone)]
pub struct Line<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// Whether its row began in the line above.
    pub is_continuation: bool,
    /// The cell whose `each` has made it.
    pub list: Option<usize>,
    /// Whether all of it may go when room is short.
    pub is_optional: bool,
}

pub fn total<'a>(pieces: &[Piece<'a>], width: impl Fn(&Piece<'a>) -> i64) -> i64 {
    let spaces: i64 = pieces.iter().skip(1).map(|piece| piece.style.space).sum();
    pieces.iter().map(width).sum::<i64>() + spaces
}

impl<'a> Line<'a> {
    pub fn new(pieces: Vec<Piece<'a>>) -> Self {
        Self { pieces, is_continuation: false, list: None, is_optional: false }
    }

    /// Drops optional cells until it fits `width`, and breaks it where even scrolling would not do.
    pub fn fit(&self, width: i64) -> Vec<Self> {
        let mut row = self.pieces.clone();
        while row.len() > 1 && total(&row, Piece::width) > width {
            let Some(last) = row.iter().rposition(|piece| piece.cell.is_optional) else { break };
            row.remove(last);
        }
        let has_big = row.iter().any(|piece| piece.is_tall && piece.is_text());
        let mut lines: Vec<Self> = Vec::new();
        for mut piece in row.into_iter().flat_map(|piece| piece.broken(width)) {
            piece.is_tall |= has_big && piece.cell.label.is_none() && piece.is_icon();
            let has_room = |line: &Self| {
                total(&line.pieces, Piece::least_width) + piece.style.space + piece.least_width() <= width
            };
            match lines.last_mut() {
                Some(line) if has_room(line) => line.pieces.push(piece),
                last => {
                    let is_continuation = self.is_continuation || last.is_some();
                    lines.push(Self { pieces: vec![piece], is_continuation, ..*self });
                }
            }
        }
        lines
    }

    /// Whether it may go as a whole.
    pub fn can_go(&self) -> bool {
        self.is_optional || self.pieces.iter().all(|piece| piece.cell.is_optional)
    }

    /// Drops the optional cells that make it higher.
    pub fn lower(&mut self) {
        let needed = self.pieces.iter().filter(|piece| !piece.cell.is_optional);
        if let Some(height) = needed.map(Piece::least_height).max() {
            self.pieces.retain(|piece| piece.least_height() <= height);
        }
    }

    pub fn least_height(&self) -> i64 {
        self.pieces.iter().map(Piece::least_height).max().unwrap_or(0)
    }

    /// How much higher than the least it wants to be before lines get gaps, or how much it gives up for them.
    pub fn claim(&self) -> i64 {
        match &self.pieces[..] {
            [piece] if piece.is_tall && piece.is_stretchy() && piece.cell.is_optional => {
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
        self.pieces.iter().any(|piece| matches!(piece.evaluated.body, Body::Bar(_)) && !piece.is_arc)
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

    /// Whether the piece `at` is an icon that stays beside the next.
    fn is_led(&self, at: usize) -> bool {
        self.pieces.get(at + 1).is_some_and(|next| self.pieces[at].leads(next))
    }

    /// Whether its cells can stand in the same columns as those of `other`.
    fn is_like(&self, other: &Self) -> bool {
        self.pieces.len() == other.pieces.len()
            && self.has_bar() == other.has_bar()
            && (0..self.pieces.len()).all(|at| self.is_led(at) == other.is_led(at))
    }

    /// The same, with its labels, bars and figures as wide as those of the other `lines`, if `width` allows.
    fn lined_up(&self, lines: &[&Self], width: i64) -> Self {
        // A part that is not there gets no room.
        let widen = |own: &mut i64, other: i64| *own = if *own > 0 { other.max(*own) } else { 0 };
        let last = self.pieces.len() - 1;
        let mut edges = self.clone();
        for other in lines {
            widen(&mut edges.pieces[0].widths.label, other.pieces[0].widths.label);
            widen(&mut edges.pieces[last].widths.figure, other.pieces[other.pieces.len() - 1].widths.figure);
        }
        let mut columns = edges.clone();
        let is_plain = |piece: &Piece<'_>| !piece.is_tall && piece.cell.align.is_none();
        for other in lines.iter().filter(|other| self.is_like(other)) {
            for (own, other) in columns.pieces.iter_mut().zip(&other.pieces) {
                if is_plain(own) && is_plain(other) {
                    let Widths { label, body, figure } = other.widths;
                    widen(&mut own.widths.label, label);
                    widen(&mut own.widths.figure, figure);
                    own.widths.body = own.widths.body.max(body);
                }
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
        let stretchy: Vec<usize> = (0..widths.len()).filter(|&at| self.pieces[at].is_stretchy()).collect();
        for (done, &at) in stretchy.iter().enumerate() {
            let share = spare.max(0) / (stretchy.len() - done) as i64;
            widths[at] += share;
            spare -= share;
        }
        widths
    }

    /// Which side the piece `at` keeps to. One that is alone keeps to `lone`, unless it has a label before it.
    fn alignment(&self, at: usize, lone: Align) -> Align {
        let piece = &self.pieces[at];
        let count = self.pieces.len();
        let is_amount = piece.evaluated.text.is_amount();
        piece.cell.align.unwrap_or(match piece.list_align {
            _ if count == 1 && (piece.widths.label == 0 || piece.is_tall || piece.has_caption) => lone,
            _ if count > 1 && piece.padding.is_some() || self.is_led(at) => Align::Center,
            _ if at > 0 && self.is_led(at - 1) => Align::Left,
            _ if count == 1 && is_amount => Align::Right,
            _ if at == 0 => Align::Left,
            _ if at + 1 == count => Align::Right,
            Some(align) => align,
            None if is_amount => Align::Right,
            None => Align::Center,
        })
    }

    /// Whether the gap before the piece `at`, or after the last, takes spare width.
    fn is_loose(&self, at: usize, lone: Align) -> bool {
        // An icon and its text count as one cell.
        let pair = match self.pieces.len() == 2 && self.is_led(0) {
            true if self.is_tall() && !self.pieces[0].screen.has_cells() => Some(Align::Center),
            true => Some(lone),
            false => None,
        };
        let asked = |at: usize| self.pieces[at].cell.align.or(pair);
        if at == 0 {
            return matches!(asked(0), Some(Align::Center | Align::Right));
        }
        let before = asked(at - 1);
        if at == self.pieces.len() {
            return matches!(before, Some(Align::Center | Align::Left));
        }
        let after = asked(at);
        let are_both_centred = before == Some(Align::Center) && after == Some(Align::Center);
        !(self.is_led(at - 1)
            || before == Some(Align::Right)
            || after == Some(Align::Left)
            || are_both_centred)
    }

    /// Puts it in `room`, in line with the other `lines` of its sheet.
    pub fn place(&self, room: Rect, lines: &[&Self], lone: Align, slots: &mut Vec<Slot>) {
        let line = self.lined_up(lines, room.width);
        let widths = line.widths(room);
        let mut spare = (room.width - total(&line.pieces, |_| 0) - widths.iter().sum::<i64>()).max(0);
        let mut loose = (0..=widths.len()).filter(|&at| line.is_loose(at, lone)).count() as i64;
        let mut x = room.x;
        for (at, (piece, width)) in line.pieces.iter().zip(widths).enumerate() {
            if line.is_loose(at, lone) {
                let gap = spare / loose;
                (x, spare, loose) = (x + gap, spare - gap, loose - 1);
            }
            parts::place(piece, Rect { x, width, ..room }.within(room), line.alignment(at, lone), slots);
            x += width + piece.style.space;
        }
    }
}
