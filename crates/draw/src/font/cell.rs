//! Characters as the 5x8 dots of a character module's cell.

use unicode_normalization::UnicodeNormalization;

use super::bitmap::Face;

/// Dots across a cell.
pub const WIDTH: usize = 5;
/// Dots down a cell.
pub const HEIGHT: usize = 8;

/// Eight rows of five dots, the leftmost in bit 4.
pub type Dots = [u8; HEIGHT];

/// A cell filled from the left by 0 to 5 dots.
pub const FROM_LEFT: [char; WIDTH + 1] = [' ', '▏', '▍', '▋', '▊', '█'];
/// A cell filled from the bottom by 0 to 8 dots.
pub const FROM_BOTTOM: [char; HEIGHT + 1] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// The cells that big digits are made of.
pub const STROKES: [char; 7] = [' ', '█', '▀', '▄', '\u{1fb82}', '▂', '〓'];

/// Block elements fill the whole cell, so they come from geometry and not from a font.
pub fn block(character: char) -> Option<Dots> {
    let rows = |lit: u8| std::array::from_fn(|row| 31 * (lit >> (7 - row) & 1));
    Some(match character {
        ' ' => [0; HEIGHT],
        '▀' => rows(0xF0),
        '▔' => rows(0x80),
        '\u{1fb82}' => rows(0xC0),
        '〓' => rows(0xC3),
        '▁'..='█' => rows(0xFF >> ('█' as u32 - character as u32)),
        '▉'..='▏' => [!(31 >> ((('▐' as u32 - character as u32) * 5 + 4) / 8)) & 31; HEIGHT],
        '▐' => [0b00011; HEIGHT],
        '▒' => std::array::from_fn(|row| 0b10101 >> (row % 2)),
        _ => return None,
    })
}

/// The half-width form of a katakana or its punctuation. Only that form fits a cell.
fn half_width(character: char) -> Option<char> {
    match character {
        '゛' => Some('ﾞ'),
        '゜' => Some('ﾟ'),
        '、'..='ー' => ('｡'..='ﾝ').find(|half| half.nfkd().eq([character])),
        _ => None,
    }
}

/// The built-in glyph for `character`, if it fits a cell.
pub fn dots(character: char) -> Option<Dots> {
    // Cells run from left to right, and are too few for Hebrew's letters, so it is transliterated.
    if ('\u{590}'..='\u{5ff}').contains(&character) {
        return None;
    }
    block(character).or_else(|| {
        let glyph = Face::Lcd
            .glyph(half_width(character).unwrap_or(character))
            .filter(|glyph| glyph.advance == WIDTH + 1)?;
        Some(std::array::from_fn(|y| (0..WIDTH).fold(0, |row, x| row << 1 | u8::from(glyph.is_set(x, y)))))
    })
}
