//! Pages and values in the real daemon, judged by the simulated glass and by the system's own tools.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

#[path = "../rig/mod.rs"]
mod rig;

mod builtin;
mod configuration;
mod cost;
mod pictures;
mod pushed;
mod recipes;
mod sensors;
mod sleep;
mod stacking;
mod turning;

use rig::*;

const OLED: &str = "[display.oled]\nmodule = 'SSD1306'\n";

/// A page that shows `text`, and stays until something other than time turns it.
fn page(name: &str, text: &str, more_keys: &str) -> String {
    format!("[page.{name}]\nrows = [\"{text}\"]\nseconds = 3600\n{more_keys}\n")
}

/// A 20x4 with one page, whose one row is `template`.
fn showing(template: &str, more_tables: &str) -> Rig {
    Rig::start(&[FRONT, "pages = ['only']", &page("only", template, ""), more_tables])
}

impl Rig {
    /// All the words on the 20x4.
    fn words(&self) -> String {
        self.text("front").join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn await_words(&self, words: &str) {
        eventually_eq(|| self.words(), words);
    }

    #[track_caller]
    fn push(&self, name: &str, value: &str) {
        self.call("", "Manager.SetValue", &(name, value, 0_u32));
    }

    /// As JSON.
    #[track_caller]
    fn value(&self, name: &str) -> String {
        self.call("", "Manager.GetValue", &name).body().deserialize().unwrap()
    }

    #[track_caller]
    fn ctl(&self, arguments: &[&str]) -> String {
        self.lcdctl(arguments, b"").ok()
    }

    fn tap(&self) {
        for phase in ["down", "move", "up"] {
            self.call("front", "Simulator.InjectTouch", &(phase, 0.5, 0.5));
        }
    }
}
