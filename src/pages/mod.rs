//! Runs the pages of each display: what it shows with no program at all.
//!
//! Each display has a [`Pager`], whose thread runs the `engine`. That asks the playlist of `lcdd_pages` which
//! page is on top, has the `gatherer` fetch the values that it names, and has `drawing` put it on the scene.
//! `keys` says what a key means, and `actions` does what a person has asked for.

mod actions;
mod drawing;
mod engine;
mod gatherer;
mod keys;
mod laid_out;
mod mailbox;
mod pager;
pub mod pictures;
mod recorder;

pub use engine::Showing;
pub use pager::Pager;
