//! The simulators against drivers that other people wrote, and against breaches made by hand.
//! None of lcdd's own drivers or module files takes part.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod breaches;
mod character;
mod color;
mod faults;
mod hand;
mod link;
mod mono;
mod neighbours;
mod picture;
