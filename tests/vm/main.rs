//! The installed package on a real kernel, inside its unit's sandbox. scripts/test-vm runs these.

mod access;
mod bench;
mod bus;
mod doctor;
mod drawing;
mod input;
mod lcdproc;
mod machine;
mod mirror;
mod package;
mod pages;
mod recording;
mod scene;
mod service;
mod setup;
