//! `lcdctl setup` on a real terminal, answered from the simulated glass; `modules` and `doctor`.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod doctor;
mod eyes;
mod files;
mod modules;
mod panels;
mod scripts;
mod terminal;
