//! Client menus.

mod editor;
pub mod item;
pub mod navigator;
mod view;
