//! What a cell shows at present, in a form that the screen can show.

mod chart;

pub use chart::{Curve, Reach};

use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use image::{DynamicImage, GenericImageView};
use qrcodegen::{QrCode, QrCodeEcc};

use crate::cell::{Cell, Content, Figure, Tile};
use crate::contents::{Instance, Presence};
use crate::facts::{Facts, Seen};
use crate::graph::Graph;
use crate::icons;
use crate::screen::{Screen, Tint};
use crate::template::{DASHES, Rendered, Scope, Template};
use crate::words::Words;
use chart::{Reading, scale_figure};

/// The least blank border of a QR code, in modules.
pub const QUIET_ZONE: i64 = 1;

#[derive(Clone, Default)]
pub enum Body {
    #[default]
    Text,
    Big,
    /// It grows with big text beside it. Without its colour it is unknown, and a blank.
    Icon(Option<Tint>),
    Qr(Arc<QrCode>),
    /// How full a bar or a gauge is.
    Bar(f32),
    Graph(Curve),
    Image(Arc<DynamicImage>),
}

impl Body {
    fn needs_the_room_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Qr(own), Self::Qr(other)) => own.size() == other.size(),
            (Self::Image(own), Self::Image(other)) => own.dimensions() == other.dimensions(),
            (Self::Graph(own), Self::Graph(other)) => own.list.is_some() == other.list.is_some(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// How a cell has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    None,
    /// It may look different.
    Content,
    /// It may need other room too.
    Shape,
}

/// The range of a graph, as it is written beside it.
#[derive(Default)]
pub struct Scale {
    pub low: Words,
    pub high: Words,
    /// For a graph that is one line high.
    pub both: Words,
}

#[derive(Default)]
pub struct Evaluated {
    pub body: Body,
    pub label: Words,
    /// Of a body that is text, or would be if it had no room.
    pub text: Words,
    pub figure: Words,
    pub scale: Scale,
    /// The colour that the page asks for.
    pub tint: Option<Tint>,
    /// The same for its tile.
    pub tile_tint: Option<Tint>,
    /// Whether it is optional, and has no room.
    pub is_dropped: bool,
    /// What is wrong with it, for the log.
    pub error: Option<String>,
    /// The least and the greatest value that a bar has had.
    extremes: Option<RangeInclusive<f64>>,
    seen: Seen,
}

/// A cell's parts, freshly worked out.
#[derive(Default)]
struct Parts {
    body: Body,
    text: String,
    figure: String,
    /// The ends of a graph's range.
    scale: Option<[String; 2]>,
    error: Option<String>,
}

impl Parts {
    fn of_text(body: Body, text: String) -> Self {
        Self { body, text, ..Self::default() }
    }
}

fn qr(Rendered { text, has_gaps }: Rendered, screen: &Screen) -> Parts {
    let side = screen.size().width.min(screen.size().height) as i64;
    let side = if screen.is_round { side * 2 / 3 } else { side };
    let is_possible = !screen.has_cells() && !has_gaps && !text.is_empty();
    let code = is_possible.then(|| QrCode::encode_text(&text, QrCodeEcc::Low).ok()).flatten();
    let code = code.filter(|code| i64::from(code.size()) + 2 * QUIET_ZONE <= side);
    Parts::of_text(code.map_or(Body::Text, |code| Body::Qr(Arc::new(code))), text)
}

fn icon(Rendered { text: name, has_gaps }: Rendered) -> Parts {
    match icons::find(&name) {
        Ok(icon) => Parts::of_text(Body::Icon(Some(icon.tint)), icon.character.into()),
        Err(unknown) => {
            let is_named = !has_gaps && !name.trim().is_empty();
            Parts {
                error: is_named.then_some(unknown),
                ..Parts::of_text(Body::Icon(None), icons::TYPICAL.into())
            }
        }
    }
}

fn figure(cell: &Cell, graph: &Graph, reading: &Reading, scope: Scope<'_>) -> Result<String, String> {
    Ok(match &cell.figure {
        Figure::None => String::new(),
        Figure::Value => scope.facts.locale.figure(&reading.figure(graph)),
        Figure::Given(template) => template.render(scope)?.text,
    })
}

fn graph(cell: &Cell, graph: &Graph, scope: Scope<'_>) -> Result<Parts, String> {
    let reading = Reading::of_graph(cell, graph, scope)?;
    let ends = match reading.curve.range {
        Some(range) => [range.min, range.max].map(|end| scope.facts.locale.figure(&scale_figure(end))),
        None => [DASHES, DASHES].map(str::to_owned),
    };
    Ok(Parts {
        figure: figure(cell, graph, &reading, scope)?,
        scale: graph.bounds.fixed().is_none().then_some(ends),
        body: Body::Graph(reading.curve),
        ..Parts::default()
    })
}

