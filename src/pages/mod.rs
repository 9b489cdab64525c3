//! Runs the pages of each display: what it shows with no program at all.
//!
//! Each display has a [`Pager`], whose `engine` has a `gatherer` fetch the values that are named, asks its
//! playlist which page is on top, and has `lcdd_pages` draw that on a layer.

mod engine;
mod gatherer;
mod mailbox;
mod pager;
pub mod pictures;
mod playlist;
mod recorder;
mod sleep;

pub use engine::Showing;
pub use pager::Pager;
