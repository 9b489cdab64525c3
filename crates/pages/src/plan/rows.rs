//! From the rows of a page to bands that fit the width.

use std::collections::BTreeMap;

use lcdd_draw::Align;

use super::band::Band;
use super::fonts;
use super::line::Line;
use super::piece::{Extent, Piece, Widths};
use super::shelf::Shelf;
use super::stack::Stack;
use super::style::Style;
use super::subject::Subject;
use super::uniform::Limits;
use crate::cell::{Cell, TextSize};
use crate::contents::{Entry, Presence, ShownRow};

/// A piece for each instance. A cell of a list is equally wide for all items, so that they line up.
/// One that no item shows has none.
fn pieces<'a>(subject: Subject<'a>, style: &'a Style, limits: &Limits) -> Vec<Option<Piece<'a>>> {
    let instances = &subject.contents.instances;
    let mut pieces = Vec::new();
    let mut widest: BTreeMap<usize, Piece<'a>> = BTreeMap::new();
    for (at, instance) in instances.iter().enumerate() {
        let piece = (instance.presence != Presence::Hidden).then(|| Piece::new(at, subject, style, limits));
        if let (Some(piece), true) = (piece, instance.is_in_list) {
            let widest =
                widest.entry(instance.id.cell).or_insert(Piece { list_align: Some(Align::Left), ..piece });
            let Widths { label, body, figure } = widest.widths;
            let own = piece.widths;
            widest.widths = Widths {
                label: label.max(own.label),
                body: body.max(own.body),
                figure: figure.max(own.figure),
            };
            if piece.evaluated.text.is_amount() {
                widest.list_align = Some(Align::Right);
            }
        }
        pieces.push(piece);
    }
    for (piece, instance) in pieces.iter_mut().zip(instances) {
        if let Some(&widest) = widest.get(&instance.id.cell) {
            let own = piece.unwrap_or(Piece { extent: Extent::Nothing, ..widest });
            *piece = Some(Piece { widths: widest.widths, list_align: widest.list_align, ..own });
        }
    }
    pieces
}

struct Builder<'a> {
    subject: Subject<'a>,
    style: &'a Style,
    pieces: Vec<Option<Piece<'a>>>,
}

/// All rows of the page.
pub fn bands<'a>(subject: Subject<'a>, style: &'a Style, limits: &Limits) -> Vec<Band<'a>> {
    let builder = Builder { subject, style, pieces: pieces(subject, style, limits) };
    let mut bands = Vec::new();
    for row in &subject.contents.rows {
        for mut band in builder.bands(row) {
            match &mut band {
                Band::Line(line) => line.is_optional |= row.is_optional,
                Band::Shelf(shelf) => shelf.is_optional = row.is_optional,
            }
            bands.push(band);
        }
    }
    bands
}

fn has_a_box(cell: &Cell) -> bool {
    cell.tile.is_some() || cell.control().is_some()
}

/// An icon that has a line of a column to itself is large.
fn enlarge_a_lone_icon(line: &mut Line<'_>) {
    if let [icon] = &mut line.pieces[..]
        && icon.is_icon()
        && icon.cell.size.is_none()
    {
        icon.font = fonts::sized_for_an_icon(icon.style.font, TextSize::Large);
        icon.widths.body = icon.evaluated.text.width(icon.font, icon.screen);
    }
}

