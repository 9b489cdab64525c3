//! A cell measured in one style, and how wide it is. `height.rs` has how high it is, and how it grows.

use lcdd_draw::Align;

use super::fittings::Fittings;
use super::fonts;
use super::style::{Padding, Style};
use super::subject::Subject;
use super::uniform::{Cap, Limits};
use crate::cell::{Cell, Content, TextSize};
use crate::control::{ControlKind, Spec};
use crate::evaluated::{Body, Evaluated, QUIET_ZONE};
use crate::font::Font;
use crate::outline::Weight;
use crate::ring::Ring;
use crate::screen::Screen;

/// In digits: the least that scrolling text and a bar get beside other cells, and the least worth drawing.
const LEAST_TEXT: i64 = 6;
const USUAL_BAR: i64 = 3;
pub const LEAST_BAR: i64 = 2;

/// Of a cell's parts, side by side. A part that is not there has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Widths {
    pub label: i64,
    pub body: i64,
    pub figure: i64,
}

/// How much of its cell a piece shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The rest of its cell is in the next line.
    Label,
    /// It only keeps the place that the cell has for other items of its list.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub instance: usize,
    pub cell: &'a Cell,
    pub evaluated: &'a Evaluated,
    pub widths: Widths,
    pub font: Font,
    /// What it keeps to where the page asks for nothing, if its list has settled that.
    pub list_align: Option<Align>,
    /// Whether it takes spare height.
    pub is_tall: bool,
    pub is_arc: bool,
    /// Whether its label stands above it.
    pub has_caption: bool,
    pub extent: Extent,
    /// If it draws its own tile.
    pub padding: Option<Padding>,
    /// If it is a control.
    pub fittings: Option<Fittings>,
    /// Whether it has a box of a shelf to itself.
    pub is_boxed: bool,
    /// Whether it is on a tile, which may be that of its column.
    pub is_on_tile: bool,
    /// Whether its text gets a little smaller before it scrolls, and leaves the page's font alone.
    pub can_shrink: bool,
    pub cap: Cap,
    pub style: &'a Style,
    pub screen: &'a Screen,
}

fn font_of(cell: &Cell, body: &Body, style: &Style) -> Font {
    let size = cell.size.unwrap_or(TextSize::Normal);
    match body {
        Body::Icon(_) => fonts::sized_for_an_icon(style.font, size),
        // It grows anyway.
        Body::Big => style.font.with_weight(cell.weight),
        Body::Control(_) if cell.is_large_number() => style.font.with_weight(cell.weight),
        _ => fonts::sized(style.font, size).with_weight(cell.weight),
    }
}

impl<'a> Piece<'a> {
    pub fn new(instance: usize, subject: Subject<'a>, style: &'a Style, limits: &Limits) -> Self {
        let (cell, evaluated, screen) =
            (subject.cell(instance), &subject.evaluated[instance], subject.screen);
        let font = font_of(cell, &evaluated.body, style);
        let body = match &evaluated.body {
            Body::Text | Body::Big | Body::Icon(_) | Body::Control(_) => evaluated.text.width(font, screen),
            Body::Bar(_) | Body::Graph(_) => USUAL_BAR * style.em,
            Body::Qr(code) => i64::from(code.size()) + 2 * QUIET_ZONE,
            Body::Image(_) => font.height(),
        };
        let mut piece = Self {
            instance,
            cell,
            evaluated,
            widths: Widths { label: 0, body, figure: evaluated.figure.width(font, screen) },
            font,
            list_align: None,
            is_tall: matches!(evaluated.body, Body::Big | Body::Graph(_) | Body::Qr(_) | Body::Image(_)),
            is_arc: false,
            has_caption: false,
            extent: Extent::Whole,
            padding: (cell.tile.is_some() && !screen.has_cells()).then_some(style.padding),
            fittings: None,
            is_boxed: false,
            is_on_tile: subject.tile_beneath(instance).is_some() && !screen.has_cells(),
            can_shrink: subject.can_shrink(instance),
            cap: limits.cap(instance, subject),
            style,
            screen,
        };

        if style.is_roomy && matches!((&cell.content, &evaluated.body), (Content::Gauge(_), Body::Bar(_))) {
            let small = piece.small_font();
            let ring = Ring::around(evaluated.figure.width(small, screen), style.font.height());
            piece.widths = Widths { body: ring.width(), figure: 0, ..piece.widths };
            (piece.is_arc, piece.is_tall) = (true, true);
        }
        if let (Some(spec), Some(state)) = (cell.control(), evaluated.control()) {
            piece.fittings = Some(Fittings::of(spec, font, style, screen));
            piece.is_tall = cell.is_large_number() && style.is_roomy;
            // It places its own tile.
            (piece.padding, piece.is_on_tile) = (None, !screen.has_cells());
            if state.kind == ControlKind::Switch && screen.has_color() {
                piece.widths.figure = 0;
            }
        }
        piece.widths.label = evaluated.label.width(piece.label_font(), screen);
        piece.has_caption = piece.is_tall && !piece.is_stretchy() && !screen.has_cells();
        piece
    }

