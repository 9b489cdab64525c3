//! Stacks side by side: a row of a grid, a row of tiles, or a row with columns.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::slot::Slot;
use super::stack::Stack;
use super::style::Style;
use crate::evaluated::Body;

/// In hundredths: the most of a row's width that pictures take beside a column.
const PICTURE_SHARE: i64 = 44;

/// How a shelf shares out its width.
#[derive(Clone, Copy, PartialEq)]
pub enum Division {
    /// Into so many equal boxes. The last shelf of a list may have fewer stacks.
    Even(usize),
    /// Text and pictures take what they need, and the others share the rest.
    ByNeed,
}

#[derive(Clone)]
pub struct Shelf<'a> {
    /// There is at least one.
    pub stacks: Vec<Stack<'a>>,
    pub division: Division,
    /// Whether its row began on the shelf above.
    pub is_continuation: bool,
    /// Whether all of it may go when room is short.
    pub is_optional: bool,
    pub style: &'a Style,
}

/// What a stack takes of a shelf that is divided by need.
#[derive(PartialEq)]
enum Need {
    /// As much as its text.
    Own,
    /// As much as suits its height.
    Shape,
    Rest,
}

fn need(stack: &Stack<'_>) -> Need {
    match stack.only_piece() {
        Some(piece) if piece.is_arc || matches!(piece.evaluated.body, Body::Image(_) | Body::Qr(_)) => {
            Need::Shape
        }
        Some(piece) if !piece.is_tall && !piece.is_stretchy() => Need::Own,
        _ => Need::Rest,
    }
}

/// The width of each of `count` boxes in `width`.
fn even_width(width: i64, count: usize, style: &Style) -> i64 {
    (width - style.gutter * (count as i64 - 1)) / count as i64
}

/// `stacks` with their labels beside their cells, or all with them above, whichever fits boxes of `width`.
fn fitting<'a>(stacks: &[Stack<'a>], width: i64) -> Option<Vec<Stack<'a>>> {
    let fit = |stacks: &[Stack<'_>]| stacks.iter().all(|stack| stack.wanted_width() <= width);
    let has_captions = stacks.iter().filter_map(Stack::only_piece).any(|piece| piece.caption() > 0);
    if !has_captions && fit(stacks) {
        return Some(stacks.to_vec());
    }
    let captioned: Vec<Stack<'a>> = stacks.iter().map(Stack::captioned).collect();
    fit(&captioned).then_some(captioned)
}

