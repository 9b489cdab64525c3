//! Random expressions, against the manual's table of rules written out plainly.

use std::cmp::Ordering;

use fastrand::Rng;
use lcdd_pages::Facts;
use serde_json::{Map, Value, json};

use crate::bench::{Live, facts, page, panel};

#[derive(Clone, Debug, PartialEq)]
enum Plain {
    Missing,
    Truth(bool),
    Whole(i128),
    Fraction(f64),
    Text(String),
}

use Plain::{Fraction, Missing, Text, Truth, Whole};

fn fraction(number: f64) -> Plain {
    if number.is_finite() { Fraction(number) } else { Missing }
}

impl Plain {
    fn number(&self) -> Plain {
        match self {
            Truth(truth) => Whole(i128::from(*truth)),
            Text(text) => match (text.trim().parse(), text.trim().parse()) {
                (Ok(whole), _) => Whole(whole),
                (_, Ok(number)) => fraction(number),
                _ => Missing,
            },
            other => other.clone(),
        }
    }

    fn real(&self) -> Option<f64> {
        match self.number() {
            Whole(whole) => Some(whole as f64),
            Fraction(number) => Some(number),
            _ => None,
        }
    }

    fn text(&self) -> Option<String> {
        Some(match self {
            Missing => return None,
            Truth(truth) => if *truth { "True" } else { "False" }.to_owned(),
            Whole(whole) => whole.to_string(),
            Fraction(number) => {
                let short: f64 = format!("{number:.11e}").parse().unwrap();
                let digits = (if number.abs() < 1e12 { short + 0.0 } else { *number }).to_string();
                if digits.contains('.') { digits } else { digits + ".0" }
            }
            Text(text) => text.clone(),
        })
    }

    /// Text that spells no number.
    fn word(&self) -> Option<&str> {
        if let (Text(text), None) = (self, self.real()) { Some(text) } else { None }
    }

    fn is_no_reading(&self) -> bool {
        matches!(self.word().map(str::to_lowercase).as_deref(), Some("unknown" | "unavailable" | "nan"))
    }

    fn is_true(&self) -> bool {
        self.real().map_or(self.word().is_some_and(|word| !word.is_empty()), |number| number != 0.0)
    }
}

fn arithmetic(operator: &str, left: &Plain, right: &Plain) -> Plain {
    let (Some(a), Some(b)) = (left.real(), right.real()) else { return Missing };
    let rest = if a % b != 0.0 && (a % b < 0.0) != (b < 0.0) { a % b + b } else { a % b };
    let result = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => return fraction(a / b),
        "//" => ((a - rest) / b).round(),
        _ => rest,
    };
    match (left.number(), right.number()) {
        (Whole(_), Whole(_)) if result.is_finite() => Whole(result as i128),
        _ => fraction(result),
    }
}

fn order(left: &Plain, right: &Plain) -> Option<Ordering> {
    match (left.word(), right.word()) {
        _ if left.is_no_reading() || right.is_no_reading() => None,
        (Some(a), Some(b)) => Some(a.cmp(b)),
        _ => left.real()?.partial_cmp(&right.real()?),
    }
}

fn compare(operator: &str, left: &Plain, right: &Plain) -> Plain {
    let is_equal = left.real() == right.real() && left.word() == right.word();
    match (operator, order(left, right)) {
        _ if *left == Missing || *right == Missing => Missing,
        ("==", _) => Truth(is_equal),
        ("!=", _) => Truth(!is_equal),
        (_, None) => Missing,
        ("<", Some(order)) => Truth(order.is_lt()),
        ("<=", Some(order)) => Truth(order.is_le()),
        (">", Some(order)) => Truth(order.is_gt()),
        (_, Some(order)) => Truth(order.is_ge()),
    }
}

fn clock(seconds: u64) -> String {
    let all = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    all.strip_prefix("0:0").or(all.strip_prefix("0:")).unwrap_or(&all).to_owned()
}

fn opposite(truth: Plain) -> Plain {
    if truth == Missing { Missing } else { Truth(!truth.is_true()) }
}

/// An expression, and what it is to give.
struct Case {
    source: String,
    result: Plain,
    /// Whether it is a word in quotes.
    is_written: bool,
}

struct Generator {
    random: Rng,
    values: Map<String, Value>,
}

