//! What a bar, a gauge or a graph shows: an expression, within a range.

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};

use crate::bounds::{Bound, Bounds};
use crate::facts::{Facts, Needs};
use crate::keys::read_expression;
use crate::span::Span;
use crate::template::Template;

keywords! {
    /// How a graph draws its samples.
    pub enum GraphStyle {
        /// Joined.
        Line = "line",
        /// Each by itself.
        Bars = "bars",
    }
}

/// An expression, and the range in which it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub(super) expression: Template,
    pub(super) bounds: Bounds,
    pub(super) style: GraphStyle,
    span: Option<Span>,
    key: String,
}

fn read_span(field: &Field) -> Result<Span> {
    field.text()?.parse().map_err(|cause: String| field.place.error(cause))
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

    /// From 0 to 100.
    pub(super) fn percentage(expression: Template) -> Self {
        let key = expression.source.clone();
        let bounds = Bounds { min: Bound::Fixed(0.0), max: Bound::Fixed(100.0) };
        Self { expression, bounds, style: GraphStyle::Line, span: None, key }
    }

    /// For a bar or a gauge.
    pub(super) fn read(expression: &Field, table: &mut Table) -> Result<Self> {
        let graph = Self::percentage(read_expression(expression)?);
        Ok(Self { bounds: Bounds::read(table)?, ..graph })
    }

    /// With the keys that only a graph has.
    pub(super) fn read_with_past(expression: &Field, table: &mut Table) -> Result<Self> {
        let mut graph = Self::read(expression, table)?;
        graph.style = table.optional("style", Field::keyword)?.unwrap_or(GraphStyle::Line);
        graph.span = table.optional("span", read_span)?;
        if let Some(span) = graph.span {
            // No expression holds an `@` outside quotes, so this is not the key of another.
            graph.key += &format!(" @{span}");
        }
        Ok(graph)
    }
}
