//! What can be told of a template without running it: the values that it names, and its mistakes.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use lcdd_base::table::nearest;
use lcdd_base::text::printable;
use minijinja::machinery::{Instruction, Instructions};
use minijinja::{Environment, tests};

use super::operators::{DICT, RANGE};
use super::units;
use crate::facts::{Needs, Tick};
use crate::locale::Locale;

/// Jinja's own filters that are worth suggesting.
const USUAL: [&str; 13] = [
    "default", "round", "int", "float", "abs", "upper", "lower", "title", "replace", "join", "length",
    "format", "tojson",
];

/// How often a time in `format` changes.
fn tick_of(format: &str) -> Result<Tick, String> {
    let at = |second: i64| {
        let time = Timestamp::from_second(second)?.to_zoned_datetime(TimeZone::UTC);
        Locale::default().strftime(&time, format)
    };
    match (at(0), at(1)) {
        (Ok(first), Ok(second)) => Ok(if first == second { Tick::Minute } else { Tick::Second }),
        (Err(error), _) | (_, Err(error)) => Err(format!(
            "\"{}\" is not a strftime format: {}",
            printable(format),
            printable(&error.to_string())
        )),
    }
}

/// How often the result changes, if `rest` starts by formatting a time in a way that is known.
fn formatted(rest: &[&Instruction<'_>]) -> Result<Option<Tick>, String> {
    match rest {
        [Instruction::ApplyFilter("time" | "date", Some(1), _), ..] => Ok(Some(Tick::Minute)),
        [Instruction::LoadConst(format), Instruction::ApplyFilter("time" | "date", Some(2), _), ..] => {
            format.as_str().map(tick_of).transpose()
        }
        _ => Ok(None),
    }
}

fn unknown_filter(name: &str) -> String {
    let hint = nearest(name, units::NAMES.into_iter().chain(USUAL));
    format!(
        "unknown filter \"{}\"{} (there are {}, and Jinja's own)",
        printable(name),
        hint.map(|hint| format!("; did you mean \"{hint}\"?")).unwrap_or_default(),
        units::NAMES.join(", ")
    )
}

/// What `instructions` need, or why they cannot run.
pub fn needs(instructions: &Instructions<'_>, environment: &Environment<'_>) -> Result<Needs, String> {
    let all: Vec<&Instruction<'_>> = (0..).map_while(|at| instructions.get(at)).collect();
    let state = environment.empty_state();
    let mut needs = Needs::default();
    for (at, instruction) in all.iter().enumerate() {
        let tick = formatted(&all[at + 1..])?;
        if let [Instruction::Lookup(name), Instruction::GetAttr(member), ..] = all[at..] {
            needs.members.insert(format!("{name}.{member}"));
        }
        // `map` takes the name of a filter as a text.
        needs.tells_age |= match instruction {
            Instruction::ApplyFilter(name, ..) => *name == "ago",
            Instruction::LoadConst(constant) => constant.as_str() == Some("ago"),
            _ => false,
        };
        match **instruction {
            Instruction::Lookup("now") => needs.clock = needs.clock.max(tick.or(Some(Tick::Second))),
            Instruction::Lookup("loop") => {}
            Instruction::Lookup(name) => drop(needs.names.insert(name.to_owned())),
            Instruction::ApplyFilter(name, ..) if !tests::is_filter(&state, name) => {
                return Err(unknown_filter(name));
            }
            // Every test that is known has become a filter.
            Instruction::PerformTest(name, ..) => {
                return Err(format!("unknown test \"{}\"", printable(name)));
            }
            Instruction::CallFunction(name, _) if ![RANGE, DICT, "loop"].contains(&name) => {
                return Err(format!(
                    "unknown function \"{0}\"; a filter is written as value|{0}",
                    printable(name)
                ));
            }
            Instruction::CallMethod(name, _) if !["cycle", "changed"].contains(&name) => {
                return Err(format!("values have no method \"{}\"; use a filter", printable(name)));
            }
            _ => {}
        }
    }
    Ok(needs)
}