impl Generator {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    /// A constant or a value.
    fn leaf(&mut self) -> Case {
        let all = json!([
            null,
            true,
            false,
            0,
            1,
            2,
            -3,
            10,
            75,
            0.0,
            0.5,
            -0.03,
            21.5,
            "0",
            "2",
            "9",
            "10",
            "07",
            " 5 ",
            "1.5",
            "-2.25",
            "2E1",
            "",
            "on",
            "off",
            "nan",
            "12:30",
            "unknown",
            "unavailable"
        ]);
        let json = self.pick(all.as_array().unwrap());
        let result = match &json {
            Value::Bool(truth) => Truth(*truth),
            Value::Number(number) => number.as_i128().map_or(Fraction(number.as_f64().unwrap()), Whole),
            Value::String(text) => Text(text.clone()),
            _ => Missing,
        };
        if self.random.bool() && !json.is_null() {
            return Case { source: format!("({json})"), is_written: result.word().is_some(), result };
        }
        let source = format!("v{}", self.values.len());
        self.values.insert(source.clone(), json);
        Case { source, result, is_written: false }
    }

    fn operator(&mut self, left: Case, right: Case) -> (String, Plain) {
        let operator = self.pick(&["+", "+", "-", "*", "*", "/", "//", "%", "~", "and", "or"]);
        let (a, b) = (&left.result, &right.result);
        let joined = a.text().zip(b.text()).map_or(Missing, |(a, b)| Text(a + &b));
        let repeated = |word: &Plain, count: &Plain| {
            count.real().map_or(Missing, |count| Text(word.text().unwrap().repeat((count as usize).min(200))))
        };
        let is_small = |count: &Plain| count.real().is_none_or(|count| count < 20.0);
        // A zero that decides is given as the number.
        let decisive =
            if !a.is_true() && a.word().is_none() && matches!(a, Text(_)) { a.number() } else { a.clone() };
        let result = match (operator, a, b) {
            ("~", ..) => joined,
            ("+", Text(_), Text(_)) if left.is_written || right.is_written => joined,
            ("+", ..) if a.is_no_reading() && b.is_no_reading() => Missing,
            ("+", ..) if a.word().is_some() && b.word().is_some() => joined,
            ("*", ..) if (left.is_written || right.is_written) && !(is_small(a) && is_small(b)) => {
                return (left.source, left.result);
            }
            ("*", ..) if left.is_written => repeated(a, b),
            ("*", ..) if right.is_written => repeated(b, a),
            ("and" | "or", ..) if a.is_true() == (operator == "or") => decisive,
            ("and" | "or", ..) => b.clone(),
            _ => arithmetic(operator, a, b),
        };
        (format!("{} {operator} {}", left.source, right.source), result)
    }

    fn comparison(&mut self, left: Case, right: Case) -> (String, Plain) {
        let comparisons = [("==", "eq"), ("!=", "ne"), ("<", "lt"), ("<=", "le"), (">", "gt"), (">=", "ge")];
        let (operator, test) = self.pick(&comparisons);
        let holds = compare(operator, &left.result, &right.result);
        let is_in = if right.result == Missing && left.result != Missing {
            Truth(false)
        } else {
            compare("==", &left.result, &right.result)
        };
        let (a, b) = (&left.source, &right.source);
        match self.random.u8(..8) {
            0 => (format!("{a} is {test}({b})"), holds),
            1 => (format!("{a} is not {test}({b})"), opposite(holds)),
            2 if right.result != Missing => {
                (format!("[{a}]|select('{test}', {b})|length"), Whole(holds.is_true().into()))
            }
            3 => {
                let (last, (second, _)) = (self.leaf(), self.pick(&comparisons));
                let result = match last.result {
                    Missing => Missing,
                    _ if holds.is_true() => compare(second, &right.result, &last.result),
                    _ => holds,
                };
                (format!("{a} {operator} {b} {second} {}", last.source), result)
            }
            4 => (format!("{a} in [{b}]"), is_in),
            5 => (format!("{a} not in [{b}]"), opposite(is_in)),
            _ => (format!("{a} {operator} {b}"), holds),
        }
    }

    fn list(&mut self, left: Case, right: Case) -> (String, Plain) {
        let (a, b) = (left.result, right.result);
        let small = |it: &Plain| it.word().map_or(it.clone(), |word| Text(word.to_lowercase()));
        let (filter, result) = match (self.random.u8(..3), order(&small(&a), &small(&b))) {
            (0, _) => ("sum", arithmetic("+", &a, &b)),
            (1, order) => ("min", order.map_or(Missing, |order| if order.is_gt() { b } else { a })),
            (_, order) => ("max", order.map_or(Missing, |order| if order.is_lt() { b } else { a })),
        };
        (format!("[{}, {}]|{filter}", left.source, right.source), result)
    }

