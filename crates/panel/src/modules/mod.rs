//! Module files. Each is a set of defaults for a display's table.

mod catalogue;
mod defaults;
mod hints;
mod part_number;

pub use catalogue::{Catalogue, Module, is_built_in};
pub use defaults::Lineage;
pub use hints::{Cure, Hints};
