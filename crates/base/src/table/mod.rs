//! Reads settings key by key, so that a mistake can name its place and a leftover key is noticed.
//!
//! serde cannot do this: a value may come from any of several files, the valid keys depend on
//! earlier values, and an error must name the file that the value came from.

mod field;
pub mod files;
mod keys;
mod mistake;
mod nearest;
mod place;
mod position;

pub use field::{Field, parse_dimensions};
pub use keys::Table;
pub use mistake::{ConfigError, Kind, Result, Warning};
pub use nearest::nearest;
pub use place::{Place, Step};
pub use position::Position;
