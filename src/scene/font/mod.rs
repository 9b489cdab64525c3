//! The shapes of characters: built-in bitmaps, installed outlines, and what to do without either.

pub mod bitmap;
pub mod cell;
pub mod outline;
pub mod rom;
pub mod spelling;
