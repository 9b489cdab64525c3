//! One folder for each family of controllers. Nothing else in the drivers names a family.

/// The `name` of each item of a constant array.
macro_rules! chip_names {
    ($chips:expr) => {{
        let mut names = [""; $chips.len()];
        let mut index = 0;
        while index < names.len() {
            names[index] = $chips[index].name;
            index += 1;
        }
        names
    }};
}

pub mod character;
pub mod color;
pub mod framebuffer;
pub mod gray;
pub mod page;
pub mod sbn1661;
pub mod st7586;
pub mod wintek;

use lcdd_base::table::{Result, Table};

use crate::family::Entry;

const FAMILIES: [&Entry; 8] = [
    &character::FAMILY,
    &page::FAMILY,
    &gray::FAMILY,
    &color::FAMILY,
    &sbn1661::FAMILY,
    &st7586::FAMILY,
    &wintek::FAMILY,
    &framebuffer::FAMILY,
];

/// Reads `chip`. Returns its family, and its position among that family's chips.
pub(super) fn read(table: &mut Table) -> Result<(&'static Entry, usize)> {
    let valid = format!("one of {}", FAMILIES.map(|family| family.chips.join(", ")).join(", "));
    let field = table.require("chip", format!("`based_on` with another module, or `chip` with {valid}"))?;
    let name = field.text()?;
    let position = |family: &'static Entry| {
        family.chips.iter().position(|chip| chip.eq_ignore_ascii_case(&name)).map(|chip| (family, chip))
    };
    FAMILIES.into_iter().find_map(position).ok_or_else(|| field.wrong(valid))
}
