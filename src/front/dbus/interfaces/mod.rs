//! Every interface, each in a file with its handlers. `member` says how to declare one.

mod canvas;
mod dialogs;
mod display;
mod layer;
mod manager;
mod simulator;
mod standard;

pub use canvas::CANVAS;
pub use display::DISPLAY;
pub use layer::LAYER;
pub use manager::MANAGER;
pub use simulator::SIMULATOR;
pub use standard::{INTROSPECTABLE, OBJECT_MANAGER, PEER, PROPERTIES};

use super::member::Catalogue;

pub const CATALOGUE: Catalogue = Catalogue(&[
    PEER,
    INTROSPECTABLE,
    PROPERTIES,
    OBJECT_MANAGER,
    MANAGER,
    CANVAS,
    DISPLAY,
    LAYER,
    SIMULATOR,
]);
