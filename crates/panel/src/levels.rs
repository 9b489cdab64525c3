//! The `levels` key: how a panel's grays look.

use lcdd_base::table::{Result, Table};

/// Reads `N` rising sRGB values. They are evenly spaced unless given.
pub fn read<const N: usize>(table: &mut Table) -> Result<[u8; N]> {
    let even: [u8; N] = std::array::from_fn(|level| (255 * level / (N - 1)) as u8);
    let Some(field) = table.take("levels") else { return Ok(even) };
    let out_of_order = field.place.error(format!("the {N} levels must rise, as in {even:?}"));
    let levels: [u8; N] = field.array(|level| level.byte(0..=255))?;
    if levels.is_sorted_by(|darker, lighter| darker < lighter) { Ok(levels) } else { Err(out_of_order) }
}
