//! The colour of each slot, and what it holds other than text.

mod control;
pub mod footer;
mod hint;
mod shapes;

pub use control::{ControlView, Neighbours};
pub use hint::Hint;

use std::sync::Arc;

use lcdd_draw::Align;
use lcdd_draw::canvas::color::Color;

use crate::cell::Content;
use crate::evaluated::{Body, Curve, Reach};
use crate::facts::Facts;
use crate::graph::{Graph, GraphStyle};
use crate::paint::{Graphic, Rounded, SamePicture, arc_steps, bar_steps, rising_bar_steps};
use crate::plan::{Part, Slot, Subject};
use crate::screen::{Tint, mix};
use shapes::radius;

/// How strongly a plain tile shows, in the colour of dim text.
const TILE: f32 = 0.19;
/// In pixels: the least room for each bar of a list, and the room for each bar of a history.
const LEAST_PITCH: i64 = 2;
const HISTORY_PITCH: i64 = 5;
/// A tile whose brightness is further from the paper's takes the colours of what is on it.
const STRONG_TILE: u8 = 70;

/// The colour that the page has given to the tile beneath `instance`.
fn ground(instance: usize, subject: Subject<'_>) -> Option<Color> {
    let tint = subject.evaluated[subject.tile_beneath(instance)?].tile_tint?;
    subject.screen.has_color().then(|| subject.screen.color(tint))
}

pub fn color(slot: &Slot, subject: Subject<'_>) -> Color {
    let (evaluated, screen) = (&subject.evaluated[slot.instance], subject.screen);
    let series = subject.page.series[subject.contents.instances[slot.instance].id.cell];
    let (asked, usual) = match (slot.part, &evaluated.body) {
        (Part::Tile, _) => return screen.color(evaluated.tile_tint.unwrap_or(Tint::Dim)),
        // Beside a control, its label is what is read first.
        (Part::Label, Body::Control(_)) if slot.align == Align::Left => (None, Tint::INK),
        (Part::Label | Part::Low | Part::High | Part::LowToHigh, _) => (None, Tint::Dim),
        (Part::Figure, _) => (None, Tint::INK),
        (Part::Text, Body::Icon(Some(tint))) => (evaluated.tint, *tint),
        (Part::Text, _) => (evaluated.tint, Tint::INK),
        _ => (evaluated.tint, Tint::Series(series)),
    };
    let is_strong =
        |ground: &Color| ground.brightness().abs_diff(screen.blank.paper.brightness()) > STRONG_TILE;
    match (asked, ground(slot.instance, subject).filter(is_strong)) {
        (None | Some(Tint::Dim), Some(ground)) => {
            let ink = if ground.brightness() > 150 { Color::BLACK } else { Color::WHITE };
            if asked.unwrap_or(usual) == Tint::Dim { mix(ink, ground, 210) } else { ink }
        }
        _ => screen.color(asked.unwrap_or(usual)),
    }
}

fn tile(slot: &Slot, subject: Subject<'_>) -> Graphic {
    let (fill, outline) = match subject.evaluated[slot.instance].tile_tint {
        _ if !subject.screen.has_color() => (0.0, 1),
        Some(_) => (1.0, 0),
        None => (TILE, 0),
    };
    Graphic::Rounded(Rounded { radius: radius(slot.font, subject.screen), fill, outline })
}

fn graph(graph: &Graph, curve: &Curve, slot: &Slot, subject: Subject<'_>, facts: &Facts) -> Graphic {
    let (width, has_cells) = (slot.rect.width, subject.screen.has_cells());
    let reach = if has_cells { Reach::OneInEachColumn } else { Reach::All };
    if graph.style == GraphStyle::Line {
        return Graphic::Curve(curve.levels(graph, facts, width as usize, reach));
    }
    let count = match &curve.list {
        _ if has_cells => width,
        Some(list) => (list.len() as i64).min((width / LEAST_PITCH).max(1)),
        None => (width / HISTORY_PITCH).max(1),
    };
    let steps = rising_bar_steps(slot.rect.height, subject.screen.depth) as f32;
    let levels = curve.levels(graph, facts, count as usize, reach);
    // A little is not nothing.
    let height = |level: f32| ((level * steps).round() as i64).max(i64::from(level > 0.0));
    Graphic::Bars(levels.into_iter().map(|level| level.map(height)).collect())
}

/// What a slot holds that has no text.
pub fn graphic(slot: &Slot, subject: Subject<'_>, facts: &Facts) -> Graphic {
    let filled = |fraction: f32, steps: i64| (fraction * steps as f32).round() as i64;
    let content = &subject.cell(slot.instance).content;
    match (slot.part, &subject.evaluated[slot.instance].body, content) {
        (Part::Tile, ..) => tile(slot, subject),
        (Part::Arc, Body::Bar(fraction), _) => {
            Graphic::Arc { filled: filled(*fraction, arc_steps(slot.rect.width)) }
        }
        (_, Body::Bar(fraction), _) => Graphic::Bar {
            filled: filled(*fraction, bar_steps(slot.rect.width, subject.screen.depth)),
            capitals: slot.font.capitals(),
        },
        (_, Body::Qr(code), _) => Graphic::Qr { code: Arc::clone(code), align: slot.align },
        (_, Body::Image(picture), _) => {
            let is_rounded = matches!(content, Content::Picture(_)) && subject.screen.has_color();
            let radius = if is_rounded { radius(slot.font, subject.screen) } else { 0 };
            Graphic::Image { picture: SamePicture(Arc::clone(picture)), align: slot.align, radius }
        }
        (_, Body::Graph(curve), Content::Graph(own)) => graph(own, curve, slot, subject, facts),
        _ => Graphic::Nothing,
    }
}
