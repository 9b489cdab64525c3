//! Panels as lines for a terminal. Nothing that a client drew reaches it as anything but a plain character.

use std::io::IsTerminal;

use image::imageops::{FilterType, resize};
use image::{DynamicImage, GrayImage, RgbImage};
use lcdd_base::text::is_unprintable;
use unicode_width::UnicodeWidthChar;

const RESET: &str = "\x1b[0m";
/// A colour picture is shrunk to this many columns, as each pixel costs some forty bytes.
const COLOR_COLUMNS: u32 = 80;

/// What the output goes to.
pub(super) struct Terminal {
    pub columns: usize,
    pub rows: usize,
    pub has_color: bool,
}

/// Without a terminal, the widest panel fits.
pub(super) fn terminal() -> Terminal {
    let size = rustix::termios::tcgetwinsize(std::io::stdout()).ok();
    let size = size.filter(|size| size.ws_col > 0 && size.ws_row > 0);
    let wants_color = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    Terminal {
        columns: size.map_or(122, |size| size.ws_col.into()),
        rows: size.map_or(usize::MAX, |size| size.ws_row.into()),
        has_color: wants_color && std::io::stdout().is_terminal(),
    }
}

/// Lines that all take `width` columns.
pub(super) struct Block {
    pub width: usize,
    pub lines: Vec<String>,
}

/// A cell of a character display as text. The cells of an icon have no character of their own.
pub(super) fn cell(character: char) -> char {
    if is_unprintable(character) || character >= '\u{f0000}' || character.width().unwrap_or(0) == 0 {
        '▒'
    } else {
        character
    }
}

impl Block {
    pub fn of_text(rows: &[String]) -> Self {
        let lines: Vec<String> = rows.iter().map(|row| row.chars().map(cell).collect()).collect();
        let columns =
            |line: &String| line.chars().map(|character| character.width().unwrap_or(1)).sum::<usize>();
        let width = lines.iter().map(columns).max().unwrap_or(0);
        Self {
            width,
            lines: lines.iter().map(|line| line.clone() + &" ".repeat(width - columns(line))).collect(),
        }
    }

    /// Two by four pixels in each Braille character. The dots are the rarer of dark and light.
    fn of_dots(image: &GrayImage, has_color: bool) -> Self {
        const DOTS: [(u32, u32, u8); 8] = [
            (0, 0, 48),
            (0, 1, 208),
            (0, 2, 80),
            (1, 0, 176),
            (1, 1, 112),
            (1, 2, 144),
            (0, 3, 176),
            (1, 3, 112),
        ];
        let is_dark_on_light = 2 * image.pixels().filter(|pixel| pixel[0] > 127).count() > image.len();
        let character = |column: u32, row: u32| {
            let is_dot = |&(x, y, threshold): &(u32, u32, u8)| {
                image
                    .get_pixel_checked(2 * column + x, 4 * row + y)
                    .is_some_and(|pixel| (pixel[0] < threshold) == is_dark_on_light)
            };
            char::from_u32(0x2800 + DOTS.iter().rev().fold(0, |bits, dot| bits << 1 | u32::from(is_dot(dot))))
                .unwrap_or(' ')
        };
        let (start, end) = if !has_color {
            ("", "")
        } else if is_dark_on_light {
            ("\x1b[30;107m", RESET)
        } else {
            ("\x1b[97;40m", RESET)
        };
        let width = image.width().div_ceil(2);
        let line = |row: u32| {
            format!("{start}{}{end}", (0..width).map(|column| character(column, row)).collect::<String>())
        };
        Self { width: width as usize, lines: (0..image.height().div_ceil(4)).map(line).collect() }
    }

    /// Two pixels in each half block.
    fn of_colors(image: &RgbImage) -> Self {
        let line = |row: u32| {
            let mut line = String::new();
            let mut last = None;
            for x in 0..image.width() {
                let [[r, g, b], [red, green, blue]] = [0, 1]
                    .map(|half| image.get_pixel_checked(x, 2 * row + half).map_or([0; 3], |pixel| pixel.0));
                if last.replace([r, g, b, red, green, blue]) != last {
                    line += &format!("\x1b[38;2;{r};{g};{b};48;2;{red};{green};{blue}m");
                }
                line.push('▀');
            }
            line + RESET
        };
        Self { width: image.width() as usize, lines: (0..image.height().div_ceil(2)).map(line).collect() }
    }

    /// A picture in at most `columns`.
    pub fn of_picture(image: &DynamicImage, columns: u32, has_color: bool) -> Self {
        let within = |most: u32| {
            (
                image.width().min(most),
                (image.height() * image.width().min(most) / image.width().max(1)).max(1),
            )
        };
        if has_color && image.color().has_color() {
            let (width, height) = within(columns.min(COLOR_COLUMNS));
            return Self::of_colors(&resize(&image.to_rgb8(), width, height, FilterType::Triangle));
        }
        let (width, height) = within(2 * columns);
        Self::of_dots(&resize(&image.to_luma8(), width, height, FilterType::Triangle), has_color)
    }

    /// The same in a frame, with an ASCII `title`.
    pub fn framed(self, title: &str) -> Self {
        let inside = self.width.max(title.len());
        let sides = self.lines.iter().map(|line| format!("│{line}{}│", " ".repeat(inside - self.width)));
        let (top, bottom) =
            (format!("┌{title}{}┐", "─".repeat(inside - title.len())), format!("└{}┘", "─".repeat(inside)));
        Self { width: inside + 2, lines: std::iter::once(top).chain(sides).chain([bottom]).collect() }
    }
}

/// Sets blocks side by side, the lowest first, for as long as they fit in `columns`.
pub(super) fn arrange(mut blocks: Vec<Block>, columns: usize) -> Vec<String> {
    blocks.sort_by_key(|block| block.lines.len());
    let mut lines = Vec::<String>::new();
    let mut top = 0;
    let mut left = 0;
    for block in blocks {
        if left + block.width > columns {
            (top, left) = (lines.len(), 0);
        }
        lines.resize(top + block.lines.len(), " ".repeat(left));
        for (line, part) in lines[top..].iter_mut().zip(&block.lines) {
            *line += part;
        }
        left += block.width;
    }
    lines
}
