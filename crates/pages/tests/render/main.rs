//! How pages are read, laid out and drawn. It needs no bus and no daemon.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod bench;
mod contact;
mod controls;
mod dialogs;
mod drawing;
mod fuzz;
mod history;
mod layout;
mod lists;
mod locales;
mod mistakes;
mod pictures;
mod poster;
mod projects;
mod rules;
mod templates;
mod tiles;
mod times;
