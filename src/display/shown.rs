//! What a panel shows: read from the simulated glass, or else worked out from the last frame.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};

use super::orientation::Orientation;
use super::settings::Settings;
use crate::base::error::{Error, Result};
use crate::panel::Panel;
use crate::panel::controller::{Frame, Slots};
use crate::panel::convert::{CellConverter, Converter};
use crate::panel::driver::Driver;
use crate::panel::family::Depth;
use crate::panel::simulate;
use crate::scene::canvas::Size;
use crate::scene::canvas::color::Color;
use crate::scene::font::cell::{self, Dots};
use crate::scene::font::rom::Rom;
use crate::sim::{Cell, Glass};

/// A panel that has been started.
pub(super) struct Running {
    pub driver: Driver,
    /// What it was last given.
    pub settings: Settings,
}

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

/// The cells that `frame` should give.
fn expected_cells(frame: &Frame, converter: &CellConverter, rom: Rom) -> Vec<Cell> {
    let cell = |(&code, (chip, _)): (&u8, (usize, char))| match frame.slots(chip).get(usize::from(code)) {
        Some(Some(glyph)) => Cell::Custom(glyph.rows),
        _ => Cell::Rom(simulate::mask(rom).character(code)),
    };
    frame.bytes.iter().zip(converter.meanings()).map(cell).collect()
}

/// A frame's pixels in the order of an upright picture's.
fn upright<T: Copy>(panel: &Panel, pixels: &[T]) -> Vec<T> {
    let orientation = Orientation::new(panel, 0);
    let size = panel.size();
    (0..size.area()).map(|pixel| pixels[orientation.index(pixel % size.width, pixel / size.width)]).collect()
}

/// The character that a cell reads as: the one `meant`, if the cell has its glyph or its look-alike.
fn read_cell(cell: Cell, meant: char, rom: Rom, slots: &Slots) -> (char, Dots) {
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
            let alike =
                slots.iter().flatten().filter(|glyph| glyph.rows == dots).map(|glyph| glyph.character);
            (alike.max_by_key(|&character| character == meant).unwrap_or(char::REPLACEMENT_CHARACTER), dots)
        }
    }
}

impl Content {
    fn new(panel: &Panel, running: &Running, simulated: Option<Glass>) -> Self {
        let Driver { frame, converter, .. } = &running.driver;
        let is_on = running.settings.power;
        let area = panel.size().area();
        let is_negative = panel.hardware.is_negative;
        match (converter, panel.family.depth(), simulated) {
            (Converter::Text(text), Depth::Cells(rom), simulated) => {
                let cells = match simulated {
                    Some(Glass::Cells(cells)) => cells,
                    _ if is_on => expected_cells(frame, text, rom),
                    _ => vec![Cell::Rom(' '); area],
                };
                let read = |(cell, (chip, meant))| read_cell(cell, meant, rom, frame.slots(chip));
                Self::Cells(cells.into_iter().zip(text.meanings()).map(read).collect())
            }
            (Converter::Gray(gray), _, Some(Glass::Drive(drives))) if drives.len() == area => Self::Grays(
                drives.into_iter().map(|drive| gray.look(if is_negative { drive } else { !drive })).collect(),
            ),
            (Converter::Gray(gray), ..) if is_on => Self::Grays(upright(panel, &gray.looks())),
            (Converter::Gray(gray), ..) => {
                Self::Grays(vec![gray.look(if is_negative { 0 } else { 255 }); area])
            }
            (_, _, Some(Glass::Colors(colors))) if colors.len() == area => Self::Colors(colors),
            (Converter::Color(color), ..) if is_on => {
                Self::Colors(upright(panel, &color.colors(&frame.bytes)))
            }
            (_, Depth::Color { unlit }, _) => Self::Colors(vec![unlit.0; area]),
            _ => Self::Cells(Vec::new()),
        }
    }
}

impl Shown {
    /// Takes `glass` if there is a simulated one.
    pub(super) fn new(panel: &Panel, running: &Running, glass: Option<Glass>) -> Self {
        Self {
            size: panel.size(),
            is_negative: panel.hardware.is_negative,
            content: Content::new(panel, running, glass),
        }
    }

    /// What the frame that `driver` last converted looks like on `panel`.
    pub fn of_frame(panel: &Panel, driver: Driver, settings: Settings) -> Self {
        Self::new(panel, &Running { driver, settings }, None)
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
