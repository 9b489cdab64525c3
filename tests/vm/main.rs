//! The installed package on a real kernel, inside its unit's sandbox. scripts/test-vm runs these.

mod access;
mod bench;
mod doctor;
mod drawing;
mod machine;
mod package;
mod recording;
mod scene;
mod service;
