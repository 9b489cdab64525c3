//! One cell of a page, as the configuration gives it.

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::Align;

use crate::control::{self, Spec, Widget};
use crate::each::Each;
use crate::facts::Needs;
use crate::graph::Graph;
use crate::icons;
use crate::keys::{read_expression, read_name, read_template, source};
use crate::outline::Weight;
use crate::picture_file::PictureFile;
use crate::screen::Tint;
use crate::template::Template;

const KINDS: [&str; 9] = ["text", "big", "qr", "bar", "gauge", "graph", "icon", "image", "picture"];

/// The cells of a row, by their numbers in the page.
pub type Row = Vec<usize>;

/// Cells that belong together. With `each`, they are there once for each item.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub each: Option<Each>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Text(Template),
    Big(Template),
    Qr(Template),
    Bar(Graph),
    Gauge(Graph),
    Graph(Graph),
    Icon(Template),
    Image(PictureFile),
    /// An expression that names a pushed picture.
    Picture(Template),
    Control(Spec),
    /// Rows that take the place of the row in which this stands.
    List(Group),
    /// Rows one above the other, beside the other cells of its row.
    Column(Group),
}

/// What stands at the end of a bar or a graph, or within a gauge.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    None,
    Value,
    Given(Template),
}

/// A rounded background.
#[derive(Clone, Debug, PartialEq)]
pub enum Tile {
    Plain,
    Colored(Template),
}

keywords! {
    /// Of a cell's text, beside that of the page.
    pub enum TextSize {
        /// For a note.
        Small = "small",
        /// That of the page.
        Normal = "normal",
        /// For a heading.
        Large = "large",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub content: Content,
    pub label: Option<Template>,
    pub figure: Figure,
    pub color: Option<Template>,
    pub tile: Option<Tile>,
    pub align: Option<Align>,
    pub size: Option<TextSize>,
    pub weight: Weight,
    pub is_optional: bool,
    pub when: Option<Template>,
    /// Of what it shows. In a list, the list's values stand for the item.
    pub needs: Needs,
    /// Whether its `graph` names the item of a list, and so can have no history.
    pub graphs_an_item: bool,
}

fn read_content(table: &mut Table) -> Result<Option<Content>> {
    let kinds = KINDS.iter().chain(&control::KINDS);
    let mut given: Vec<(&str, Field)> = kinds.filter_map(|&kind| Some((kind, table.take(kind)?))).collect();
    // Beside a control, an icon is a part of that.
    let is_control = given.iter().any(|(kind, _)| control::KINDS.contains(kind));
    let icon = given.iter().position(|(kind, _)| is_control && *kind == "icon").map(|at| given.remove(at).1);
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
        [("gauge", field)] => Content::Gauge(Graph::read(field, table)?),
        [("graph", field)] => Content::Graph(Graph::read_with_past(field, table)?),
        [("icon", field)] => Content::Icon(read_name(field, icons::named)?),
        [("picture", field)] => Content::Picture(read_expression(field)?),
        [("image", field)] => Content::Image(PictureFile::read(field)?),
        [(kind, field)] => Content::Control(Spec::read(kind, field, icon.as_ref(), table)?),
    }))
}

fn read_figure(table: &mut Table, usual: Figure) -> Result<Figure> {
    Ok(match table.take("figure") {
        None => usual,
        Some(field) if field.is_false() => Figure::None,
        Some(field) if field.boolean() == Ok(true) => Figure::Value,
        Some(field) => Figure::Given(read_template(&field)?),
    })
}

pub fn read_tile(table: &mut Table) -> Result<Option<Tile>> {
    Ok(match table.take_unless_false("tile") {
        None => None,
        Some(field) if field.boolean() == Ok(true) => Some(Tile::Plain),
        Some(field) => Some(Tile::Colored(read_name(&field, Tint::parse)?)),
    })
}

impl Cell {
    pub fn plain(content: Content) -> Self {
        Self {
            content,
            label: None,
            figure: Figure::None,
            color: None,
            tile: None,
            align: None,
            size: None,
            weight: Weight::Regular,
            is_optional: false,
            when: None,
            needs: Needs::default(),
            graphs_an_item: false,
        }
    }

