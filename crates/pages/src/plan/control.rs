//! The parts of a control, within the room that it gets.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::fittings::{Fittings, toggle_height};
use super::fonts::{self, Growth};
use super::piece::Piece;
use super::slot::{Part, Placer, below, indent, middle, right_end, right_of};
use crate::control::Spec;

/// Whether it has a tile. Without colour, a plain row of a menu has none until it is marked.
pub fn has_tile(piece: &Piece<'_>, spec: &Spec) -> bool {
    let is_centred_button =
        spec.is_button() && spec.page().is_none() && piece.cell.align != Some(Align::Left);
    let is_framed = piece.is_boxed || piece.is_tall || piece.cell.tile.is_some() || is_centred_button;
    !piece.screen.has_cells() && (piece.screen.has_color() || is_framed)
}

pub fn place(piece: &Piece<'_>, spec: &Spec, fittings: Fittings, room: Rect, placer: &mut Placer<'_>) {
    let fills_its_room = (piece.is_tall || piece.is_boxed) && !piece.screen.has_cells();
    let whole = if fills_its_room { room } else { middle(room, piece.least_height()).within(room) };
    placer.room = whole;
    if has_tile(piece, spec) {
        placer.add(Part::Tile, whole, piece.style.font, Align::Left);
    }
    placer.add(Part::Mark, whole, piece.style.font, Align::Left);
    let mut rest = whole;
    if piece.caption() > 0 {
        let font = piece.label_font();
        let inside = piece.style.padding.inside(whole);
        placer.add(Part::Label, Rect { height: font.height(), ..inside }, font, Align::Center);
        rest = below(whole, piece.caption() + piece.style.padding.down);
    }
    let line = middle(rest, fittings.height.min(rest.height));
    if spec.is_button() {
        return button(piece, spec, fittings, line, placer);
    }
    if piece.screen.has_cells() {
        placer.add(Part::Lead, Rect { width: 1, ..line }, piece.font, Align::Left);
    }
    let end = if piece.screen.has_cells() { 0 } else { fittings.margin };
    placer.add(
        Part::Trail,
        text_line(piece, right_end(Rect { width: line.width - end, ..line }, fittings.trail)),
        piece.font,
        Align::Right,
    );
    let right = fittings.trail + fittings.margin;
    let is_alone = piece.caption() > 0 || piece.widths.label == 0;
    if is_alone && fittings.key > 0 && !piece.screen.has_cells() {
        let right = if fittings.trail > 0 { right } else { 0 };
        return between_keys(piece, fittings, Rect { width: rest.width - right, ..rest }, placer);
    }
    if is_alone && fittings.toggle > 0 && piece.screen.has_color() {
        // On a tile of its own, a switch grows with that.
        let height = (rest.height * 2 / 5)
            .min(rest.width / 3)
            .clamp(toggle_height(piece.font), 2 * toggle_height(piece.font));
        let width = height * 9 / 5;
        let toggle = Rect { x: rest.x + (rest.width - width) / 2, width, ..middle(rest, height) };
        return placer.add(Part::Toggle, toggle, piece.font, Align::Left);
    }
    let inner = right_of(Rect { width: line.width - right, ..line }, fittings.lead);
    let width = (piece.widths.figure + fittings.around_the_figure()).min(inner.width);
    let x = inner.x + indent(inner.width, width, if is_alone { Align::Center } else { Align::Right });
    if !is_alone {
        let space = if fittings.key > 0 && piece.screen.has_cells() { 0 } else { piece.style.space };
        let label = Rect { width: x - inner.x - space, ..inner };
        placer.add(Part::Label, text_line(piece, label), piece.label_font(), Align::Left);
    }
    let group = Rect { x, width, ..inner };
    if fittings.key > 0 {
        return between_keys(piece, fittings, group, placer);
    }
    let figure = Rect { width: width - fittings.around_the_figure(), ..group };
    placer.add(Part::Figure, text_line(piece, figure), piece.font, Align::Right);
    let toggle =
        right_end(Rect { width: width - if is_alone { fittings.gap } else { 0 }, ..group }, fittings.toggle);
    placer.add(Part::Toggle, middle(toggle, toggle_height(piece.font)), piece.font, Align::Left);
}

/// The line of text in the middle of `room`. A bitmap font has no blank row above it, so it goes a little lower.
fn text_line(piece: &Piece<'_>, room: Rect) -> Rect {
    let height = piece.font.height();
    Rect { y: room.y + (room.height - height + i64::from(!piece.screen.has_cells())) / 2, height, ..room }
}

/// A figure with a key at each end of `room`. In a tall control all three grow.
fn between_keys(piece: &Piece<'_>, fittings: Fittings, mut room: Rect, placer: &mut Placer<'_>) {
    let mut key = fittings.key;
    if piece.is_tall {
        let inset = piece.style.gutter / 2;
        let foot = if piece.caption() > 0 { inset.min(room.height - key).max(0) } else { 0 };
        room = Rect { x: room.x + inset, width: room.width - 2 * inset, height: room.height - foot, ..room };
        key = (room.width / 5).min(room.height - inset).clamp(key, key * 3 / 2);
    }
    let keys = middle(room, if piece.screen.has_cells() { 1 } else { key });
    placer.add(Part::Less, Rect { width: key, ..keys }, piece.font, Align::Left);
    placer.add(Part::More, right_end(keys, key).within(right_of(keys, key)), piece.font, Align::Left);
    let figure =
        Rect { x: room.x + key + fittings.gap, width: room.width - 2 * (key + fittings.gap), ..room };
    if !piece.is_tall {
        let align = if piece.screen.has_cells() { Align::Right } else { Align::Center };
        return placer.add(Part::Figure, text_line(piece, figure), piece.font, align);
    }
    let airy = Rect { width: figure.width * 19 / 20, height: figure.height * 3 / 4, ..figure };
    let growth = Growth { least: piece.font, most: i64::MAX };
    let font = fonts::big(piece.evaluated.figure.shapes(), airy, growth, piece.screen);
    placer.add(Part::Figure, middle(figure, font.height()), font, Align::Center);
}

fn button(piece: &Piece<'_>, spec: &Spec, fittings: Fittings, mut line: Rect, placer: &mut Placer<'_>) {
    let has_cells = piece.screen.has_cells();
    let is_centred =
        piece.is_boxed && (has_cells || spec.page().is_none()) || !has_cells && spec.page().is_none();
    let align = piece.cell.align.unwrap_or(if is_centred { Align::Center } else { Align::Left });
    if has_cells && align != Align::Left {
        // The mark and the sign stay beside its text.
        let width = fittings.width(piece.widths.body, 0).min(line.width);
        line = Rect { x: line.x + indent(line.width, width, align), width, ..line };
    }
    if has_cells {
        placer.add(Part::Lead, Rect { width: 1, ..line }, piece.font, Align::Left);
    }
    let inner = right_of(Rect { width: line.width - fittings.margin, ..line }, fittings.lead);
    placer.add(
        Part::Trail,
        text_line(piece, right_end(inner, fittings.trail)).within(inner),
        piece.font,
        Align::Right,
    );
    let text = Rect { width: inner.width - fittings.trail, ..inner };
    placer.add(Part::Text, text_line(piece, text), piece.font, align);
}
