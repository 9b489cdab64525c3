//! What a page is and how it looks: reading, templates, layout and painting. It knows no clock and no bus.

mod book;
mod cell;
mod draft;
mod facts;
mod font;
mod icons;
mod json;
mod layout;
mod letter;
mod outline;
mod page;
mod paint;
mod plan;
mod preview;
mod reading;
mod screen;
mod scroll;
mod showing;
mod stand_in;
mod template;
mod words;

pub use book::Book;
pub use cell::{Graph, HISTORY, PictureFile};
pub use draft::{Draft, Mistake};
pub use facts::{Facts, Needs, Tick};
pub use json::{Json, without_noise};
pub use layout::{Drawn, Layout, Moment};
pub use page::Page;
pub use preview::{Glass, Preview};
pub use screen::Screen;
