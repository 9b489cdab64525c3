//! How high a piece is at the least, and how it grows into more room.

use lcdd_draw::canvas::Rect;

use super::fonts::{self, Growth};
use super::piece::{Extent, Piece};
use crate::cell::Content;
use crate::evaluated::Body;
use crate::font::Font;
use crate::ring::Ring;

impl Piece<'_> {
    /// What its label and its tile take of its height.
    fn above_and_below(&self) -> i64 {
        self.caption() + 2 * self.padding.unwrap_or_default().down
    }

    /// The height of the line with a graph's label and figure, if it has either.
    pub fn heading(&self) -> i64 {
        if self.widths.label + self.widths.figure > 0 {
            self.font.height() + self.style.leading / 2
        } else {
            0
        }
    }

    /// The height at which a graph over a span, of a list or with its range can be read.
    pub fn legible_graph_height(&self) -> Option<i64> {
        let (Content::Graph(graph), Body::Graph(curve)) = (&self.cell.content, &self.evaluated.body) else {
            return None;
        };
        let is_detailed = graph.span().is_some() || curve.list.is_some() || graph.bounds.fixed().is_none();
        let body =
            if self.screen.has_cells() { 1 } else { 2 * self.small_font().height() + self.style.leading };
        is_detailed.then(|| self.heading() + body)
    }

    pub fn least_height(&self) -> i64 {
        if let Some(fittings) = self.fittings {
            return fittings.height
                + if self.caption() > 0 { self.caption() + self.style.padding.down } else { 0 };
        }
        let line = self.font.height().max(self.label_font().height());
        let room = (self.style.frame.height - self.above_and_below()).max(line);
        self.above_and_below()
            + match self.evaluated.body {
                _ if self.extent == Extent::Label => line,
                Body::Graph(_) if let Some(height) = self.legible_graph_height() => height.min(room),
                _ if self.screen.has_cells() => line,
                _ if self.is_arc => Ring { radius: self.widths.body / 2 }.height(),
                Body::Qr(_) => self.widths.body.max(line),
                Body::Image(_) if matches!(self.cell.content, Content::Picture(_)) => (3 * line).min(room),
                // What is only there to fill room is not worth a sliver.
                Body::Graph(_) | Body::Image(_) if self.cell.is_optional => (2 * line).max(20),
                _ => line,
            }
    }

    /// The height for which the gaps between lines give way: that of a code whose modules are two pixels.
    pub fn urgent_height(&self) -> Option<i64> {
        matches!(self.evaluated.body, Body::Qr(_)).then(|| self.above_and_below() + 2 * self.widths.body)
    }

    /// The height that big text in `font` keeps free around itself.
    fn air(&self, font: Font) -> i64 {
        if self.is_on_tile && self.screen.has_color() { font.height() / 3 + 1 } else { 0 }
    }

    /// The font of its text, once that has grown into `room`.
    pub fn big_font(&self, mut room: Rect) -> Font {
        if self.is_on_tile && self.screen.has_color() {
            // The larger a tile, the more air it needs.
            (room.width, room.height) = (room.width * 9 / 10, room.height * 3 / 4);
        }
        fonts::big(
            self.evaluated.text.shapes(),
            room,
            Growth { least: self.font, most: self.cap.text },
            self.screen,
        )
    }

    /// The font of its text in a slot of `width`.
    pub fn text_font(&self, width: i64) -> Font {
        if !self.can_shrink {
            return self.font;
        }
        let fits = |font: &Font| self.evaluated.text.width(*font, self.screen) <= width;
        fonts::shrinking(self.font).into_iter().find(fits).unwrap_or(self.font)
    }

    /// The size that a tall piece would take of `room`.
    pub fn grown(&self, room: Rect) -> Rect {
        let inner =
            Rect { width: room.width - self.beside(), height: room.height - self.above_and_below(), ..room };
        let (width, height) = match &self.evaluated.body {
            Body::Big | Body::Icon(_) => {
                let font = self.big_font(inner);
                (self.evaluated.text.width(font, self.screen), font.height() + self.air(font))
            }
            Body::Qr(_) => (inner.width.min(inner.height), inner.width.min(inner.height)),
            Body::Image(image) => {
                let (across, down) = (i64::from(image.width()).max(1), i64::from(image.height()).max(1));
                (inner.width.min(inner.height * across / down), inner.height.min(inner.width * down / across))
            }
            // More height would not make its figure larger.
            Body::Control(_) => (self.widths.body, inner.height.min(self.style.frame.width * 2 / 5)),
            _ if self.is_arc => {
                let ring = Ring::within(inner.width.min(self.cap.arc), inner.height);
                (ring.width(), ring.height())
            }
            _ => (self.widths.body, inner.height),
        };
        Rect {
            width: self.width_around(width.max(self.widths.body)),
            height: height + self.above_and_below(),
            ..room
        }
    }
}