/// The picture of a cell, unless words stand in for it.
fn picture<'a>(
    cell: &Cell,
    instance: &Instance,
    facts: &'a Facts,
    screen: &Screen,
) -> Option<&'a Arc<DynamicImage>> {
    /// Keeps the room of a file that is missing.
    static BLANK: LazyLock<Arc<DynamicImage>> = LazyLock::new(|| Arc::new(DynamicImage::new_rgba8(1, 1)));
    if screen.has_cells() {
        return None;
    }
    match cell.picture() {
        Some(file) => Some(facts.pictures.get(&file.path)?.as_ref().unwrap_or(&BLANK)),
        None => facts.pushed_pictures.get(instance.picture.as_ref()?),
    }
}

fn complaint(cause: String) -> String {
    format!("Error: {cause}")
}

impl Evaluated {
    pub fn new(cell: &Cell) -> Self {
        let mut evaluated = Self::default();
        evaluated.text.tells_time = cell.needs.clock.is_some();
        evaluated
    }

    /// Whether it may have changed although no value has.
    fn is_stale(&self, cell: &Cell, instance: &Instance, facts: &Facts, screen: &Screen) -> bool {
        let shown = if let Body::Image(image) = &self.body { Some(Arc::as_ptr(image)) } else { None };
        let follows_history = cell.graph().is_some_and(|graph| graph.bounds.is_auto());
        follows_history || picture(cell, instance, facts, screen).map(Arc::as_ptr) != shown
    }

    fn parts(
        &mut self,
        cell: &Cell,
        instance: &Instance,
        scope: Scope<'_>,
        screen: &Screen,
    ) -> Result<Parts, String> {
        if let Presence::Failed(cause) = &instance.presence {
            return Err(cause.clone());
        }
        Ok(match &cell.content {
            Content::Text(template) => Parts::of_text(Body::Text, template.render(scope)?.text),
            Content::Big(template) => Parts::of_text(Body::Big, template.render(scope)?.text),
            Content::Qr(template) => qr(template.render_for_programs(scope)?, screen),
            Content::Bar(bar) | Content::Gauge(bar) => {
                let reading = Reading::of_bar(bar, scope, &mut self.extremes)?;
                let figure = figure(cell, bar, &reading, scope)?;
                Parts { body: Body::Bar(reading.fraction()), figure, ..Parts::default() }
            }
            Content::Graph(own) => graph(cell, own, scope)?,
            Content::Icon(template) => icon(template.render(scope)?),
            Content::Image(_) | Content::Picture(_) => {
                match (picture(cell, instance, scope.facts, screen), cell.picture()) {
                    (Some(picture), _) => Parts::of_text(Body::Image(Arc::clone(picture)), String::new()),
                    (None, Some(file)) if cell.label.is_none() => Parts::of_text(Body::Text, file.name()),
                    (None, _) => Parts::default(),
                }
            }
            Content::List(_) | Content::Column(_) => Parts::default(),
        })
    }

    /// Runs the templates of `cell`, if anything that they name has changed.
    pub fn update(&mut self, cell: &Cell, instance: &Instance, facts: &Facts, screen: &Screen) -> Change {
        if instance.presence == Presence::Hidden
            || !self.seen.update(&cell.needs, facts) && !self.is_stale(cell, instance, facts, screen)
        {
            return Change::None;
        }
        let scope = Scope { facts, variables: &instance.variables };
        let text =
            |template: &Template| template.render(scope).map_or_else(complaint, |rendered| rendered.text);
        let tint = |template: &Template| Tint::parse(&text(template)).ok();
        self.tint = cell.color.as_ref().and_then(tint);
        self.tile_tint = if let Some(Tile::Colored(color)) = &cell.tile { tint(color) } else { None };
        let parts = self.parts(cell, instance, scope, screen).unwrap_or_else(|cause| {
            self.tint = Some(Tint::ERROR);
            let text = complaint(cause);
            Parts { error: Some(text.clone()), text, ..Parts::default() }
        });
        let both = parts.scale.as_ref().map(|ends| ends.join("..")).unwrap_or_default();
        let [low, high] = parts.scale.unwrap_or_default();
        let is_reshaped = !parts.body.needs_the_room_of(&self.body)
            | self.label.set(cell.label.as_ref().map(text).unwrap_or_default())
            | self.text.set(parts.text)
            | self.figure.set(parts.figure)
            | self.scale.low.set(low)
            | self.scale.high.set(high)
            | self.scale.both.set(both);
        self.body = parts.body;
        self.error = parts.error;
        if is_reshaped { Change::Shape } else { Change::Content }
    }
}
