//! One cell of a page, as the configuration gives it.

use std::path::{Path, PathBuf};

use lcdd_base::table::{Field, Place, Result, Table};
use lcdd_draw::Align;

use crate::facts::{Facts, Needs};
use crate::icons;
use crate::screen::Tint;
use crate::span::Span;
use crate::template::Template;

const KINDS: [&str; 7] = ["text", "big", "qr", "bar", "graph", "icon", "image"];

/// The file that an `image` cell names.
#[derive(Clone, Debug)]
pub struct PictureFile {
    /// Its key in [`Facts::pictures`].
    pub path: PathBuf,
    /// Where the configuration names it.
    pub place: Place,
}

/// Where a cell stands is no part of what it is.
impl PartialEq for PictureFile {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

impl PictureFile {
    fn read(field: &Field) -> Result<Self> {
        let path = Path::new(&field.place.file).with_file_name("").join(field.text()?);
        Ok(Self { path, place: field.place.clone() })
    }

    /// What stands in for the picture where none can be drawn.
    pub(super) fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// An expression, and the range in which it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub(super) expression: Template,
    min: f64,
    max: f64,
    span: Option<Span>,
    key: String,
}

impl Graph {
    /// Its key in [`Facts::history`].
    pub fn key(&self) -> &str {
        &self.key
    }

    /// How far back it reaches, if it goes by time.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// What its expression names.
    pub fn needs(&self) -> &Needs {
        &self.expression.needs
    }

    /// Its present value.
    pub fn sample(&self, facts: &Facts) -> Option<f64> {
        self.expression.number(facts).ok().flatten()
    }

    /// Where `value` lies in the range, from 0 to 1.
    pub(super) fn fraction(&self, value: f64) -> f32 {
        let fraction = (value - self.min) / (self.max - self.min);
        if fraction > 0.0 { fraction.min(1.0) as f32 } else { 0.0 }
    }

    /// `value` as a percentage, or in any other range with three digits of the range's ends.
    pub(super) fn figure(&self, value: f64) -> String {
        let unit = if (self.min, self.max) == (0.0, 100.0) { "%" } else { "" };
        let reach = self.max - self.min;
        let decimals = usize::from(reach < 100.0 && value.fract() != 0.0) * if reach < 10.0 { 2 } else { 1 };
        let scale = 10_f64.powi(decimals as i32);
        format!("{:.decimals$}{unit}", ((value * scale).round() / scale).clamp(-1e15, 1e15) + 0.0)
    }

    fn read(expression: &Field, table: &mut Table) -> Result<Self> {
        let expression = read_expression(expression)?;
        let min = table.optional("min", Field::real)?.unwrap_or(0.0);
        let max = table.optional("max", Field::real)?.unwrap_or(100.0);
        if min >= max {
            return Err(table.place_of("min").error(format!("{min} is not less than max, which is {max}")));
        }
        Ok(Self { key: expression.source.clone(), expression, min, max, span: None })
    }

