//! Copies a syntax tree, with each operator and test turned into a filter that keeps the rules.
//!
//! So `a + 1 > b` becomes `a|+(1)|>(b)`. minijinja has no setting for its operators, and never works out a
//! filter while it compiles, so constants take the same path as values.

use std::collections::BTreeSet;

use minijinja::Value;
use minijinja::machinery::Span;
use minijinja::machinery::ast::{self, BinOpKind, CallArg, CompareOpKind, Expr, Spanned, Stmt, UnaryOpKind};

use super::operators::{
    CHAIN, CONDITION, DICT, IN, ITEM, ITERABLE, JOIN, NEGATE, NOT_IN, OPPOSITE, RANGE, REPEAT, SLICE, TRUTH,
    WEIGH,
};
use super::predicates::{self, IS};
use super::rules;

/// No message tells a place in a template, so the copy has none.
fn node<T>(content: T) -> Spanned<T> {
    Spanned::new(content, Span::default())
}

fn constant<'a>(value: impl Into<Value>) -> Expr<'a> {
    Expr::Const(node(ast::Const { value: value.into() }))
}

fn filter<'a>(name: &'a str, input: Expr<'a>, others: Vec<Expr<'a>>) -> Expr<'a> {
    let args = others.into_iter().map(CallArg::Pos).collect();
    Expr::Filter(node(ast::Filter { name, expr: Some(input), args }))
}

fn comparison(kind: CompareOpKind) -> &'static str {
    match kind {
        CompareOpKind::Eq => "==",
        CompareOpKind::Ne => "!=",
        CompareOpKind::Lt => "<",
        CompareOpKind::Lte => "<=",
        CompareOpKind::Gt => ">",
        CompareOpKind::Gte => ">=",
        CompareOpKind::In => IN,
        CompareOpKind::NotIn => NOT_IN,
    }
}

/// Whether it is written text with a field in it, such as `'%.1f'`.
fn is_format(expression: &Expr<'_>) -> bool {
    matches!(expression, Expr::Const(it) if it.value.as_str().is_some_and(|text| text.contains('%')))
}

pub struct Rewriter<'a> {
    source: &'a str,
    /// The variables that have been set to written text.
    written: BTreeSet<&'a str>,
}

