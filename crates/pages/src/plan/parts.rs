//! The parts of a cell, within the room that it gets.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::control;
use super::fonts::{self, Growth};
use super::piece::{Extent, LEAST_BAR, Piece, Widths};
use super::slot::{Part, Placer, Slot, below, indent, middle, right_end, right_of};
use crate::evaluated::{Body, Scale};
use crate::ring::Ring;

/// In digits. A graph gives no more of its width to its range.
const LEAST_GRAPH_BESIDE_ITS_RANGE: i64 = 5;

/// Puts the parts of `piece` in `room`.
pub fn place(piece: &Piece<'_>, mut room: Rect, align: Align, slots: &mut Vec<Slot>) {
    let placer = &mut Placer { instance: piece.instance, room, slots };
    let label_line = |room: Rect| Rect { height: piece.label_font().height(), ..room };
    match piece.extent {
        Extent::Nothing => return,
        Extent::Label => return placer.add(Part::Label, label_line(room), piece.label_font(), Align::Left),
        Extent::Whole => {}
    }
    if let (Some(spec), Some(fittings)) = (piece.cell.control(), piece.fittings) {
        return control::place(piece, spec, fittings, room, placer);
    }
    if let Some(padding) = piece.padding {
        let tile = if piece.is_tall { room } else { middle(room, piece.least_height()).within(room) };
        placer.add(Part::Tile, tile, piece.style.font, align);
        room = padding.inside(tile);
        placer.room = room;
    }
    if piece.caption() > 0 {
        placer.add(Part::Label, label_line(room), piece.label_font(), align);
        let rest = Piece { widths: Widths { label: 0, ..piece.widths }, ..*piece };
        return side_by_side(&rest, below(room, piece.caption()), align, placer);
    }
    side_by_side(piece, room, align, placer);
}

/// The label, the body and the figure. A graph that is high enough goes beneath the other two.
fn side_by_side(piece: &Piece<'_>, room: Rect, align: Align, placer: &mut Placer<'_>) {
    let (style, line) = (piece.style, if piece.is_icon() { piece.label_font() } else { piece.font }.height());
    let has_heading =
        matches!(piece.evaluated.body, Body::Graph(_)) && piece.heading() > 0 && room.height >= 2 * line;
    let text_line = if has_heading { Rect { height: line, ..room } } else { middle(room, line) };
    let figure = piece.widths.figure.min(room.width);
    let left = room.width - piece.with_space(figure);
    let label = match piece.is_stretchy() {
        true => piece.widths.label.min(left),
        false => piece.widths.label.min((left - style.space - piece.widths.body).max(left / 2)),
    };
    placer.add(
        Part::Label,
        middle(Rect { width: label, ..text_line }, piece.label_font().height()),
        piece.label_font(),
        Align::Left,
    );
    let body = match has_heading {
        true => below(room, piece.heading()),
        false => right_of(Rect { width: left, ..room }, piece.with_space(label)),
    };
    let is_too_short = piece.is_stretchy() && body.width < LEAST_BAR * style.em && figure > 0;
    // With no bar before it, a figure stands under the label above it.
    let figure_indent = indent(room.width, figure, align);
    let figure_rect = match is_too_short && piece.has_caption {
        true => Rect { x: room.x + figure_indent, width: figure, ..text_line },
        false => right_end(text_line, figure),
    };
    placer.add(
        Part::Figure,
        figure_rect,
        piece.font,
        if is_too_short && piece.has_caption { align } else { Align::Right },
    );

    let text = middle(body, piece.font.height());
    match piece.evaluated.body {
        Body::Big | Body::Icon(_) if piece.is_tall => {
            let font = piece.big_font(body);
            placer.add(Part::Text, middle(body, font.height()), font, align);
        }
        Body::Text | Body::Big | Body::Icon(_) | Body::Control(_) => {
            let font = piece.text_font(body.width);
            placer.add(Part::Text, middle(body, font.height()), font, align);
        }
        Body::Qr(_) if body.width.min(body.height) < piece.widths.body => {
            placer.add(Part::Text, text, piece.font, align)
        }
        Body::Bar(_) if piece.is_arc => arc(piece, body, align, placer),
        Body::Bar(_) | Body::Graph(_) if is_too_short => {}
        Body::Bar(_) => placer.add(Part::Body, text, piece.font, align),
        // Unlike text, a graph's card has no blank rows of its own.
        Body::Graph(_) if piece.screen.has_color() && !has_heading && body.height > 2 * line => {
            graph(piece, middle(body, body.height - 2 * style.leading), placer);
        }
        Body::Graph(_) => graph(piece, body, placer),
        Body::Qr(_) | Body::Image(_) => placer.add(Part::Body, body, piece.font, align),
    }
}

fn arc(piece: &Piece<'_>, room: Rect, align: Align, placer: &mut Placer<'_>) {
    let ring = Ring::within(room.width.min(piece.cap.arc), room.height);
    let x = room.x + indent(room.width, ring.width(), align);
    let place = Rect { x, width: ring.width(), ..middle(room, ring.height()) };
    placer.add(Part::Arc, place, piece.font, align);
    let inside = ring.inside(place);
    let growth = Growth { least: piece.small_font().with_weight(piece.cell.weight), most: piece.cap.text };
    let font = fonts::big(piece.evaluated.figure.shapes(), inside, growth, piece.screen);
    if !piece.evaluated.figure.text.is_empty() {
        placer.add(Part::Figure, middle(inside, font.height()).within(place), font, Align::Center);
    }
}

/// A graph, with its range at its left if it has to show one.
fn graph(piece: &Piece<'_>, room: Rect, placer: &mut Placer<'_>) {
    let Scale { low, high, both } = &piece.evaluated.scale;
    let font = piece.small_font();
    let has_two_lines = room.height >= 2 * font.height();
    let width = match has_two_lines {
        true => low.width(font, piece.screen).max(high.width(font, piece.screen)),
        false => both.width(font, piece.screen),
    };
    let rest = right_of(room, width + (piece.style.space + 1) / 2);
    if width == 0 || rest.width < LEAST_GRAPH_BESIDE_ITS_RANGE * piece.style.em {
        return placer.add(Part::Body, room, piece.font, Align::Left);
    }
    let top = Rect { width, height: font.height(), ..room };
    if has_two_lines {
        placer.add(Part::High, top, font, Align::Right);
        placer.add(Part::Low, Rect { y: room.y + room.height - top.height, ..top }, font, Align::Right);
    } else {
        placer.add(Part::LowToHigh, middle(Rect { width, ..room }, top.height), font, Align::Right);
    }
    placer.add(Part::Body, rest, piece.font, Align::Left);
}
