//! The settings that clients have chosen, in a file beside the surface, so that they outlive a crash.
//!
//! ```text
//! lcdd-settings 1 WO24064B
//! Backlight 100 0
//! ```
//!
//! The first line has the version of this format and the module. Each further line is a property, its value
//! in the configuration, and its chosen value. A choice lapses once the configuration says something new.

use std::path::{Path, PathBuf};
use std::time::Instant;

use lcdd_config::settings::{Setting, Settings};

use crate::scene::surface::files;

const EXTENSION: &str = "settings";

/// One display's file.
pub(super) struct SavedSettings {
    path: PathBuf,
    heading: String,
    configured: Settings,
    chosen: Settings,
    /// Set while the file is out of date, as it could not be written.
    next_try: Option<Instant>,
}

/// How the line of a setting starts, given its value in the configuration.
fn line_start(configured: Setting) -> String {
    format!("{} {configured} ", configured.name())
}

impl SavedSettings {
    /// Takes up the choices that were made for the same module and the same `configured` values.
    pub fn open(folder: &Path, display: &str, module: &str, configured: Settings) -> Self {
        let path = folder.join(format!("{display}.{EXTENSION}"));
        let heading = format!("lcdd-settings 1 {module}");
        let stored = files::read_text(&path);
        let mut chosen = configured;
        if let Some(text) = stored.as_ref().filter(|text| text.lines().next() == Some(&heading)) {
            for setting in configured.each() {
                let value = text.lines().find_map(|line| line.strip_prefix(&line_start(setting)));
                chosen.set(value.and_then(|value| setting.with_value(value)).unwrap_or(setting));
            }
        }
        let mut saved_settings = Self { path, heading, configured, chosen, next_try: None };
        // A choice that has lapsed must not return if the configuration is changed back.
        if stored.is_some() {
            saved_settings.save();
        }
        saved_settings
    }

    /// The configuration's values, with the choices in their places.
    pub fn settings(&self) -> Settings {
        self.chosen
    }

    pub fn keep(&mut self, setting: Setting) {
        if self.chosen.each().all(|kept| kept != setting) {
            self.chosen.set(setting);
            self.save();
        }
    }

    fn save(&mut self) {
        let mut text = format!("{}\n", self.heading);
        for (configured, chosen) in self.configured.each().zip(self.chosen.each()) {
            if chosen != configured {
                text += &format!("{}{chosen}\n", line_start(configured));
            }
        }
        let saved = files::replace(&self.path, text.as_bytes());
        if let (Err(error), None) = (&saved, self.next_try) {
            tracing::warn!("the settings in {} cannot be saved yet: {error}", self.path.display());
        }
        self.next_try = saved.is_err().then(|| Instant::now() + files::RETRY);
    }

    /// When `try_again` has work.
    pub fn next_try(&self) -> Option<Instant> {
        self.next_try
    }

    /// Saves what could not be saved before, if that is due.
    pub fn try_again(&mut self, now: Instant) {
        if self.next_try.is_some_and(|due| due <= now) {
            self.save();
        }
    }
}

/// Removes from `folder` the choices for every display but those that are `kept`.
pub fn forget_all_but(folder: &Path, kept: &[&str]) {
    for path in files::left_over(folder, EXTENSION, "lcdd-settings ", kept) {
        files::remove(&path);
    }
}
