//! The drivers against the simulated modules, in simulated time, and the pure stages above them.
//! It needs no bus and no daemon, so it also runs under qemu-aarch64.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod boards;
mod breaches;
mod conversion;
mod damage;
mod frames;
mod fuzz;
mod glyphs;
mod healing;
mod init_files;
mod lcdproc;
mod modules;
mod planners;
mod sheets;
mod wire;
