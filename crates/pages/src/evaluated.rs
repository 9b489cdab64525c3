//! What a cell shows at present, in a form that the screen can show.

use std::sync::{Arc, LazyLock};

use image::{DynamicImage, GenericImageView};
use qrcodegen::{QrCode, QrCodeEcc};

use crate::cell::{Cell, Content, Figure, Graph, PictureFile};
use crate::facts::{Facts, Seen};
use crate::icons;
use crate::screen::{Screen, Tint};
use crate::template::{DASHES, Rendered, Template};
use crate::words::Words;

/// The least blank border of a QR code, in modules.
pub const QUIET_ZONE: i64 = 1;

#[derive(Clone, Default)]
pub enum Body {
    #[default]
    Text,
    Big,
    /// It grows with big text beside it.
    Icon,
    Qr(Arc<QrCode>),
    /// How full it is.
    Bar(f32),
    Graph,
    Image(Arc<DynamicImage>),
}

impl Body {
    fn needs_the_room_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Qr(own), Self::Qr(other)) => own.size() == other.size(),
            (Self::Image(own), Self::Image(other)) => own.dimensions() == other.dimensions(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// How a reading has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    None,
    /// It may look different.
    Content,
    /// It may need other room too.
    Shape,
}

#[derive(Default)]
pub struct Evaluated {
    pub body: Body,
    pub label: Words,
    /// Of a body that is text, or would be if it had no room.
    pub text: Words,
    pub figure: Words,
    /// The colour that the page asks for.
    pub tint: Option<Tint>,
    has_failed: bool,
    seen: Seen,
}

/// A reading's parts, freshly worked out.
#[derive(Default)]
struct Parts {
    body: Body,
    text: String,
    figure: String,
}

fn qr(Rendered { text, has_gaps }: Rendered, screen: &Screen) -> Parts {
    let side = screen.size().width.min(screen.size().height) as i64;
    let side = if screen.is_round { side * 2 / 3 } else { side };
    let is_possible = !screen.has_cells() && !has_gaps && !text.is_empty();
    let code = is_possible.then(|| QrCode::encode_text(&text, QrCodeEcc::Low).ok()).flatten();
    let code = code.filter(|code| i64::from(code.size()) + 2 * QUIET_ZONE <= side);
    Parts { body: code.map_or(Body::Text, |code| Body::Qr(Arc::new(code))), text, ..Parts::default() }
}

fn gauge(cell: &Cell, gauge: &Graph, facts: &Facts) -> Result<Parts, String> {
    let value = gauge.expression.number(facts)?;
    let figure = match &cell.figure {
        Figure::None => String::new(),
        Figure::Value => {
            value.map_or_else(|| DASHES.to_owned(), |value| facts.locale.figure(&gauge.figure(value)))
        }
        Figure::Given(template) => template.render(facts)?.text,
    };
    let bar = Body::Bar(value.map_or(0.0, |value| gauge.fraction(value)));
    Ok(Parts { body: if cell.graph().is_some() { Body::Graph } else { bar }, figure, ..Parts::default() })
}

/// What to draw for `file`, unless words stand in for it.
fn picture<'a>(file: &PictureFile, facts: &'a Facts, screen: &Screen) -> Option<&'a Arc<DynamicImage>> {
    /// Keeps the room of a picture that is missing.
    static BLANK: LazyLock<Arc<DynamicImage>> = LazyLock::new(|| Arc::new(DynamicImage::new_rgba8(1, 1)));
    if screen.has_cells() {
        return None;
    }
    Some(facts.pictures.get(&file.path)?.as_ref().unwrap_or(&BLANK))
}

fn parts(cell: &Cell, facts: &Facts, screen: &Screen) -> Result<Parts, String> {
    let with = |body: Body, text: String| Parts { body, text, ..Parts::default() };
    Ok(match &cell.content {
        Content::Text(template) => with(Body::Text, template.render(facts)?.text),
        Content::Big(template) => with(Body::Big, template.render(facts)?.text),
        Content::Qr(template) => qr(template.render_for_programs(facts)?, screen),
        Content::Bar(graph) | Content::Graph(graph) => gauge(cell, graph, facts)?,
        Content::Icon(template) => {
            let name = template.render(facts)?.text;
            icons::named(&name).map_or(with(Body::Text, name), |icon| with(Body::Icon, icon.into()))
        }
        Content::Image(file) => match picture(file, facts, screen) {
            Some(picture) => with(Body::Image(Arc::clone(picture)), String::new()),
            None if cell.label.is_some() => Parts::default(),
            None => with(Body::Text, file.name()),
        },
    })
}

fn complaint(cause: String) -> String {
    format!("Error: {cause}")
}

impl Evaluated {
    /// Why its template has failed, as the cell says it.
    pub fn error(&self) -> Option<&str> {
        self.has_failed.then_some(&self.text.text)
    }

    fn has_old_picture(&self, cell: &Cell, facts: &Facts, screen: &Screen) -> bool {
        let shown = if let Body::Image(image) = &self.body { Some(Arc::as_ptr(image)) } else { None };
        cell.picture().and_then(|file| picture(file, facts, screen)).map(Arc::as_ptr) != shown
    }

    /// Runs the templates of `cell`, if anything that they name has changed.
    pub fn update(&mut self, cell: &Cell, facts: &Facts, screen: &Screen) -> Change {
        if !self.seen.update(&cell.needs, facts) && !self.has_old_picture(cell, facts, screen) {
            return Change::None;
        }
        let text =
            |template: &Template| template.render(facts).map_or_else(complaint, |rendered| rendered.text);
        self.tint = cell.color.as_ref().and_then(|color| Tint::parse(&text(color)).ok());
        let parts = parts(cell, facts, screen);
        self.has_failed = parts.is_err();
        let parts = parts.unwrap_or_else(|cause| {
            self.tint = Some(Tint::ERROR);
            Parts { text: complaint(cause), ..Parts::default() }
        });
        let is_reshaped = !parts.body.needs_the_room_of(&self.body)
            | self.label.set(cell.label.as_ref().map(text).unwrap_or_default())
            | self.text.set(parts.text)
            | self.figure.set(parts.figure);
        self.body = parts.body;
        if is_reshaped { Change::Shape } else { Change::Content }
    }
}