    fn read_with_span(expression: &Field, table: &mut Table) -> Result<Self> {
        let graph = Self::read(expression, table)?;
        let read_span =
            |field: &Field| field.text()?.parse().map_err(|cause: String| field.place.error(cause));
        let Some(span) = table.optional("span", read_span)? else { return Ok(graph) };
        // No expression holds an `@` outside quotes, so this is not the key of another.
        Ok(Self { key: format!("{} @{span}", graph.key), span: Some(span), ..graph })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Text(Template),
    Big(Template),
    Qr(Template),
    Bar(Graph),
    Graph(Graph),
    Icon(Template),
    Image(PictureFile),
}

/// What stands at the end of a bar or a graph.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    None,
    Value,
    Given(Template),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub content: Content,
    pub label: Option<Template>,
    pub figure: Figure,
    pub color: Option<Template>,
    pub align: Option<Align>,
    pub is_optional: bool,
    /// Of all its templates.
    pub needs: Needs,
}

/// Unlike other settings, it keeps its spaces and may be empty.
fn source(field: &Field) -> Result<String> {
    field.value.clone().into_string().map_err(|_| field.wrong("text"))
}

fn read_template(field: &Field) -> Result<Template> {
    Template::text(&source(field)?).map_err(|cause| field.place.error(cause))
}

pub fn read_expression(field: &Field) -> Result<Template> {
    Template::expression(&source(field)?).map_err(|cause| field.place.error(cause))
}

/// A template that is to give a name. If it is plain text, that is checked now.
fn read_name<T, E: ToString>(
    field: &Field,
    check: impl Fn(&str) -> std::result::Result<T, E>,
) -> Result<Template> {
    let template = read_template(field)?;
    match template.is_constant().then(|| check(&template.source)) {
        Some(Err(cause)) => Err(field.place.error(cause.to_string())),
        _ => Ok(template),
    }
}

fn read_content(table: &mut Table) -> Result<Option<Content>> {
    let given: Vec<(&str, Field)> =
        KINDS.iter().filter_map(|&kind| Some((kind, table.take(kind)?))).collect();
    Ok(Some(match given.as_slice() {
        [] => return Ok(None),
        [(first, _), (second, _), ..] => {
            let message =
                format!("a cell has either `{first}` or `{second}`; for both, write a list of two cells");
            return Err(table.place.error(message));
        }
        [("text", field)] => Content::Text(read_template(field)?),
        [("big", field)] => Content::Big(read_template(field)?),
        [("qr", field)] => Content::Qr(read_template(field)?),
        [("bar", field)] => Content::Bar(Graph::read(field, table)?),
        [("graph", field)] => Content::Graph(Graph::read_with_span(field, table)?),
        [("icon", field)] => Content::Icon(read_name(field, icons::named)?),
        [(_, field)] => Content::Image(PictureFile::read(field)?),
    }))
}

impl Cell {
    fn plain(content: Content) -> Self {
        let (label, color, align, is_optional, needs) = Default::default();
        Self { content, label, figure: Figure::None, color, align, is_optional, needs }
    }

    fn read_table(mut table: Table) -> Result<Self> {
        let content = read_content(&mut table)?;
        let label = table.optional("label", read_template)?;
        let figure = match &content {
            Some(gauge @ (Content::Bar(_) | Content::Graph(_))) => match table.take("figure") {
                Some(field) if field.is_false() => Figure::None,
                Some(field) if field.boolean() != Ok(true) => Figure::Given(read_template(&field)?),
                None if label.is_none() && matches!(gauge, Content::Graph(_)) => Figure::None,
                _ => Figure::Value,
            },
            _ => Figure::None,
        };
        let color = table.optional("color", |field| read_name(field, Tint::parse))?;
        let align = table.optional("align", Field::keyword)?;
        let is_optional = table.flag("optional")?;
        table.finish()?;
        let content =
            content.ok_or_else(|| table.place.error(format!("a cell needs one of {}", KINDS.join(", "))))?;
        Ok(Self { label, figure, color, align, is_optional, ..Self::plain(content) })
    }

    /// Reads a template or a table.
    pub fn read(field: Field) -> Result<Self> {
        let cell = match field.is_table() {
            true => Self::read_table(field.table()?)?,
            false => {
                source(&field)
                    .map_err(|_| field.wrong("a cell: text, or a table such as { bar = \"cpu\" }"))?;
                Self::plain(Content::Text(read_template(&field)?))
            }
        };
        Ok(Self { needs: Needs::of_all(cell.templates().map(|template| &template.needs)), ..cell })
    }

    fn templates(&self) -> impl Iterator<Item = &Template> {
        let content = match &self.content {
            Content::Text(text) | Content::Big(text) | Content::Qr(text) | Content::Icon(text) => Some(text),
            Content::Bar(gauge) | Content::Graph(gauge) => Some(&gauge.expression),
            Content::Image(_) => None,
        };
        let figure = if let Figure::Given(figure) = &self.figure { Some(figure) } else { None };
        [content, self.label.as_ref(), figure, self.color.as_ref()].into_iter().flatten()
    }

    /// Its picture's file, if it is an `image`.
    pub fn picture(&self) -> Option<&PictureFile> {
        if let Content::Image(file) = &self.content { Some(file) } else { None }
    }

    /// Its graph, if it is one.
    pub fn graph(&self) -> Option<&Graph> {
        if let Content::Graph(graph) = &self.content { Some(graph) } else { None }
    }
}
