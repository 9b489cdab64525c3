//! `lcdctl web` over HTTP, against the real daemon. browser/ has the tests that need Chromium.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod actions;
mod editor;
mod guards;
mod http;
mod live;

const LCD: &str = "[display.lcd]\nmodule = 'LCD1602'\n";
const OLED: &str = "[display.oled]\nmodule = 'SSD1306'\n";
