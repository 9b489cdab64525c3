//! Dialogs: questions and progress bars that lie above everything, one at a time.
//!
//! A display's [`Dialogs`] keeps them in a `queue`. While there is one, a thread (`presenter`) draws the first,
//! and hands the keys and touches to its `session`.

mod handle;
mod kinds;
mod message;
mod presenter;
mod queue;
mod session;
mod state;
mod view;

pub use handle::Dialogs;
pub use kinds::{Answer, Content, Dialog, DialogId, Ending, Lifetime};
pub use message::message;
