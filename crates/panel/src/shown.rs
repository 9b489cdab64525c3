//! What a panel shows, as a person sees it.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};
use lcdd_base::error::{Error, Result};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::font::cell::{self, Dots};
use lcdd_draw::font::rom::Rom;

use crate::controller::{Frame, Slots};
use crate::convert::{CellConverter, Converter};
use crate::orientation::Orientation;
use crate::settings::Panel;

/// A panel's picture, before any rotation is undone.
pub struct Shown {
    size: Size,
    is_negative: bool,
    content: Content,
}

/// Every cell or pixel, row by row.
pub enum Content {
    /// Of a character module.
    Cells(Vec<ShownCell>),
    /// How light each pixel looks.
    Grays(Vec<u8>),
    /// 0xRRGGBB.
    Colors(Vec<u32>),
}

/// One cell of a character module.
#[derive(Clone, Copy, Debug)]
pub struct ShownCell {
    character: char,
    dots: Dots,
}

impl ShownCell {
    /// One that reads as `character`, for which the ROM's chart has `printed`.
    pub fn of_rom(character: char, printed: char) -> Self {
        let dots = [character, printed, '?'].into_iter().find_map(cell::dots);
        Self { character, dots: dots.unwrap_or_default() }
    }

    /// One with a custom glyph. Of the `slots` that have these `dots`, the one that was `meant` comes first.
    pub fn of_custom(dots: Dots, meant: char, slots: &Slots) -> Self {
        let alike = slots.iter().flatten().filter(|glyph| glyph.rows == dots).map(|glyph| glyph.character);
        let character = alike.max_by_key(|&character| character == meant);
        Self { character: character.unwrap_or(char::REPLACEMENT_CHARACTER), dots }
    }
}

fn cells_of(frame: &Frame, converter: &CellConverter, rom: Rom) -> Vec<ShownCell> {
    let read = |(&code, (chip, meant)): (&u8, (usize, char))| {
        let slots = frame.slots(chip);
        if let Some(Some(glyph)) = slots.get(usize::from(code)) {
            return ShownCell::of_custom(glyph.rows, meant, slots);
        }
        let printed = rom.character(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        ShownCell::of_rom(if rom.code(meant) == Some(code) { meant } else { printed }, printed)
    };
    frame.bytes.iter().zip(converter.meanings()).map(read).collect()
}

/// A frame's pixels in the order of an upright picture's.
fn upright<T: Copy>(panel: &Panel, pixels: &[T]) -> Vec<T> {
    let orientation = Orientation::new(panel, 0);
    let size = panel.size();
    (0..size.area()).map(|pixel| pixels[orientation.index(pixel % size.width, pixel / size.width)]).collect()
}

impl Shown {
    /// `content` must have the panel's size.
    pub fn new(panel: &Panel, content: Content) -> Self {
        Self { size: panel.size(), is_negative: panel.hardware.is_negative, content }
    }

    /// What `frame`, the last that `converter` made, looks like on `panel`.
    pub fn of_frame(panel: &Panel, converter: &Converter, frame: &Frame) -> Self {
        let content = match (converter, panel.family.depth()) {
            (Converter::Text(text), Depth::Cells(rom)) => Content::Cells(cells_of(frame, text, rom)),
            (Converter::Text(_), _) => Content::Cells(Vec::new()),
            (Converter::Gray(gray), _) => Content::Grays(upright(panel, &gray.looks())),
            (Converter::Color(color), _) => Content::Colors(upright(panel, &color.colors(&frame.bytes))),
        };
        Self::new(panel, content)
    }

    /// What `panel` looks like while it is off.
    pub fn switched_off(panel: &Panel, converter: &Converter) -> Self {
        let area = panel.size().area();
        let content = match (converter, panel.family.depth()) {
            (Converter::Gray(gray), _) => {
                Content::Grays(vec![gray.look(if panel.hardware.is_negative { 0 } else { 255 }); area])
            }
            (_, Depth::Color { unlit }) => Content::Colors(vec![unlit.0; area]),
            _ => Content::Cells(vec![ShownCell::of_rom(' ', ' '); area]),
        };
        Self::new(panel, content)
    }

    /// The rows of a character module.
    pub fn text(&self) -> Vec<String> {
        let Content::Cells(cells) = &self.content else { return Vec::new() };
        cells.chunks(self.size.width).map(|row| row.iter().map(|cell| cell.character).collect()).collect()
    }

    /// One pixel for each of the panel's. A character cell is its 5x8 dots, and a gap right and below.
    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = (self.size.width as u32, self.size.height as u32);
        let (pitch_x, pitch_y) = (cell::WIDTH as u32 + 1, cell::HEIGHT as u32 + 1);
        let image: DynamicImage = match &self.content {
            Content::Cells(cells) => GrayImage::from_fn(width * pitch_x, height * pitch_y, |x, y| {
                let dots = cells
                    .get((y / pitch_y * width + x / pitch_x) as usize)
                    .and_then(|cell| cell.dots.get((y % pitch_y) as usize));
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
