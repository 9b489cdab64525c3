//! The shapes of characters: built-in bitmaps, installed fonts, and what to do without either.

pub mod bitmap;
pub mod cell;
pub mod installed;
pub mod rom;
pub mod spelling;
