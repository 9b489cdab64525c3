//! Colours as clients name them.

use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;

use crate::Painter;
use crate::canvas::color::Color;

/// As in CSS, but green is the full primary, and dark and light gray are a four-gray panel's own.
const NAMED: [(&str, u32); 17] = [
    ("black", 0x00_0000),
    ("white", 0xFF_FFFF),
    ("gray", 0x80_8080),
    ("darkgray", 0x55_5555),
    ("lightgray", 0xAA_AAAA),
    ("silver", 0xC0_C0C0),
    ("red", 0xFF_0000),
    ("green", 0x00_FF00),
    ("blue", 0x00_00FF),
    ("yellow", 0xFF_FF00),
    ("cyan", 0x00_FFFF),
    ("magenta", 0xFF_00FF),
    ("orange", 0xFF_A500),
    ("purple", 0x80_0080),
    ("pink", 0xFF_C0CB),
    ("brown", 0xA5_2A2A),
    ("navy", 0x00_0080),
];

/// What to draw with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    /// The display's colour of text.
    Ink,
    /// The display's background.
    Paper,
    /// The same on every display.
    Color(Color),
}

fn hexadecimal(digits: &str) -> Option<Color> {
    if digits.starts_with('+') {
        return None;
    }
    let value = u32::from_str_radix(digits, 16).ok()?;
    match digits.len() {
        3 => Some(Color::new([8, 4, 0].map(|shift| (value >> shift & 15) as u8 * 17), 255)),
        6 => Some(Color::opaque(value)),
        8 => Some(Color(value.rotate_right(8))),
        _ => None,
    }
}

impl Paint {
    /// Reads a name or a hexadecimal colour, in any letter case.
    pub fn parse(text: &str) -> Result<Self> {
        let name = text.to_ascii_lowercase().replace([' ', '-', '_'], "").replace("grey", "gray");
        let color = match name.as_str() {
            "ink" => return Ok(Self::Ink),
            "paper" => return Ok(Self::Paper),
            "transparent" => Some(Color::TRANSPARENT),
            _ => NAMED.iter().find(|(known, _)| *known == name).map(|&(_, rgb)| Color::opaque(rgb)),
        };
        color.or_else(|| hexadecimal(name.strip_prefix('#')?)).map(Self::Color).ok_or_else(|| {
            Error::InvalidArgument(format!(
                "\"{}\" is not a colour; use ink, paper, transparent, #rgb, #rrggbb, #rrggbbaa, {}",
                printable(text),
                NAMED.map(|(name, _)| name).join(", ")
            ))
        })
    }
}

impl Painter {
    /// The colour of `paint` here.
    pub fn color(&self, paint: Paint) -> Color {
        match paint {
            Paint::Ink => self.ink,
            Paint::Paper => self.paper,
            Paint::Color(color) => color,
        }
    }

    /// Whether `color`, on paper, looks more like ink than like paper.
    pub(super) fn is_inky(&self, color: Color) -> bool {
        color.over(self.paper).brightness().abs_diff(self.paper.brightness()) > 127
    }

    /// What a canvas stores for `paint`. A cell is full, blank or transparent.
    pub fn value(&self, paint: Paint) -> u32 {
        match self.color(paint) {
            color if color.alpha() == 0 => 0,
            color if self.has_cells() => if self.is_inky(color) { '█' } else { ' ' }.into(),
            color => color.0,
        }
    }
}
