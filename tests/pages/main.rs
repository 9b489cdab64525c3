//! Pages and values in the real daemon, judged by the simulated glass and by the system's own tools.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod actions;
mod builtin;
mod configuration;
mod controls;
mod cost;
mod history;
mod input;
mod machine;
mod pictures;
mod preview;
mod projects;
mod pushed;
mod pushed_pictures;
mod recipes;
mod sensors;
mod sleep;
mod stacking;
mod turning;

use lcdd_rig::*;

const OLED: &str = "[display.oled]\nmodule = 'SSD1306'\n";

/// A page that shows `text`, and stays until something other than time turns it.
fn page(name: &str, text: &str, more_keys: &str) -> String {
    format!("[page.{name}]\nrows = [\"{text}\"]\nseconds = 3600\n{more_keys}\n")
}

/// A 20x4 with one page, whose one row is `template`.
fn showing(template: &str, more_tables: &str) -> Rig {
    Rig::start(&[FRONT, "pages = ['only']", &page("only", template, ""), more_tables])
}
