//! Runs the pages of each display: what it shows with no program at all.
//!
//! Each display has a [`Pager`], whose thread runs the `engine`. That asks the playlist of `lcdd_pages` which
//! page is on top, has the `gatherer` fetch the values that it names, and has `drawing` put it on the scene.

mod drawing;
mod engine;
mod gatherer;
mod keys;
mod mailbox;
mod pager;
pub mod pictures;
mod recorder;

pub use engine::Showing;
pub use pager::Pager;
