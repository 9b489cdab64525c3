//! The real binaries on a real bus, judged by the simulated glass.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod buses;
mod clients;
mod configuration;
mod damage;
mod deaf;
mod dialogs;
mod docs;
mod faults;
mod input;
mod input_layers;
mod layers;
mod lcdctl;
mod lcdproc;
mod lifecycle;
mod limits;
mod modules;
mod pictures;
mod properties;
mod regions;
mod reloads;
mod settings;
mod shapes;
mod slow_panel;
mod surface;
mod surface_text;
mod switched_off;
mod text;
mod wiring_warnings;