    fn filter(&mut self, Case { source, result: it, .. }: Case) -> (String, Plain) {
        let of_number = |work: &dyn Fn(f64) -> Plain| it.real().map_or(Missing, work);
        let of_text = |work: &dyn Fn(String) -> Plain| it.text().map_or(Missing, work);
        let tenths = |number: f64| format!("{number:.1}").parse::<f64>().unwrap() + 0.0;
        let is_whole = matches!(it.number(), Whole(_));
        let (pattern, result) = self.pick(&[
            ("-_", arithmetic("-", &Whole(0), &it)),
            ("not _", Truth(!it.is_true())),
            ("'y' if _ else 'n'", Text(if it.is_true() { "y" } else { "n" }.into())),
            ("_|bool", Truth(it.is_true())),
            ("_|default(4)", if it == Missing { Whole(4) } else { it.clone() }),
            ("_|default(4, boolean=true)", if it.is_true() { it.clone() } else { Whole(4) }),
            ("_|float", of_number(&Fraction)),
            ("_|float(4)", it.real().map_or(Whole(4), Fraction)),
            ("_|int", of_number(&|number| Whole(number as i128))),
            ("_|abs", of_number(&|n| if is_whole { Whole(n.abs() as i128) } else { Fraction(n.abs()) })),
            (
                "_|round(precision=1)",
                of_number(&|n| if is_whole { it.number() } else { Fraction(tenths(n)) }),
            ),
            ("'%.1f'|format(_)", of_number(&|number| Text(format!("{:.1}", tenths(number))))),
            ("'%d'|format(_)", of_number(&|number| Text((number as i128).to_string()))),
            ("_ is even", of_number(&|number| Truth(number % 2.0 == 0.0))),
            (
                "_ is on",
                of_text(&|text| {
                    Truth(["on", "true"].contains(&&*text.to_lowercase()) || it.real() == Some(1.0))
                }),
            ),
            (
                "_ is not off",
                of_text(&|text| {
                    Truth(!["off", "false"].contains(&&*text.to_lowercase()) && it.real() != Some(0.0))
                }),
            ),
            ("_|float|abs|clock", of_number(&|number| Text(clock(number.abs() as u64)))),
            (
                "(_|float * 5)|int|fahrenheit",
                of_number(&|n| {
                    Text(format!("{}°F", (((n * 5.0).trunc() * 18.0 + 320.0) / 10.0).round() + 0.0))
                }),
            ),
            ("_|string|tojson", of_text(&|text| Text(Value::from(text).to_string()))),
            ("_ is number", Truth(it.real().is_some())),
            ("_ is defined", Truth(it != Missing)),
            ("'%s'|format(_)", of_text(&Text)),
            ("_|upper", of_text(&|text| Text(text.to_uppercase()))),
            ("_|string|length", of_text(&|text| Whole(text.len() as i128))),
            ("(_|string)[:2]", of_text(&|text| Text(text.chars().take(2).collect()))),
            ("_|replace(0, 'o')", of_text(&|text| Text(text.replace('0', "o")))),
            ("_ is startingwith(1)", of_text(&|text| Truth(text.starts_with('1')))),
        ]);
        (pattern.replace('_', &source), result)
    }

    fn case(&mut self, depth: usize) -> Case {
        if depth == 0 || self.random.u8(..4) == 0 {
            return self.leaf();
        }
        let (left, right) = (self.case(depth - 1), self.case(depth - 1));
        let (source, result) = match self.random.u8(..7) {
            0 | 1 => self.operator(left, right),
            2 | 3 => self.comparison(left, right),
            4 => self.list(left, right),
            _ => self.filter(left),
        };
        // What has passed through `or` no longer counts as written in the template.
        Case { source: format!("(gone or ({source}))"), result, is_written: false }
    }
}

#[test]
fn any_expression_keeps_the_rules() {
    let display = panel("HD44780", "40x2").config().clone();
    let rounds = std::env::var("LCDD_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let german = "de_DE".parse().unwrap();
    for seed in 0..rounds {
        let mut generator = Generator { random: Rng::with_seed(seed), values: Map::new() };
        let Case { source, result, .. } = generator.case(1 + seed as usize % 3);
        let values = Value::from(generator.values);
        let (context, facts) = (format!("seed {seed}: {source} with {values}"), facts(values));
        let (when, row) = (Value::from(source.as_str()), Value::from(format!("<{{{{ {source} }}}}>")));
        let page = page(&format!("when = {when}\nrows = [{row}]"));
        let mut live = Live::new(&page, &display);
        live.draw(&facts, 0, 0);
        let expected = format!("<{}>", result.text().unwrap_or("--".to_owned()));
        assert_eq!(live.row(0), format!("{expected:40.40}"), "{context}");
        assert_eq!(page.is_due(&facts), result.is_true(), "{context}");

        // A locale changes the mark that is shown, and nothing that is computed.
        let facts = Facts { locale: german, ..facts };
        let mut live = Live::new(&page, &display);
        live.draw(&facts, 0, 0);
        assert_eq!(live.row(0).replace(',', "."), format!("{expected:40.40}"), "in German, {context}");
        assert_eq!(page.is_due(&facts), result.is_true(), "in German, {context}");
    }
}