impl<'a> Rewriter<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, written: BTreeSet::new() }
    }

    /// Whether it gives text that the template's author wrote, and so is no sensor's word for a failure.
    fn is_written_text(&self, expression: &Expr<'a>) -> bool {
        match expression {
            Expr::Const(it) => it.value.as_str().is_some() && rules::number(&it.value).is_none(),
            Expr::Var(it) => self.written.contains(it.id),
            Expr::BinOp(it) => {
                matches!(it.op, BinOpKind::Add | BinOpKind::Mul | BinOpKind::Rem | BinOpKind::Concat)
                    && (self.is_written_text(&it.right) || self.is_written_text(&it.left))
            }
            Expr::IfExpr(it) => {
                self.is_written_text(&it.true_expr)
                    && it.false_expr.as_ref().is_none_or(|other| self.is_written_text(other))
            }
            Expr::Filter(it) => it.expr.as_ref().is_some_and(|input| self.is_written_text(input)),
            Expr::GetItem(it) => self.is_written_text(&it.expr),
            Expr::Slice(it) => self.is_written_text(&it.expr),
            Expr::List(it) => !it.items.is_empty() && it.items.iter().all(|item| self.is_written_text(item)),
            _ => false,
        }
    }

    /// Whether the `not` of `operand` stands within it, as in `a not in b` and `a is not odd`.
    ///
    /// Those are comparisons, and false if `a` is missing. The parser gives them the tree of `not (a in b)`.
    fn is_negated_within(&self, operand: &Expr<'a>) -> bool {
        let after = |left: &Expr<'a>| {
            let rest = self.source.get(left.span().end_offset as usize..).unwrap_or_default();
            rest.trim_start_matches(|each: char| each == ')' || each.is_whitespace())
        };
        match operand {
            Expr::BinOp(it) => matches!(it.op, BinOpKind::In) && after(&it.left).starts_with("not"),
            Expr::Test(it) => after(&it.expr).trim_start_matches("is").trim_start().starts_with("not"),
            _ => false,
        }
    }

    fn unary(&self, it: &ast::UnaryOp<'a>) -> Expr<'a> {
        let operand = self.expression(&it.expr);
        match it.op {
            UnaryOpKind::Neg => filter(NEGATE, operand, Vec::new()),
            UnaryOpKind::Not if self.is_negated_within(&it.expr) => filter(OPPOSITE, operand, Vec::new()),
            UnaryOpKind::Not => filter(OPPOSITE, filter(TRUTH, operand, Vec::new()), Vec::new()),
        }
    }

    fn binary(&self, it: &ast::BinOp<'a>) -> Expr<'a> {
        let (left, right) = (self.expression(&it.left), self.expression(&it.right));
        let name = match it.op {
            BinOpKind::ScAnd | BinOpKind::ScOr => {
                let left = filter(CONDITION, left, Vec::new());
                return Expr::BinOp(node(ast::BinOp { op: it.op, left, right }));
            }
            BinOpKind::Add if self.is_written_text(&it.right) || self.is_written_text(&it.left) => JOIN,
            BinOpKind::Mul if self.is_written_text(&it.left) => REPEAT,
            BinOpKind::Mul if self.is_written_text(&it.right) => return filter(REPEAT, right, vec![left]),
            BinOpKind::Rem if is_format(&it.left) => {
                let values =
                    if let Expr::Tuple(tuple) = &it.right { self.each(&tuple.items) } else { vec![right] };
                return filter("format", left, values);
            }
            BinOpKind::Add => "+",
            BinOpKind::Sub => "-",
            BinOpKind::Mul => "*",
            BinOpKind::Div => "/",
            BinOpKind::FloorDiv => "//",
            BinOpKind::Rem => "%",
            BinOpKind::Pow => "**",
            BinOpKind::Concat => "~",
            BinOpKind::Eq => "==",
            BinOpKind::Ne => "!=",
            BinOpKind::Lt => "<",
            BinOpKind::Lte => "<=",
            BinOpKind::Gt => ">",
            BinOpKind::Gte => ">=",
            BinOpKind::In => IN,
        };
        filter(name, left, vec![right])
    }

    fn chain(&self, it: &ast::Compare<'a>) -> Expr<'a> {
        let links =
            it.ops.iter().flat_map(|link| [constant(comparison(link.op)), self.expression(&link.expr)]);
        filter(CHAIN, self.expression(&it.expr), links.collect())
    }

    fn condition(&self, expression: &Expr<'a>) -> Expr<'a> {
        filter(TRUTH, self.expression(expression), Vec::new())
    }

    /// One with no `else` gives an empty text, and not dashes.
    fn choice(&self, it: &ast::IfExpr<'a>) -> Expr<'a> {
        Expr::IfExpr(node(ast::IfExpr {
            test_expr: self.condition(&it.test_expr),
            true_expr: self.expression(&it.true_expr),
            false_expr: Some(self.optional(&it.false_expr).unwrap_or_else(|| constant(""))),
        }))
    }

    /// A bound of a slice or a range. It loses its fraction, as the count in `'#' * n` does.
    fn bound(&self, bound: &Expr<'a>) -> Expr<'a> {
        match bound {
            Expr::Const(it) if it.value.is_none() => constant(()),
            _ => filter("int", self.expression(bound), Vec::new()),
        }
    }

    fn slice(&self, it: &ast::Slice<'a>) -> Expr<'a> {
        let bounds = [&it.start, &it.stop, &it.step]
            .map(|bound| bound.as_ref().map_or_else(|| constant(()), |bound| self.bound(bound)));
        filter(SLICE, self.expression(&it.expr), bounds.into())
    }

    fn arguments(&self, arguments: &[CallArg<'a>]) -> Vec<CallArg<'a>> {
        let copy = |argument: &CallArg<'a>| match argument {
            CallArg::Pos(it) => CallArg::Pos(self.expression(it)),
            CallArg::Kwarg(name, it) => CallArg::Kwarg(name, self.expression(it)),
            CallArg::PosSplat(it) => CallArg::PosSplat(self.expression(it)),
            CallArg::KwargSplat(it) => CallArg::KwargSplat(self.expression(it)),
        };
        arguments.iter().map(copy).collect()
    }

    fn filtered(&self, it: &ast::Filter<'a>) -> Expr<'a> {
        Expr::Filter(node(ast::Filter {
            name: it.name,
            expr: self.optional(&it.expr),
            args: self.arguments(&it.args),
        }))
    }

    /// One that is unknown stays a test, for `inspect` to report.
    fn test(&self, it: &ast::Test<'a>) -> Expr<'a> {
        let (expr, mut args) = (self.expression(&it.expr), self.arguments(&it.args));
        if predicates::named(it.name).is_none() {
            return Expr::Test(node(ast::Test { name: it.name, expr, args }));
        }
        args.insert(0, CallArg::Pos(constant(it.name)));
        Expr::Filter(node(ast::Filter { name: IS, expr: Some(expr), args }))
    }

    /// Functions get names of their own, so that a value may be called `range`.
    fn call(&self, it: &ast::Call<'a>) -> Spanned<ast::Call<'a>> {
        let mut args = self.arguments(&it.args);
        let expr = match &it.expr {
            Expr::Var(function) if function.id == "range" => {
                for (copy, argument) in args.iter_mut().zip(&it.args) {
                    if let CallArg::Pos(bound) = argument {
                        *copy = CallArg::Pos(self.bound(bound));
                    }
                }
                Expr::Var(node(ast::Var { id: RANGE }))
            }
            Expr::Var(function) if function.id == "dict" => Expr::Var(node(ast::Var { id: DICT })),
            other => self.expression(other),
        };
        node(ast::Call { expr, args })
    }

    fn optional(&self, expression: &Option<Expr<'a>>) -> Option<Expr<'a>> {
        expression.as_ref().map(|it| self.expression(it))
    }

    fn each(&self, expressions: &[Expr<'a>]) -> Vec<Expr<'a>> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    pub fn expression(&self, expression: &Expr<'a>) -> Expr<'a> {
        let weighed = |it: Expr<'a>| if it.as_const().is_some() { it } else { filter(WEIGH, it, Vec::new()) };
        match expression {
            Expr::Var(it) => Expr::Var(node(ast::Var { id: it.id })),
            Expr::Const(it) => constant(&it.value),
            Expr::UnaryOp(it) => self.unary(it),
            Expr::BinOp(it) => self.binary(it),
            Expr::Compare(it) => self.chain(it),
            Expr::IfExpr(it) => self.choice(it),
            Expr::Slice(it) => self.slice(it),
            Expr::Filter(it) => self.filtered(it),
            Expr::Test(it) => self.test(it),
            Expr::GetAttr(it) => {
                Expr::GetAttr(node(ast::GetAttr { expr: self.expression(&it.expr), name: it.name }))
            }
            Expr::GetItem(it) => {
                filter(ITEM, self.expression(&it.expr), vec![self.expression(&it.subscript_expr)])
            }
            Expr::Call(it) if matches!(it.identify_call(), ast::CallType::Function("dict")) => {
                weighed(Expr::Call(self.call(it)))
            }
            Expr::Call(it) => Expr::Call(self.call(it)),
            Expr::List(it) => weighed(Expr::List(node(ast::List { items: self.each(&it.items) }))),
            Expr::Tuple(it) => weighed(Expr::Tuple(node(ast::Tuple { items: self.each(&it.items) }))),
            Expr::Map(it) => weighed(Expr::Map(node(ast::Map {
                keys: self.each(&it.keys),
                values: self.each(&it.values),
            }))),
        }
    }

    /// What is assigned to, which from here on holds written text or does not.
    fn target(&mut self, target: &Expr<'a>, is_written_text: bool) -> Expr<'a> {
        match target {
            Expr::List(it) => {
                let items = it.items.iter().map(|item| self.target(item, false)).collect();
                return Expr::List(node(ast::List { items }));
            }
            Expr::Var(it) if is_written_text => self.written.insert(it.id),
            Expr::Var(it) => self.written.remove(it.id),
            _ => false,
        };
        self.expression(target)
    }

    /// The target and the value.
    fn assignment(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> (Expr<'a>, Expr<'a>) {
        let (is_written_text, value) = (self.is_written_text(value), self.expression(value));
        (self.target(target, is_written_text), value)
    }

    fn body(&mut self, statements: &[Stmt<'a>]) -> Vec<Stmt<'a>> {
        statements.iter().map(|it| self.statement(it)).collect()
    }

    pub fn statement(&mut self, statement: &Stmt<'a>) -> Stmt<'a> {
        match statement {
            Stmt::Template(it) => Stmt::Template(node(ast::Template { children: self.body(&it.children) })),
            Stmt::EmitRaw(it) => Stmt::EmitRaw(node(ast::EmitRaw { raw: it.raw })),
            Stmt::EmitExpr(it) => Stmt::EmitExpr(node(ast::EmitExpr { expr: self.expression(&it.expr) })),
            Stmt::IfCond(it) => Stmt::IfCond(node(ast::IfCond {
                expr: self.condition(&it.expr),
                true_body: self.body(&it.true_body),
                false_body: self.body(&it.false_body),
            })),
            Stmt::ForLoop(it) => {
                let (target, iter) = self.assignment(&it.target, &it.iter);
                Stmt::ForLoop(node(ast::ForLoop {
                    target,
                    iter: filter(ITERABLE, iter, Vec::new()),
                    filter_expr: it.filter_expr.as_ref().map(|condition| self.condition(condition)),
                    recursive: it.recursive,
                    body: self.body(&it.body),
                    else_body: self.body(&it.else_body),
                }))
            }
            Stmt::Set(it) => {
                let (target, expr) = self.assignment(&it.target, &it.expr);
                Stmt::Set(node(ast::Set { target, expr }))
            }
            Stmt::WithBlock(it) => Stmt::WithBlock(node(ast::WithBlock {
                assignments: it
                    .assignments
                    .iter()
                    .map(|(target, value)| self.assignment(target, value))
                    .collect(),
                body: self.body(&it.body),
            })),
            Stmt::SetBlock(it) => Stmt::SetBlock(node(ast::SetBlock {
                body: self.body(&it.body),
                filter: self.optional(&it.filter),
                target: self.target(&it.target, it.body.iter().any(|part| matches!(part, Stmt::EmitRaw(_)))),
            })),
            Stmt::FilterBlock(it) => Stmt::FilterBlock(node(ast::FilterBlock {
                filter: self.expression(&it.filter),
                filter_span: it.filter_span,
                body: self.body(&it.body),
            })),
            Stmt::AutoEscape(it) => Stmt::AutoEscape(node(ast::AutoEscape {
                enabled: self.expression(&it.enabled),
                body: self.body(&it.body),
            })),
            Stmt::Do(it) => Stmt::Do(node(ast::Do { call: self.call(&it.call) })),
        }
    }
}