impl<'a> Shelf<'a> {
    /// `stacks` in equal boxes. Optional ones go from the end, and then the rest takes as many shelves as it needs.
    pub fn even(mut stacks: Vec<Stack<'a>>, style: &'a Style) -> Vec<Self> {
        let fitting =
            |stacks: &[Stack<'a>], count| fitting(stacks, even_width(style.frame.width, count, style));
        while stacks.len() > 1 && fitting(&stacks, stacks.len()).is_none() {
            let Some(last) = stacks.iter().rposition(|stack| stack.is_optional) else { break };
            stacks.remove(last);
        }
        let most = (1..=stacks.len()).rev().find(|&count| fitting(&stacks, count).is_some()).unwrap_or(1);
        let count = stacks.len().div_ceil(stacks.len().div_ceil(most));
        let stacks = fitting(&stacks, count).unwrap_or(stacks);
        let mut shelves = Vec::new();
        for stacks in stacks.chunks(count) {
            let boxes = if stacks[0].is_listed { count } else { stacks.len() };
            let width = even_width(style.frame.width, boxes, style);
            shelves.push(Self {
                stacks: stacks.iter().map(|stack| stack.fit(width)).collect(),
                division: Division::Even(boxes),
                is_continuation: !shelves.is_empty(),
                is_optional: false,
                style,
            });
        }
        shelves
    }

    /// `stacks` on one shelf, each as wide as it needs, if they fit.
    pub fn by_need(stacks: &[Stack<'a>], style: &'a Style) -> Option<Self> {
        let mut shelf = Self {
            stacks: stacks.to_vec(),
            division: Division::ByNeed,
            is_continuation: false,
            is_optional: false,
            style,
        };
        let widths = shelf.widths(style.frame);
        for (stack, width) in shelf.stacks.iter_mut().zip(widths) {
            if width < stack.wanted_width().min(6 * style.em) {
                return None;
            }
            *stack = stack.fit(width);
        }
        Some(shelf)
    }

    pub fn has_a_picture(&self) -> bool {
        self.stacks.iter().any(|stack| need(stack) == Need::Shape)
    }

    pub fn has_tiles(&self) -> bool {
        self.stacks.iter().any(Stack::has_a_box)
    }

    /// Between two stacks.
    fn gap(&self) -> i64 {
        match self.division {
            Division::ByNeed if !self.has_tiles() => self.style.space * 3 / 2,
            _ => self.style.gutter,
        }
    }

    fn widths(&self, room: Rect) -> Vec<i64> {
        if let Division::Even(count) = self.division {
            return vec![even_width(room.width, count, self.style); self.stacks.len()];
        }
        let count =
            |wanted: Need| self.stacks.iter().filter(|stack| need(stack) == wanted).count().max(1) as i64;
        let for_a_picture = Rect { width: room.width * PICTURE_SHARE / 100 / count(Need::Shape), ..room };
        let own = |stack: &Stack<'_>| match (need(stack), stack.only_piece()) {
            (Need::Shape, Some(piece)) => {
                let padding = stack.padding.unwrap_or_default();
                Some(piece.grown(padding.inside(for_a_picture)).width + 2 * padding.across)
            }
            (Need::Own, _) => Some(stack.wanted_width()),
            _ => None,
        };
        let taken =
            self.stacks.iter().filter_map(own).sum::<i64>() + self.gap() * (self.stacks.len() as i64 - 1);
        self.stacks
            .iter()
            .map(|stack| own(stack).unwrap_or((room.width - taken) / count(Need::Rest)))
            .collect()
    }

    pub fn least_height(&self) -> i64 {
        self.stacks.iter().map(Stack::least_height).max().unwrap_or(0)
    }

    pub fn is_tall(&self) -> bool {
        self.stacks.iter().any(Stack::is_tall)
    }

    /// The most of the height of `room` that it can use. Tiles fill it until they are about square.
    pub fn useful_height(&self, room: Rect) -> i64 {
        let mut useful = 0;
        for (stack, width) in self.stacks.iter().zip(self.widths(room)) {
            useful = useful.max(stack.useful_height(Rect { width, ..room }));
            if stack.has_a_box() {
                useful = useful.max(room.height.min(width * 9 / 8));
            }
        }
        useful
    }

    /// Drops the last optional line of each stack, or else the optional stacks that make it higher.
    /// Says whether it has dropped anything.
    pub fn lower(&mut self) -> bool {
        let mut is_lowered = false;
        for stack in &mut self.stacks {
            is_lowered |= stack.lower();
        }
        let needed = self.stacks.iter().filter(|stack| !stack.is_optional).map(Stack::least_height).max();
        let count = self.stacks.len();
        if let (false, Some(height)) = (is_lowered, needed) {
            self.stacks.retain(|stack| stack.least_height() <= height);
        }
        if self.stacks.len() < count && self.division != Division::ByNeed {
            self.division = Division::Even(self.stacks.len());
        }
        is_lowered || self.stacks.len() < count
    }

    pub fn place(&self, room: Rect, slots: &mut Vec<Slot>) {
        let widths = self.widths(room);
        let mut x = room.x;
        for (at, (stack, mut width)) in self.stacks.iter().zip(widths).enumerate() {
            let mut lone = if stack.padding.is_some() || need(stack) == Need::Shape {
                Align::Center
            } else {
                Align::Left
            };
            if let Division::Even(count) = self.division {
                // What division leaves over is spread, so that the last box ends where other rows do.
                let edge = |at: usize| room.x + (room.width + self.gap()) * at as i64 / count as i64;
                (x, width, lone) = (edge(at), edge(at + 1) - edge(at) - self.gap(), Align::Center);
            }
            stack.place(Rect { x, width, ..room }.within(room), lone, slots);
            x += width + self.gap();
        }
    }
}
