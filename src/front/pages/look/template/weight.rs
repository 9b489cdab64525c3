//! Charges for a list as if nothing in it were shared.
//!
//! Fuel alone pays for `[a, a]` by the slot, so a few dozen of those within each other would be free to make
//! and take terabytes to print.

use minijinja::machinery::Instruction;
use minijinja::value::ValueKind;
use minijinja::{Environment, Error, State, Value};

/// No template can spell this name.
const WEIGH: &str = "$weigh";
const BYTES_FOR_ONE_FUEL: usize = 64;

fn weigh(state: &State<'_, '_>, value: Value) -> Result<Value, Error> {
    let mut unweighed = Vec::from_iter(value.as_object().map(|_| value.clone()));
    while let Some(container) = unweighed.pop() {
        for item in container.try_iter().into_iter().flatten() {
            let member =
                (container.kind() == ValueKind::Map).then(|| container.get_item(&item).ok()).flatten();
            for part in std::iter::once(item).chain(member) {
                state.consume_fuel(1 + (part.as_str().map_or(0, str::len) / BYTES_FOR_ONE_FUEL) as u64)?;
                unweighed.extend(part.as_object().is_some().then_some(part));
            }
        }
    }
    Ok(value)
}

pub fn install(environment: &mut Environment<'_>) {
    environment.add_filter(WEIGH, weigh);
}

/// What has to follow `instruction`, if that may make a list or a map.
pub fn charge_for(instruction: &Instruction<'_>) -> Option<Instruction<'static>> {
    use Instruction as I;
    let builds = matches!(instruction, I::BuildList(_) | I::BuildTuple(_) | I::BuildMap(_) | I::Add | I::Mul);
    let calls = matches!(instruction, I::ApplyFilter(..) | I::CallFunction("dict", _));
    (builds || calls).then_some(I::ApplyFilter(WEIGH, Some(1), u8::MAX))
}
