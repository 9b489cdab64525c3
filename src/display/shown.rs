//! What a panel shows: read from the simulated glass, or else worked out from the last frame.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};

use super::driver::Driver;
use super::simulate;
use crate::base::error::{Error, Result};
use crate::display::config::{DisplayConfig, Panel};
use crate::panel::convert::Converter;
use crate::scene::canvas::Size;
use crate::scene::canvas::color::Color;
use crate::scene::font::cell::{self, Dots};
use crate::scene::font::rom::Rom;
use crate::sim::{Cell, Glass};

/// A panel's picture, before any rotation is undone.
pub struct Shown {
    size: Size,
    is_negative: bool,
    content: Content,
}

enum Content {
    Cells(Vec<(char, Dots)>),
    Grays(Vec<u8>),
    Colors(Vec<u32>),
}

/// What the glass should show, given the driver's last frame.
fn expected_glass(config: &DisplayConfig, driver: &Driver, is_on: bool) -> Glass {
    let (frame, area) = (&driver.frame, config.native_size.area());
    match (&driver.converter, &config.panel) {
        (Converter::Gray(_), _) if !is_on => Glass::Drive(vec![0; area]),
        (Converter::Gray(gray), _) => Glass::Drive(
            gray.shades()
                .iter()
                .map(|&shade| 85 * if config.is_negative { shade } else { 3 - shade })
                .collect(),
        ),
        (Converter::Color(color), _) => {
            Glass::Colors(if is_on { color.colors(&frame.bytes) } else { vec![0xFF_FFFF; area] })
        }
        (Converter::Text(_), &Panel::Hd44780 { rom, .. }) if is_on => {
            let custom = |code: u8| {
                frame.glyphs.get(usize::from(code)).copied().flatten().map(|glyph| Cell::Custom(glyph.rows))
            };
            Glass::Cells(
                frame
                    .bytes
                    .iter()
                    .map(|&code| custom(code).unwrap_or(Cell::Rom(simulate::mask(rom).character(code))))
                    .collect(),
            )
        }
        (Converter::Text(_), _) => Glass::Cells(vec![Cell::Rom(' '); area]),
    }
}

/// The character that a cell reads as: the one `meant`, if the cell has its glyph or its look-alike.
fn read_cell(cell: Cell, meant: char, rom: Rom, driver: &Driver) -> (char, Dots) {
    match cell {
        Cell::Rom(printed) => {
            let character =
                if rom.code(meant).is_some_and(|code| simulate::mask(rom).character(code) == printed) {
                    meant
                } else {
                    printed
                };
            (
                character,
                cell::dots(character)
                    .or_else(|| cell::dots(printed))
                    .or_else(|| cell::dots('?'))
                    .unwrap_or_default(),
            )
        }
        Cell::Custom(dots) => {
            let alike = driver
                .frame
                .glyphs
                .iter()
                .flatten()
                .filter(|glyph| glyph.rows == dots)
                .map(|glyph| glyph.character);
            (alike.max_by_key(|&character| character == meant).unwrap_or(char::REPLACEMENT_CHARACTER), dots)
        }
    }
}

impl Shown {
    /// Takes `glass` if there is a simulated one.
    pub(super) fn new(config: &DisplayConfig, driver: &Driver, is_on: bool, glass: Option<Glass>) -> Self {
        let content = match (
            glass.unwrap_or_else(|| expected_glass(config, driver, is_on)),
            &driver.converter,
            &config.panel,
        ) {
            (Glass::Cells(cells), Converter::Text(text), &Panel::Hd44780 { rom, .. }) => Content::Cells(
                cells
                    .into_iter()
                    .zip(text.meanings())
                    .map(|(cell, &meant)| read_cell(cell, meant, rom, driver))
                    .collect(),
            ),
            (Glass::Cells(_), ..) => Content::Cells(Vec::new()),
            (Glass::Drive(drives), _, panel) => {
                let levels =
                    if let Panel::St7586 { levels, .. } = panel { levels.as_slice() } else { &[0, 255] };
                let look = |drive: u8| {
                    levels[usize::from(if config.is_negative { drive } else { !drive }) * levels.len() / 256]
                };
                Content::Grays(drives.into_iter().map(look).collect())
            }
            (Glass::Colors(colors), ..) => Content::Colors(colors),
        };
        Self { size: config.native_size, is_negative: config.is_negative, content }
    }

    /// The rows of a character module.
    pub fn text(&self) -> Vec<String> {
        let Content::Cells(cells) = &self.content else { return Vec::new() };
        cells
            .chunks(self.size.width)
            .map(|row| row.iter().map(|&(character, _)| character).collect())
            .collect()
    }

    /// One pixel for each of the panel's. A character cell is its 5x8 dots, and a gap right and below.
    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = (self.size.width as u32, self.size.height as u32);
        let (pitch_x, pitch_y) = (cell::WIDTH as u32 + 1, cell::HEIGHT as u32 + 1);
        let image: DynamicImage = match &self.content {
            Content::Cells(cells) => GrayImage::from_fn(width * pitch_x, height * pitch_y, |x, y| {
                let dots = cells
                    .get((y / pitch_y * width + x / pitch_x) as usize)
                    .and_then(|(_, dots)| dots.get((y % pitch_y) as usize));
                let is_lit = dots.is_some_and(|row| row & 16 >> (x % pitch_x) != 0);
                Luma([255 * u8::from(is_lit == self.is_negative)])
            })
            .into(),
            Content::Grays(grays) => {
                GrayImage::from_fn(width, height, |x, y| Luma([grays[(y * width + x) as usize]])).into()
            }
            Content::Colors(colors) => {
                RgbImage::from_fn(width, height, |x, y| Rgb(Color(colors[(y * width + x) as usize]).rgb()))
                    .into()
            }
        };
        let mut file = Cursor::new(Vec::new());
        image
            .write_to(&mut file, ImageFormat::Png)
            .map_err(|error| Error::DeviceFailed(format!("cannot encode the snapshot: {error}")))?;
        Ok(file.into_inner())
    }
}
