//! A filter, a test or an operator: what it wants of its operands, and the one way in which all are called.

use minijinja::value::{Kwargs, Rest, ValueOrKwargs, from_args};
use minijinja::{Error, ErrorKind, State, Value};

use super::rules::{self, MISSING, Want};
use super::{jinja, point, weight};

pub type Outcome = Result<Value, Error>;

#[derive(Clone, Copy)]
pub struct Parameter {
    name: &'static str,
    want: Want,
    is_required: bool,
}

pub const fn required(name: &'static str, want: Want) -> Parameter {
    Parameter { name, want, is_required: true }
}

/// One that is `none` if it is left out.
pub const fn optional(name: &'static str, want: Want) -> Parameter {
    Parameter { name, want, is_required: false }
}

/// What does the work.
#[derive(Clone, Copy)]
pub enum Body {
    /// Jinja's filter of the same name.
    JinjaFilter,
    /// Jinja's test of the same name.
    JinjaTest,
    /// It gets the input, and then one operand for each parameter.
    Own(fn(&mut State<'_, '_>, &[Value]) -> Outcome),
    /// It gets the input, the other operands and the keywords as they were written.
    Variadic(fn(&mut State<'_, '_>, &Value, &[Value], &Kwargs) -> Outcome),
}

pub struct Function {
    /// The first is used in messages.
    pub names: &'static [&'static str],
    input: Want,
    parameters: &'static [Parameter],
    body: Body,
}

pub const fn function(
    names: &'static [&'static str],
    input: Want,
    parameters: &'static [Parameter],
    body: Body,
) -> Function {
    Function { names, input, parameters, body }
}

pub fn mistake(cause: String) -> Error {
    Error::new(ErrorKind::InvalidOperation, cause)
}

fn convert(state: &State<'_, '_>, want: Want, value: &Value) -> Result<Option<Value>, Error> {
    if matches!(want, Want::Text | Want::Shown | Want::Searched) {
        // A list is about to be written out.
        weight::charge_for_items(state, value)?;
    }
    let converted = want.convert(value);
    if value.is_number() && matches!(want, Want::Shown | Want::Searched | Want::ListOrText) {
        return Ok(converted.map(|_| point::shown(state, value)));
    }
    Ok(converted)
}

impl Function {
    /// Says what it takes.
    fn usage(&self) -> Error {
        let describe = |parameter: &Parameter| match parameter.want {
            Want::Setting => format!("{} (a whole number)", parameter.name),
            _ => parameter.name.to_owned(),
        };
        let parameters: Vec<String> = self.parameters.iter().map(describe).collect();
        let parameters = if parameters.is_empty() { "nothing".to_owned() } else { parameters.join(", ") };
        mistake(format!("{} takes {parameters}", self.names[0]))
    }

    /// One converted operand for each parameter, given by its place or by its name. None if one is missing.
    fn bind(
        &self,
        state: &State<'_, '_>,
        by_place: &[Value],
        by_name: &Kwargs,
    ) -> Result<Option<Vec<Value>>, Error> {
        let unfilled = self.parameters.get(by_place.len()..).ok_or_else(|| self.usage())?;
        if by_name.args().any(|name| unfilled.iter().all(|parameter| parameter.name != name)) {
            return Err(self.usage());
        }
        let mut operands = Vec::new();
        for (place, parameter) in self.parameters.iter().enumerate() {
            let given = match by_place.get(place) {
                Some(value) => value.clone(),
                None if by_name.has(parameter.name) => by_name.peek(parameter.name)?,
                None if parameter.is_required => return Err(self.usage()),
                None => Value::from(()),
            };
            let is_left_out = given.is_none() && !parameter.is_required;
            let is_setting = parameter.want == Want::Setting;
            match convert(state, parameter.want, &given)? {
                _ if is_left_out => operands.push(given),
                Some(operand) if !is_setting || operand.as_i64().is_some() => operands.push(operand),
                _ if is_setting && !rules::is_no_reading(&given) => return Err(self.usage()),
                _ => return Ok(None),
            }
        }
        Ok(Some(operands))
    }

    fn run(&self, state: &mut State<'_, '_>, given: &[Value]) -> Outcome {
        let (by_place, by_name): (&[Value], Kwargs) = from_args(given)?;
        let (input, by_place) = by_place.split_first().ok_or_else(|| self.usage())?;
        let input = convert(state, self.input, input)?;
        let others = match self.body {
            Body::Variadic(_) => (!by_place.iter().any(Value::is_undefined)).then(|| by_place.to_vec()),
            _ => self.bind(state, by_place, &by_name)?,
        };
        let (Some(input), Some(mut operands)) = (input, others) else { return Ok(MISSING) };
        let has_a_point = |operand: &Value| operand.as_str().is_some_and(|text| text.contains('.'));
        let is_searched_for_a_point =
            self.input == Want::Searched && operands.first().is_some_and(has_a_point);
        operands.insert(0, if is_searched_for_a_point { rules::plain(&input) } else { input });
        match self.body {
            Body::JinjaFilter => jinja::filter(state, self.names[0], &operands),
            Body::JinjaTest => jinja::test(self.names[0], &operands),
            Body::Own(body) => body(state, &operands),
            Body::Variadic(body) => body(state, &operands[0], &operands[1..], &by_name),
        }
    }

    /// Calls it on the first of `given`.
    pub fn call(&self, state: &mut State<'_, '_>, given: &[Value]) -> Outcome {
        let result = self.run(state, given)?;
        weight::charge_for_items(state, &result)?;
        Ok(rules::settled(result))
    }

    /// In the form that an environment takes.
    pub fn callable(&'static self) -> impl Fn(&mut State<'_, '_>, Rest<ValueOrKwargs>) -> Outcome {
        |state: &mut State<'_, '_>, given: Rest<ValueOrKwargs>| self.call(state, &given.into_values())
    }
}
