//! What a page is and how it looks: reading, templates, layout and painting. It knows no clock and no bus.

mod book;
mod buckets;
mod cell;
mod draft;
mod evaluated;
mod facts;
mod font;
mod history;
mod icons;
mod layout;
mod letter;
mod locale;
mod outline;
mod page;
mod paint;
mod plan;
mod screen;
mod scroll;
mod showing;
mod span;
mod template;
pub mod turns;
mod words;

pub use book::Book;
pub use cell::{Graph, PictureFile};
pub use draft::{Draft, Mistake};
pub use facts::{Facts, Needs, NextAge, Tick};
pub use history::{HISTORY, History};
pub use layout::{Drawn, Layout, SheetTime};
pub use locale::Locale;
pub use page::Page;
pub use screen::Screen;
pub use span::Span;
