//! A cell measured in one style, and its parts within the room that it gets.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::slot::{Part, Slot};
use super::style::{Style, big_font};
use crate::cell::Cell;
use crate::evaluated::{Body, Evaluated, QUIET_ZONE};
use crate::screen::Screen;

/// In digits: the least that scrolling text and a bar get beside other cells, and the least worth drawing.
const LEAST_TEXT: i64 = 6;
const USUAL_BAR: i64 = 3;
const LEAST_BAR: i64 = 2;

/// Of a cell's parts, side by side. A part that is not there has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Widths {
    pub label: i64,
    pub body: i64,
    pub figure: i64,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    /// Its number in the page.
    pub index: usize,
    pub cell: &'a Cell,
    pub evaluated: &'a Evaluated,
    pub widths: Widths,
    /// Whether it takes spare height.
    pub is_tall: bool,
    /// Whether the rest of its cell is in the next line.
    is_label_only: bool,
    pub style: &'a Style,
    pub screen: &'a Screen,
}

impl<'a> Piece<'a> {
    pub fn new(
        index: usize,
        cell: &'a Cell,
        evaluated: &'a Evaluated,
        style: &'a Style,
        screen: &'a Screen,
    ) -> Self {
        let body = match &evaluated.body {
            Body::Text | Body::Big | Body::Icon => evaluated.text.width(style.font, screen),
            Body::Bar(_) | Body::Graph => USUAL_BAR * style.em,
            Body::Qr(code) => i64::from(code.size()) + 2 * QUIET_ZONE,
            Body::Image(_) => style.font.height(),
        };
        let [label, figure] =
            [&evaluated.label, &evaluated.figure].map(|words| words.width(style.font, screen));
        let is_tall = matches!(evaluated.body, Body::Big | Body::Graph | Body::Qr(_) | Body::Image(_));
        Self {
            index,
            cell,
            evaluated,
            widths: Widths { label, body, figure },
            is_tall,
            is_label_only: false,
            style,
            screen,
        }
    }

    /// Itself, or its label and then the rest if together they would be unreadable in `width`.
    pub fn broken(self, width: i64) -> impl Iterator<Item = Self> {
        let needed =
            if self.is_gauge() { self.width_around(0) - self.style.space } else { self.least_width() };
        let is_broken = self.widths.label > 0 && self.caption() == 0 && needed > width;
        let label = Self {
            widths: Widths { body: self.widths.label, ..Widths::default() },
            is_tall: false,
            is_label_only: true,
            ..self
        };
        let rest = Self { widths: Widths { label: 0, ..self.widths }, ..self };
        is_broken.then_some(label).into_iter().chain([if is_broken { rest } else { self }])
    }

    /// Whether it takes spare width.
    pub fn is_gauge(&self) -> bool {
        matches!(self.evaluated.body, Body::Bar(_) | Body::Graph) && !self.is_label_only
    }

    /// The height of a label that always stands above the body.
    fn caption(&self) -> i64 {
        let is_above = self.is_tall && !self.is_gauge() && self.widths.label > 0 && !self.screen.has_cells();
        if is_above { self.style.font.height() + self.style.leading / 2 } else { 0 }
    }

    fn with_space(&self, width: i64) -> i64 {
        if width > 0 { width + self.style.space } else { 0 }
    }

    fn width_around(&self, body: i64) -> i64 {
        let Widths { label, figure, .. } = self.widths;
        if self.caption() > 0 {
            label.max(body)
        } else {
            self.with_space(label) + body + self.with_space(figure)
        }
    }

    /// With nothing cut off, in a low line.
    pub fn width(&self) -> i64 {
        self.width_around(self.widths.body)
    }

    /// What its label and figure take of its width, whatever the size of its body.
    pub fn beside(&self) -> i64 {
        if self.caption() > 0 { 0 } else { self.width_around(0) }
    }

    /// With the shortest bar that is drawn.
    pub fn tight_width(&self) -> i64 {
        if self.is_gauge() { self.width_around(LEAST_BAR * self.style.em) } else { self.width() }
    }

    /// With text that scrolls.
    pub fn least_width(&self) -> i64 {
        let can_scroll = matches!(self.evaluated.body, Body::Text | Body::Big);
        self.width_around(if can_scroll {
            self.widths.body.min(LEAST_TEXT * self.style.em)
        } else {
            self.widths.body
        })
    }

