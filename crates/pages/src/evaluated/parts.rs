//! Runs the templates of a cell's content.

use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use image::DynamicImage;
use qrcodegen::{QrCode, QrCodeEcc};

use super::body::{Body, QUIET_ZONE};
use super::chart::{Reading, scale_figure};
use super::control;
use crate::cell::{Cell, Content, Figure};
use crate::contents::{Instance, Presence};
use crate::control::{Spec, Widget};
use crate::facts::Facts;
use crate::graph::Graph;
use crate::icons;
use crate::screen::Screen;
use crate::template::{DASHES, Rendered, Scope};

/// What a cell's content depends on beside the facts.
#[derive(Default)]
pub struct Memory {
    /// The least and the greatest value that a bar has had.
    extremes: Option<RangeInclusive<f64>>,
    /// What a control shows while it is being edited.
    pub edited: Option<String>,
}

/// A cell's parts, freshly worked out.
#[derive(Default)]
pub struct Parts {
    pub body: Body,
    pub text: String,
    pub figure: String,
    /// The ends of a graph's range.
    pub scale: Option<[String; 2]>,
    /// The figures that a control may come to show.
    pub possible_figures: Vec<String>,
    pub error: Option<String>,
}

impl Parts {
    pub fn of(
        cell: &Cell,
        instance: &Instance,
        memory: &mut Memory,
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
                let reading = Reading::of_bar(bar, scope, &mut memory.extremes)?;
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
            Content::Control(spec) => control(cell, spec, scope, memory.edited.as_deref())?,
            Content::List(_) | Content::Column(_) => Parts::default(),
        })
    }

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

fn control(cell: &Cell, spec: &Spec, scope: Scope<'_>, edited: Option<&str>) -> Result<Parts, String> {
    let state = control::state(spec, scope, edited)?;
    let text = match &spec.widget {
        Widget::Button { text, .. } => control::with_icon(spec, text.render(scope)?.text, scope),
        _ => String::new(),
    };
    Ok(Parts {
        text,
        figure: control::figure(cell, &state, state.shown.as_deref(), scope)?,
        possible_figures: control::possible_figures(cell, &state, scope),
        body: Body::Control(Box::new(state)),
        ..Parts::default()
    })
}

/// The picture of a cell, unless words stand in for it.
pub fn picture<'a>(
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
