//! Charges fuel for work that minijinja does not see.

use minijinja::value::ValueKind;
use minijinja::{Error, State, Value};

/// One pays for an instruction or for 64 bytes, so this bounds memory as well as time.
pub const FUEL: u64 = 20_000;
const BYTES_FOR_ONE_FUEL: usize = 64;

fn fuel_for_text(value: &Value) -> u64 {
    (value.as_str().map_or(0, str::len) / BYTES_FOR_ONE_FUEL) as u64
}

/// Charges for a list or an object as if nothing in it were shared.
///
/// Fuel alone pays for `[a, a]` by the slot, so a few dozen of those within each other would be free to make
/// and take terabytes to print.
pub fn charge_for_items(state: &State<'_, '_>, value: &Value) -> Result<(), Error> {
    let mut unweighed = Vec::from_iter(value.as_object().map(|_| value.clone()));
    while let Some(container) = unweighed.pop() {
        for item in container.try_iter().into_iter().flatten() {
            let member =
                (container.kind() == ValueKind::Map).then(|| container.get_item(&item).ok()).flatten();
            for part in std::iter::once(item).chain(member) {
                state.consume_fuel(1 + fuel_for_text(&part))?;
                unweighed.extend(part.as_object().is_some().then_some(part));
            }
        }
    }
    Ok(())
}

/// Charges for reading all of a value.
pub fn charge_for_reading(state: &State<'_, '_>, value: &Value) -> Result<(), Error> {
    state.consume_fuel(fuel_for_text(value))?;
    charge_for_items(state, value)
}

/// The items of a list, at minijinja's price of one fuel for two.
pub fn items(state: &State<'_, '_>, list: &Value) -> Result<Vec<Value>, Error> {
    let mut items = Vec::new();
    for item in list.try_iter()?.checked() {
        state.consume_fuel(items.len() as u64 % 2)?;
        items.push(item?);
    }
    Ok(items)
}