    pub fn read_table(mut table: Table) -> Result<Self> {
        let content = read_content(&mut table)?;
        let is_button = matches!(&content, Some(Content::Control(spec)) if spec.is_button());
        let label = if is_button { None } else { table.optional("label", read_template)? };
        let figure = match &content {
            Some(Content::Graph(_)) if label.is_none() => read_figure(&mut table, Figure::None)?,
            Some(Content::Bar(_) | Content::Gauge(_) | Content::Graph(_)) => {
                read_figure(&mut table, Figure::Value)?
            }
            Some(Content::Control(spec)) if spec.has_keys() => {
                table.optional("figure", read_template)?.map_or(Figure::Value, Figure::Given)
            }
            _ => Figure::None,
        };
        let color = table.optional("color", |field| read_name(field, Tint::parse))?;
        let tile = read_tile(&mut table)?;
        let align = table.optional("align", Field::keyword)?;
        let size = table.optional("size", Field::keyword)?;
        let weight = if table.flag("bold")? { Weight::Bold } else { Weight::Regular };
        let is_optional = table.flag("optional")?;
        let when = table.optional("when", read_expression)?;
        table.finish()?;
        let Some(content) = content else {
            return Err(table.place.error(format!(
                "a cell needs one of {}, {}, column",
                KINDS.join(", "),
                control::KINDS.join(", ")
            )));
        };
        if let Content::Control(spec) = &content
            && let Some(mistake) = spec.mistake()
        {
            return Err(table.place.error(mistake));
        }
        Ok(Self {
            label,
            figure,
            color,
            tile,
            align,
            size,
            weight,
            is_optional,
            when,
            ..Self::plain(content)
        })
    }

    /// A cell that is only a template.
    pub fn read_text(field: &Field) -> Result<Self> {
        source(field).map_err(|_| field.wrong("a cell: text, or a table such as { bar = \"cpu\" }"))?;
        Ok(Self::plain(Content::Text(read_template(field)?)))
    }

    /// Those that decide what it shows.
    pub fn templates(&self) -> Vec<&Template> {
        let mut templates = match &self.content {
            Content::Text(text) | Content::Big(text) | Content::Qr(text) | Content::Icon(text) => vec![text],
            Content::Bar(graph) | Content::Gauge(graph) | Content::Graph(graph) => {
                graph.bounds.templates().chain([&graph.expression]).collect()
            }
            Content::Control(spec) => spec.templates(),
            Content::Image(_) | Content::Picture(_) | Content::List(_) | Content::Column(_) => Vec::new(),
        };
        templates.extend(self.label.iter().chain(&self.color));
        if let Figure::Given(figure) = &self.figure {
            templates.push(figure);
        }
        if let Some(Tile::Colored(color)) = &self.tile {
            templates.push(color);
        }
        templates
    }

    /// The expressions that decide whether it is there, and how often.
    pub fn conditions(&self) -> impl Iterator<Item = &Template> {
        let own = match &self.content {
            Content::Picture(picture) => Some(picture),
            _ => self.each().map(|each| &each.list),
        };
        self.when.iter().chain(own)
    }

    pub fn control(&self) -> Option<&Spec> {
        if let Content::Control(spec) = &self.content { Some(spec) } else { None }
    }

    /// Whether it is a number whose figure grows as `big` does.
    pub fn is_large_number(&self) -> bool {
        matches!(self.control(), Some(Spec { widget: Widget::Number { .. }, .. }))
            && self.size == Some(TextSize::Large)
    }

    pub fn each(&self) -> Option<&Each> {
        let (Content::List(group) | Content::Column(group)) = &self.content else { return None };
        group.each.as_ref()
    }

    /// Its picture's file, if it is an `image`.
    pub fn picture(&self) -> Option<&PictureFile> {
        if let Content::Image(file) = &self.content { Some(file) } else { None }
    }

    /// Its graph, if it is one that may need a history.
    pub fn graph(&self) -> Option<&Graph> {
        match &self.content {
            Content::Graph(graph) if !self.graphs_an_item => Some(graph),
            _ => None,
        }
    }
}