impl<'a> Builder<'a> {
    /// Of a row without columns.
    fn line(&self, row: &ShownRow) -> Option<Line<'a>> {
        let pieces: Vec<Piece<'a>> =
            row.entries.iter().filter_map(|entry| self.pieces[entry.instance]).collect();
        (!pieces.is_empty()).then(|| Line {
            list: row.list,
            is_optional: row.is_optional,
            ..Line::new(pieces)
        })
    }

    fn column(&self, entry: &Entry) -> Stack<'a> {
        let cell = self.subject.cell(entry.instance);
        Stack {
            instance: entry.instance,
            lines: entry.rows.iter().filter_map(|row| self.line(row)).collect(),
            padding: (cell.tile.is_some() && !self.subject.screen.has_cells()).then_some(self.style.padding),
            align: cell.align,
            is_optional: cell.is_optional,
            is_column: true,
            is_listed: cell.each().is_some(),
            style: self.style,
        }
    }

    fn stacks(&self, row: &ShownRow) -> Vec<Stack<'a>> {
        let mut stacks: Vec<Stack<'a>> = Vec::new();
        for entry in &row.entries {
            let Some(piece) = self.pieces[entry.instance] else { continue };
            let icon = stacks.last().and_then(Stack::only_piece).filter(|icon| icon.leads(&piece)).copied();
            let stack = match icon {
                _ if !entry.rows.is_empty() => self.column(entry),
                Some(icon) if icon.cell.tile.is_none() => {
                    stacks.pop();
                    Stack::of_cells(vec![icon, piece])
                }
                _ => Stack::of_cells(vec![piece]),
            };
            stacks.push(stack);
        }
        stacks
    }

    fn fitted(&self, line: &Line<'a>) -> impl Iterator<Item = Band<'a>> + use<'a> {
        line.fit(self.style.frame.width).into_iter().map(Band::Line)
    }

    /// `stacks` as plain lines, one below the other. The cells of a list's column go side by side.
    fn unstacked(&self, stacks: &[Stack<'a>]) -> Vec<Band<'a>> {
        let mut bands = Vec::new();
        for stack in stacks {
            let mut lines = stack.lines.clone();
            if stack.is_listed {
                let pieces = lines.into_iter().flat_map(|line| line.pieces).collect();
                let list = Some(self.subject.contents.instances[stack.instance].id.cell);
                lines = vec![Line { list, ..Line::new(pieces) }];
            }
            for mut line in lines {
                line.is_optional |= stack.is_optional;
                for piece in &mut line.pieces {
                    piece.is_boxed = false;
                    // Cells that were meant to be alike would grow unevenly.
                    piece.is_tall &=
                        !(stacks.len() > 1 && piece.is_text() && self.subject.screen.has_cells());
                }
                bands.extend(self.fitted(&line));
            }
        }
        bands
    }

    /// Whether a picture goes beside a column, and not above it.
    fn is_landscape(&self) -> bool {
        let size = self.subject.screen.size();
        size.width * 4 >= size.height * 5
    }

    /// None if they are better off as plain lines.
    fn shelves(&self, stacks: &[Stack<'a>]) -> Option<Vec<Shelf<'a>>> {
        let mut stacks = stacks.to_vec();
        for stack in stacks.iter_mut().filter(|stack| stack.is_column) {
            stack.lines.iter_mut().for_each(enlarge_a_lone_icon);
        }
        let is_even = self.subject.page.is_grid
            || stacks.iter().any(|stack| stack.is_listed)
            || stacks.iter().all(|stack| stack.is_column || has_a_box(self.subject.cell(stack.instance)));
        let mut shelves = match (is_even, Shelf::by_need(&stacks, self.style)) {
            (false, Some(shelf)) if shelf.has_a_picture() && !self.is_landscape() => return None,
            (false, Some(shelf)) => vec![shelf],
            _ => Shelf::even(stacks, self.style),
        };
        for shelf in &mut shelves {
            while shelf.least_height() > self.style.frame.height + self.style.overhang {
                if !shelf.lower() {
                    return None;
                }
            }
        }
        Some(shelves)
    }

    fn bands(&self, row: &ShownRow) -> Vec<Band<'a>> {
        let has_columns = row.entries.iter().any(|entry| !entry.rows.is_empty());

        let has_only_tiles = row.entries.iter().all(|entry| has_a_box(self.subject.cell(entry.instance)));
        let is_divided = row.entries.len() > 1 && (self.subject.page.is_grid || has_only_tiles);
        if !has_columns && !is_divided {
            return self.line(row).iter().flat_map(|line| self.fitted(line)).collect();
        }
        let stacks = self.stacks(row);
        let is_plain =
            |stack: &Stack<'_>| stack.padding.is_none() && !stack.is_listed && stack.align.is_none();
        if stacks.len() <= 1 && stacks.iter().all(is_plain) {
            return self.unstacked(&stacks);
        }
        let lines = || self.unstacked(&stacks);
        let Some(shelves) = self.shelves(&stacks) else { return lines() };
        // Cells have no tiles that would tell the boxes of several shelves apart.
        let height = shelves.iter().map(Shelf::least_height).sum::<i64>();
        if shelves.len() > 1 && self.subject.screen.has_cells() && lines().len() as i64 <= height {
            return lines();
        }
        shelves.into_iter().map(Band::Shelf).collect()
    }
}