    pub fn label_font(&self) -> Font {
        match self.evaluated.body {
            Body::Icon(_) => self.style.font,
            // On a tile the figure matters most.
            _ if self.is_on_tile && (self.is_tall || self.has_caption) && self.screen.has_color() => {
                self.small_font()
            }
            _ => self.font.with_weight(Weight::Regular),
        }
    }

    /// For the range of a graph, and the least for the figure in a gauge.
    pub fn small_font(&self) -> Font {
        fonts::sized(self.style.font, TextSize::Small)
    }

    /// Itself, or its label and then the rest if together they would be unreadable in `width`.
    pub fn broken(self, width: i64) -> Vec<Self> {
        let needed =
            if self.is_stretchy() { self.width_around(0) - self.style.space } else { self.least_width() };
        if self.widths.label == 0 || self.caption() > 0 || needed <= width {
            return vec![self];
        }
        if self.padding.is_some() || self.fittings.is_some() || self.extent == Extent::Nothing {
            return vec![Self { has_caption: true, ..self }];
        }
        let widths = Widths { body: self.widths.label, ..Widths::default() };
        let label = Self { widths, is_tall: false, extent: Extent::Label, ..self };
        vec![label, Self { widths: Widths { label: 0, ..self.widths }, ..self }]
    }

    /// Whether it takes spare width, as a bar and a graph do.
    pub fn is_stretchy(&self) -> bool {
        matches!(self.evaluated.body, Body::Bar(_) | Body::Graph(_))
            && !self.is_arc
            && self.extent != Extent::Label
    }

    /// Whether it is drawn as a box, or becomes one when it is marked.
    pub fn has_a_box(&self) -> bool {
        self.padding.is_some() || self.fittings.is_some() && !self.screen.has_cells()
    }

    pub fn is_icon(&self) -> bool {
        matches!(self.evaluated.body, Body::Icon(_))
    }

    pub fn is_text(&self) -> bool {
        matches!(self.evaluated.body, Body::Text | Body::Big)
    }

    /// Whether it is an icon that stays beside `next`.
    pub fn leads(&self, next: &Self) -> bool {
        self.is_icon() && next.is_text() && self.cell.align.is_none() && next.cell.align.is_none()
    }

    /// The height of a label that stands above the body.
    pub fn caption(&self) -> i64 {
        if self.has_caption && self.widths.label > 0 {
            self.label_font().height() + self.style.leading / 2
        } else {
            0
        }
    }

    pub fn with_space(&self, width: i64) -> i64 {
        if width > 0 { width + self.style.space } else { 0 }
    }

    /// On cells, the bracket before a figure is the space after the label.
    fn label_beside_a_control(&self) -> i64 {
        let has_bracket = self.screen.has_cells() && self.cell.control().is_some_and(Spec::has_keys);
        if has_bracket { self.widths.label } else { self.with_space(self.widths.label) }
    }

    pub fn width_around(&self, body: i64) -> i64 {
        let Widths { label, figure, .. } = self.widths;
        if let Some(fittings) = self.fittings {
            return match self.caption() {
                0 if self.evaluated.text.text.is_empty() => {
                    fittings.width(self.label_beside_a_control(), figure)
                }
                0 => fittings.width(body, figure),
                _ => fittings.width(0, figure).max(label + 2 * self.style.padding.across),
            };
        }
        let body = body + self.with_space(figure);
        2 * self.padding.unwrap_or_default().across
            + if self.caption() > 0 { label.max(body) } else { self.with_space(label) + body }
    }

    /// With nothing cut off, in a low line.
    pub fn width(&self) -> i64 {
        self.width_around(self.widths.body)
    }

    /// What its label, its figure and its tile take of its width, whatever the size of its body.
    pub fn beside(&self) -> i64 {
        let label = if self.caption() > 0 { 0 } else { self.widths.label };
        Self { widths: Widths { label, ..self.widths }, ..*self }.width_around(0)
    }

    /// With the shortest bar that is drawn.
    pub fn tight_width(&self) -> i64 {
        if self.is_stretchy() { self.width_around(LEAST_BAR * self.style.em) } else { self.width() }
    }

    /// With text that scrolls.
    pub fn least_width(&self) -> i64 {
        if self.fittings.is_some() {
            let most = LEAST_TEXT * self.style.em;
            let widths = Widths { label: self.widths.label.min(most), ..self.widths };
            return Self { widths, ..*self }.width_around(widths.body.min(most));
        }
        let most = if self.is_text() { LEAST_TEXT * self.style.em } else { i64::MAX };
        self.width_around(self.widths.body.min(most))
    }
}
