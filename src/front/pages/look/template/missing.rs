//! A missing value shows as dashes, and whatever is worked out from one is missing too, and so false.
//!
//! In Jinja it would be less than any number, and an error in a sum. No setting changes that, so each
//! operator and filter gets a test of its operands in front of it. Text such as "unavailable" would be
//! more than any number, so where a number is wanted it is missing too.

use minijinja::machinery::Instruction;
use minijinja::value::ValueKind;
use minijinja::{Environment, Value};

use super::filters;

/// What a missing value shows as.
pub const DASHES: &str = "--";
/// Stands for the dashes in a template's output. It is a noncharacter, which no text has.
pub const GAP: char = '\u{fdd0}';

/// No template can spell these names.
const OPERANDS: &str = "$operands";
const NUMBERS: &str = "$numbers";
const NUMBERS_OR_TEXT: &str = "$numbers_or_text";
/// The filters and tests that are about missing values.
const AWARE: [&str; 6] = ["default", "d", "bool", "defined", "undefined", "none"];

/// `operands` in the order in which unpacking restores them, or nothing if one is missing.
fn operands(operands: Vec<Value>) -> Value {
    match operands.iter().any(Value::is_undefined) {
        true => Value::UNDEFINED,
        false => Value::from(operands.into_iter().rev().collect::<Vec<_>>()),
    }
}

/// `values` with text as the number that it spells, or else as `otherwise` has it. Texts among themselves stay.
fn with_numbers(mut values: Vec<Value>, otherwise: fn(&Value) -> Value) -> Value {
    if values.len() == 1 || values.iter().any(Value::is_number) {
        for value in &mut values {
            let Some(text) = value.as_str() else { continue };
            let whole = text.trim().parse::<i64>().ok().map(Value::from);
            *value =
                whole.or_else(|| filters::number(value).map(Value::from)).unwrap_or_else(|| otherwise(value));
        }
    }
    operands(values)
}

/// The filter that prepares the operands of `instruction`.
fn preparation(instruction: &Instruction<'_>) -> &'static str {
    use Instruction as I;
    match instruction {
        I::Neg | I::Add | I::Sub | I::Div | I::IntDiv | I::Rem | I::Pow => NUMBERS,
        I::Gt | I::Gte | I::Lt | I::Lte | I::ApplyFilter("round" | "abs", ..) => NUMBERS,
        // Text may be repeated, and is simply unequal to a number.
        I::Mul | I::Eq | I::Ne | I::CompareAndPreserve(_) => NUMBERS_OR_TEXT,
        _ => OPERANDS,
    }
}

/// Without the noise that scaling leaves in the last digits.
fn tidy(value: &Value) -> Option<Value> {
    let is_real = value.kind() == ValueKind::Number && !value.is_integer();
    let real = f64::try_from(value.clone()).ok().filter(|_| is_real)?;
    format!("{real:.11e}").parse::<f64>().ok().map(Value::from)
}

pub fn install(environment: &mut Environment<'_>) {
    environment.add_filter(OPERANDS, operands);
    environment.add_filter(NUMBERS, |values| with_numbers(values, |_| Value::UNDEFINED));
    environment.add_filter(NUMBERS_OR_TEXT, |values| with_numbers(values, Value::clone));
    environment.set_formatter(|output, state, value| match value.is_undefined() || value.is_none() {
        true => Ok(output.write_str(GAP.encode_utf8(&mut [0; 4]))?),
        false => minijinja::escape_formatter(output, state, tidy(value).as_ref().unwrap_or(value)),
    });
}

/// How many values `instruction` takes from the stack, if it needs all of them.
fn arity(instruction: &Instruction<'_>) -> Option<usize> {
    use Instruction as I;
    match instruction {
        I::Neg => Some(1),
        I::Add | I::Sub | I::Mul | I::Div | I::IntDiv | I::Rem | I::Pow | I::StringConcat => Some(2),
        I::Eq | I::Ne | I::Gt | I::Gte | I::Lt | I::Lte | I::In | I::CompareAndPreserve(_) => Some(2),
        I::Slice => Some(4),
        I::ApplyFilter(name, ..) | I::PerformTest(name, ..) if AWARE.contains(name) => None,
        I::ApplyFilter(_, count, _)
        | I::PerformTest(_, count, _)
        | I::CallMethod(_, count)
        | I::CallFunction(_, count) => count.map(usize::from).filter(|&count| count > 0),
        _ => None,
    }
}

/// What goes before `instruction`: it jumps to `otherwise` with one missing value if any operand is missing.
pub fn test_for(instruction: &Instruction<'_>, otherwise: u32) -> Option<[Instruction<'static>; 5]> {
    let count = arity(instruction)?;
    Some([
        Instruction::BuildList(Some(count)),
        Instruction::ApplyFilter(preparation(instruction), Some(1), u8::MAX),
        Instruction::DupTop,
        Instruction::JumpIfFalse(otherwise),
        Instruction::UnpackList(count),
    ])
}
