//! Adds tests and charges to a compiled template. They go after its end, so that none of its jumps has to change.

use minijinja::Value;
use minijinja::machinery::{Instruction, Instructions};

use super::{missing, weight};

/// Past every instruction, and so the end.
const END: u32 = u32::MAX - 1;

/// Appends `detour`, and returns where it starts.
fn append<'a>(instructions: &mut Instructions<'a>, detour: impl IntoIterator<Item = Instruction<'a>>) -> u32 {
    let places = detour.into_iter().map(|instruction| instructions.add(instruction));
    places.fold(END, u32::min)
}

pub fn add_all(instructions: &mut Instructions<'_>) {
    for at in 0..instructions.add(Instruction::Jump(END)) {
        let Some(instruction) = instructions.get(at).cloned() else { break };
        let onwards = Instruction::Jump(at + 1);
        // A link of a chain of comparisons leaves its right operand as well as its result.
        let if_missing = match instruction {
            Instruction::CompareAndPreserve(_) => {
                append(instructions, [Instruction::DupTop, onwards.clone()])
            }
            _ => at + 1,
        };
        let replacement =
            match (missing::test_for(&instruction, if_missing), weight::charge_for(&instruction)) {
                (None, None) => match instruction {
                    // This is the `else` that an inline `if` has left out.
                    Instruction::LoadConst(value) if value.is_undefined() => {
                        Instruction::LoadConst(Value::from(""))
                    }
                    _ => continue,
                },
                (test, charge) => {
                    let detour =
                        test.into_iter().flatten().chain([instruction]).chain(charge).chain([onwards]);
                    Instruction::Jump(append(instructions, detour))
                }
            };
        if let Some(place) = instructions.get_mut(at) {
            *place = replacement;
        }
    }
}
