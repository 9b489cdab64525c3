//! Jinja as it comes, which does the work once the rules have prepared the operands.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use minijinja::{Environment, Error, ErrorKind, Expression, State, Value};

use super::weight::FUEL;

static PLAIN: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_debug(false);
    environment.set_fuel(Some(FUEL));
    environment
});

/// minijinja offers its operators only as parts of expressions.
static OPERATORS: LazyLock<BTreeMap<&str, Expression<'static, 'static>>> = LazyLock::new(|| {
    let sources = [
        ("+", "a + b"),
        ("-", "a - b"),
        ("*", "a * b"),
        ("/", "a / b"),
        ("//", "a // b"),
        ("%", "a % b"),
        ("**", "a ** b"),
        ("[:]", "a[b:c:d]"),
    ];
    let compiled = |(name, source)| Some((name, PLAIN.compile_expression(source).ok()?));
    sources.into_iter().filter_map(compiled).collect()
});

/// Applies an operator. The caller charges for the result.
pub fn operator(name: &str, operands: &[Value]) -> Result<Value, Error> {
    let expression = OPERATORS.get(name).ok_or(ErrorKind::InvalidOperation)?;
    expression.eval(Value::from_pairs(["a", "b", "c", "d"].into_iter().zip(operands.iter().cloned())))
}

/// Applies a filter, at the cost of `state`.
pub fn filter(state: &State<'_, '_>, name: &str, operands: &[Value]) -> Result<Value, Error> {
    let mut plain = PLAIN.empty_state();
    let result = plain.apply_filter(name, operands);
    state.consume_fuel(plain.fuel_levels().map_or(0, |(consumed, _)| consumed))?;
    result
}

/// Applies a test.
pub fn test(name: &str, operands: &[Value]) -> Result<Value, Error> {
    PLAIN.empty_state().perform_test(name, operands).map(Value::from)
}
