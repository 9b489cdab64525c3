//! Contact sheets: what some layouts show on each kind of panel, as one picture and one text.

use std::fmt::Write;
use std::path::Path;

use image::{Rgb, RgbImage, imageops};
use lcdd_config::display::DisplayConfig;
use lcdd_draw::Depth;
use lcdd_draw::canvas::color::Color;
use lcdd_pages::{Input, Keys, Screen};
use lcdd_preview::Preview;

use crate::bench::{Live, panel, picture};
use crate::pictures::compare;

const GAP: u32 = 8;
const GROUND: Rgb<u8> = Rgb([96; 3]);

/// The panels on which every project and dialog is looked at.
pub fn panels() -> Vec<DisplayConfig> {
    [
        ("HD44780", "16x2"),
        ("HD44780", "20x4"),
        ("SSD1306", "128x64"),
        ("ST7789", "240x240"),
        ("GC9A01", "240x240"),
        ("WM-F3224V4", "320x240"),
        ("Waveshare 3.5 A", "480x320"),
    ]
    .map(|(module, size)| panel(module, size).config().clone())
    .into()
}

/// With the input that such a panel usually has: keys, and from 320 pixels on, touch too.
pub fn screen(display: &DisplayConfig) -> Screen {
    display.screen().with_input(Input { keys: Keys::Enter, has_touch: display.size().width >= 320 })
}

/// It has a row for each thing that is shown, in which the sheets of one panel are below each other.
#[derive(Default)]
pub struct ContactSheet {
    text: String,
    rows: Vec<Vec<Vec<RgbImage>>>,
}

/// With five bits for each channel, and without the dithering that would make the file large.
/// Outside a round glass it is ground.
fn color_picture(live: &Live, display: &DisplayConfig) -> RgbImage {
    let (width, height) = (live.canvas.size.width as u32, live.canvas.size.height as u32);
    RgbImage::from_fn(width, height, |x, y| {
        let distance = (x as f32 + 0.5 - width as f32 / 2.0).hypot(y as f32 + 0.5 - height as f32 / 2.0);
        let is_hidden = display.panel.hardware.is_round && distance > width as f32 / 2.0;
        if is_hidden {
            GROUND
        } else {
            Rgb(Color(live.canvas.get(x as usize, y as usize)).rgb().map(|code| code & 0xF8))
        }
    })
}

impl ContactSheet {
    /// Starts a row.
    pub fn heading(&mut self, title: &str) {
        writeln!(self.text, "# {title}").unwrap();
        self.rows.push(Vec::new());
    }

    /// Starts a panel within the row.
    pub fn next_panel(&mut self) {
        self.rows.last_mut().unwrap().push(Vec::new());
    }

    pub fn add(&mut self, live: &Live, display: &DisplayConfig) {
        let sheets = self.rows.last_mut().unwrap().last_mut().unwrap();
        if let Depth::Color { .. } = display.panel.family.depth() {
            return sheets.push(color_picture(live, display));
        }
        let glass = Preview::of_display(display.clone()).sheet(&live.canvas).unwrap();
        let Some(rows) = &glass.rows else { return sheets.push(picture(&glass)) };
        for row in rows {
            writeln!(self.text, "|{row}|").unwrap();
        }
        self.text.push('\n');
    }

    fn picture(&self) -> RgbImage {
        let mut placed = Vec::new();
        let (mut right, mut bottom) = (0, 0);
        for row in &self.rows {
            let (mut x, top) = (0, bottom);
            for sheets in row.iter().filter(|sheets| !sheets.is_empty()) {
                let mut y = top;
                for sheet in sheets {
                    placed.push((sheet, x, y));
                    y += sheet.height() + GAP;
                }
                x += sheets[0].width() + GAP;
                (right, bottom) = (right.max(x), bottom.max(y));
            }
        }
        let mut all = RgbImage::from_pixel(right + GAP, bottom + GAP, GROUND);
        for (sheet, x, y) in placed {
            imageops::replace(&mut all, sheet, (x + GAP).into(), (y + GAP).into());
        }
        all
    }

    /// Compares it with `NAME.txt` and `NAME.png` among the expected files.
    pub fn check(&self, name: &str) {
        let text = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/render/expected/{name}.txt"));
        if std::env::var_os("LCDD_BLESS").is_some() {
            std::fs::write(&text, &self.text).unwrap();
        }
        assert!(
            self.text == std::fs::read_to_string(text).unwrap(),
            "{name}.txt differs from:\n{}",
            self.text
        );
        assert_eq!(compare(&self.picture(), &format!("tests/render/expected/{name}.png")), None);
    }
}
