//! Pages: what a display shows with no program at all.
//!
//! [`Values`] are shared by all displays. Each display has a [`Pager`], whose `engine` has a `gatherer` fetch
//! the values that are named, asks its `rota` which page is on top, and has [`look`] draw that on a layer.

pub mod builtin;
mod clock;
mod config;
mod engine;
mod gatherer;
pub mod look;
mod machine;
mod mailbox;
mod pager;
pub mod pictures;
pub mod pushed;
mod rota;
mod schedule;
pub mod sensor;
mod sleep;
mod values;
mod wheel;

pub use config::PagesConfig;
pub use engine::Showing;
pub use pager::Pager;
pub use schedule::Schedule;
pub use values::Values;
