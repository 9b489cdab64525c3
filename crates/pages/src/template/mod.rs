//! Templates and expressions in Jinja's syntax, within limits.
//!
//! Jinja would take a missing value to be less than any number, and `unavailable` to be more. So `rules` says
//! what each is worth. `filters`, `predicates` and `operators` are tables of what each function wants, by which
//! `function` converts the operands of every call. `rewrite` turns a template's operators into such calls.

mod context;
mod filters;
mod function;
mod inspect;
mod jinja;
mod json;
mod lists;
mod operators;
mod point;
mod predicates;
mod printf;
mod results;
mod rewrite;
mod rules;
mod scope;
mod surroundings;
mod times;
mod units;
mod weight;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use lcdd_base::text::{printable, showable};
use minijinja::machinery::{self, CodeGenerator, Instructions};
use minijinja::{AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior, Value};

use crate::facts::Needs;
use rewrite::Rewriter;

pub use results::Samples;
pub use rules::DASHES;
pub use scope::{Scope, Variables};

/// In bytes. It also bounds how deeply a template nests.
const LONGEST_SOURCE: usize = 1024;
/// In bytes. More is an error.
const LONGEST_OUTPUT: usize = 16 << 10;
/// In characters. The rest is left out.
const LONGEST_SHOWN: usize = 500;
const DEEPEST_LOOPS: usize = 16;

static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::empty();
    environment.set_debug(false);
    environment.set_fuel(Some(weight::FUEL));
    environment.set_recursion_limit(DEEPEST_LOOPS);
    environment.set_undefined_behavior(UndefinedBehavior::Chainable);
    environment.set_formatter(|output, state, value| match value.is_number() || rules::is_missing(value) {
        true => {
            let text = point::shown(state, value);
            minijinja::escape_formatter(output, state, &text)
        }
        false => minijinja::escape_formatter(output, state, value),
    });
    operators::install(&mut environment);
    predicates::install(&mut environment);
    filters::install(&mut environment);
    environment
});

#[derive(Clone, Copy, Debug, PartialEq)]
enum Syntax {
    Template,
    Expression,
    /// Text that is shown as it is.
    Plain,
}

/// Source that is known to compile. It is compiled again for each run, which takes microseconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    pub source: String,
    pub needs: Needs,
    syntax: Syntax,
}

/// What a template gave.
#[derive(Debug, Default)]
pub struct Rendered {
    /// One line of characters that can be shown.
    pub text: String,
    /// Whether dashes stand for a missing value in it.
    pub has_gaps: bool,
}

/// With the rules in place of Jinja's operators.
fn compile(source: &str, syntax: Syntax) -> Result<Instructions<'_>, Error> {
    let mut generator = CodeGenerator::new("", source);
    let mut rewriter = Rewriter::new(source);
    match syntax {
        Syntax::Template | Syntax::Plain => {
            generator.compile_stmt(&rewriter.statement(&machinery::parse(source, "", Default::default())?));
        }
        Syntax::Expression => generator.compile_expr(&rewriter.expression(&machinery::parse_expr(source)?)),
    }
    Ok(generator.finish().0)
}

fn cause(error: Error) -> String {
    match (error.kind(), error.detail()) {
        (ErrorKind::OutOfFuel, _) => "template runs too long".to_owned(),
        (_, Some(detail)) => printable(detail),
        (kind, None) => kind.to_string(),
    }
}

impl Template {
    fn new(source: &str, syntax: Syntax) -> Result<Self, String> {
        if source.len() > LONGEST_SOURCE {
            return Err(format!("it is {} bytes long, and the limit is {LONGEST_SOURCE}", source.len()));
        }
        let instructions =
            compile(source, syntax).map_err(|error| format!("bad syntax: {}", cause(error)))?;
        Ok(Self { source: source.to_owned(), needs: inspect::needs(&instructions, &ENVIRONMENT)?, syntax })
    }

    /// Text with `{{ }}` and `{% %}`. The error is the cause.
    pub fn text(source: &str) -> Result<Self, String> {
        Self::new(source, Syntax::Template)
    }

    /// What may stand between `{{` and `}}`.
    pub fn expression(source: &str) -> Result<Self, String> {
        if source.trim_start().starts_with("{{") {
            return Err("this is an expression; leave out the {{ and }}".to_owned());
        }
        Self::new(source.trim(), Syntax::Expression)
    }

    /// Text that is never run, whatever braces it has.
    pub fn plain(text: &str) -> Self {
        Self { source: text.to_owned(), needs: Needs::default(), syntax: Syntax::Plain }
    }

    /// The expression that is only the value `name`, which must be a valid one.
    pub fn of_value(name: &str) -> Self {
        let needs = Needs { names: [name.to_owned()].into(), ..Needs::default() };
        Self { source: name.to_owned(), needs, syntax: Syntax::Expression }
    }

    /// Whether it is plain text.
    pub fn is_constant(&self) -> bool {
        self.syntax == Syntax::Plain || self.syntax == Syntax::Template && !self.source.contains('{')
    }

    fn run(&self, scope: Scope<'_>, output: &mut String) -> Result<Value, String> {
        let instructions = compile(&self.source, self.syntax).map_err(cause)?;
        let blocks = BTreeMap::new();
        let mut output = machinery::make_string_output(output);
        let context = context::context(&self.needs, scope);
        let outcome =
            machinery::eval(&ENVIRONMENT, &instructions, context, &blocks, &mut output, AutoEscape::None);
        outcome.map(|(value, _)| value.unwrap_or_default()).map_err(cause)
    }

    /// The text of a template, for a person to read.
    pub fn render<'a>(&self, scope: impl Into<Scope<'a>>) -> Result<Rendered, String> {
        let scope = scope.into();
        self.render_with(scope, scope.facts.locale.decimal_mark())
    }

    /// The same for a program, as in a QR code or a colour: figures have a point in any locale.
    pub fn render_for_programs<'a>(&self, scope: impl Into<Scope<'a>>) -> Result<Rendered, String> {
        self.render_with(scope.into(), ".")
    }

    fn render_with(&self, scope: Scope<'_>, decimal_mark: &str) -> Result<Rendered, String> {
        if self.is_constant() {
            return Ok(Rendered { text: showable(&self.source), has_gaps: false });
        }
        let mut text = String::new();
        self.run(scope, &mut text)?;
        if text.len() > LONGEST_OUTPUT {
            return Err("text is too long".to_owned());
        }
        if let Some((end, _)) = text.char_indices().nth(LONGEST_SHOWN) {
            text.replace_range(end.., "…");
        }
        let has_gaps = text.contains(rules::GAP);
        if !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            text = text.replace(rules::GAP, DASHES).replace(rules::POINT, decimal_mark);
            text = showable(text.trim_end_matches(['\n', '\r']));
        }
        Ok(Rendered { text, has_gaps })
    }

    /// Whether an expression is true. One that fails is not.
    pub fn is_true<'a>(&self, scope: impl Into<Scope<'a>>) -> bool {
        self.run(scope.into(), &mut String::new()).is_ok_and(|value| rules::is_true(&value))
    }

    /// The value of an expression, unless it is missing or no number.
    pub fn number<'a>(&self, scope: impl Into<Scope<'a>>) -> Result<Option<f64>, String> {
        self.run(scope.into(), &mut String::new()).map(|value| rules::quantity(&value))
    }
}