    pub fn least_height(&self) -> i64 {
        let line = self.style.font.height();
        self.caption()
            + match self.evaluated.body {
                _ if self.screen.has_cells() || self.is_label_only => line,
                Body::Qr(_) => self.widths.body.max(line),
                // What is only there to fill room is not worth a sliver.
                Body::Graph | Body::Image(_) if self.cell.is_optional => (2 * line).max(20),
                _ => line,
            }
    }

    /// The height for which the gaps between lines give way: that of a code whose modules are two pixels.
    pub fn urgent_height(&self) -> Option<i64> {
        matches!(self.evaluated.body, Body::Qr(_)).then(|| self.caption() + 2 * self.widths.body)
    }

    /// The size that a tall piece would take of `room`.
    pub fn grown(&self, room: Rect) -> Rect {
        let inner = Rect { width: room.width - self.beside(), height: room.height - self.caption(), ..room };
        let (width, height) = match &self.evaluated.body {
            Body::Big | Body::Icon => {
                let font = big_font(self.evaluated.text.shapes(), inner, self.style, self.screen);
                (self.evaluated.text.width(font, self.screen), font.height())
            }
            Body::Qr(_) => (inner.width.min(inner.height), inner.width.min(inner.height)),
            Body::Image(image) => {
                let (across, down) = (i64::from(image.width()).max(1), i64::from(image.height()).max(1));
                (inner.width.min(inner.height * across / down), inner.height.min(inner.width * down / across))
            }
            _ => (self.widths.body, inner.height),
        };
        Rect {
            width: self.width_around(width.max(self.widths.body)),
            height: height + self.caption(),
            ..room
        }
    }

    /// Puts its parts in `room`.
    pub fn place(&self, room: Rect, align: Align, slots: &mut Vec<Slot>) {
        let (style, line, Widths { label, figure, .. }) = (self.style, self.style.font.height(), self.widths);
        if self.is_label_only {
            return slots.push(Slot {
                cell: self.index,
                part: Part::Label,
                rect: Rect { height: line.min(room.height), ..room },
                font: style.font,
                align: Align::Left,
            });
        }
        let is_graph = matches!(self.evaluated.body, Body::Graph);
        let has_heading = is_graph && label + figure > 0 && room.height >= 2 * line;
        let above = if has_heading { line + style.leading / 2 } else { self.caption() };
        let text_line =
            Rect { y: room.y + if above > 0 { 0 } else { (room.height - line) / 2 }, height: line, ..room };
        let figure = figure.min(room.width);
        let left = room.width - self.with_space(figure);
        let label = match self.is_gauge() {
            true => label.min(left),
            false if above > 0 => left,
            false => label.min((left - style.space - self.widths.body).max(left / 2)),
        };
        let mut add = |part: Part, rect: Rect, font, align: Align| {
            let rect = rect.within(room);
            slots.extend((rect.width > 0 && rect.height > 0).then_some(Slot {
                cell: self.index,
                part,
                rect,
                font,
                align,
            }));
        };
        let label_align = if self.caption() > 0 { align } else { Align::Left };
        add(Part::Label, Rect { width: label, ..text_line }, style.font, label_align);
        add(
            Part::Figure,
            Rect { x: room.x + room.width - figure, width: figure, ..text_line },
            style.font,
            Align::Right,
        );

        let body = match above {
            0 => Rect { x: room.x + self.with_space(label), width: left - self.with_space(label), ..room },
            _ => Rect { y: room.y + above, height: room.height - above, ..room },
        };
        let centred = |height: i64| Rect { y: body.y + (body.height - height) / 2, height, ..body };
        match self.evaluated.body {
            Body::Big | Body::Icon if self.is_tall => {
                let font = big_font(self.evaluated.text.shapes(), body, style, self.screen);
                add(Part::Text, centred(font.height()), font, align);
            }
            Body::Text | Body::Big | Body::Icon => add(Part::Text, centred(line), style.font, align),
            Body::Qr(_) if body.width.min(body.height) < self.widths.body => {
                add(Part::Text, centred(line), style.font, align)
            }
            Body::Bar(_) | Body::Graph if body.width < LEAST_BAR * style.em && figure > 0 => {}
            Body::Bar(_) => add(Part::Body, centred(line), style.font, align),
            // Unlike text, a graph's card has no blank rows of its own.
            Body::Graph if self.screen.has_color() && above == 0 && body.height > 2 * line => {
                add(Part::Body, centred(body.height - 2 * style.leading), style.font, align)
            }
            Body::Graph | Body::Qr(_) | Body::Image(_) => add(Part::Body, body, style.font, align),
        }
    }
}
