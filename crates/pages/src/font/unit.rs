//! The unit after a figure in big digits on cells. It stays small, and takes no more room than it must.

use lcdd_draw::canvas::Canvas;

const STACKED: [&str; 4] = ["AM", "PM", "°C", "°F"];

/// Where the letters of a unit go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnitPlace {
    /// In the lowest row.
    Beside,
    /// The same, but those of [`STACKED`] stand in one column, so that a clock or a temperature fits sixteen.
    Stacked,
}

/// The letters after a figure.
pub struct Unit<'a> {
    letters: &'a str,
    /// The blank columns before them.
    gap: usize,
    is_stacked: bool,
}

impl<'a> Unit<'a> {
    /// The figure in `text` and its unit, if it ends in one.
    pub fn split(text: &'a str, place: UnitPlace) -> Option<(&'a str, Self)> {
        let (figure, rest) = text.split_at(text.rfind(|character: char| character.is_ascii_digit())? + 1);
        let letters = rest.trim_start_matches(' ');
        if place == UnitPlace::Stacked && STACKED.contains(&&*letters.to_uppercase()) {
            return Some((figure, Self { letters, gap: 0, is_stacked: true }));
        }
        let is_unit =
            letters.is_ascii() && letters.starts_with(|first: char| first.is_alphabetic() || first == '%');
        // These two have big forms.
        if !is_unit || ["C", "F"].contains(&letters) {
            return None;
        }
        Some((figure, Self { letters, gap: usize::from(letters.len() < rest.len()), is_stacked: false }))
    }

    pub fn width(&self) -> usize {
        if self.is_stacked { 1 } else { self.gap + self.letters.len() }
    }

    /// Writes it from column `left` on, at the foot of a `line` of two or more rows.
    pub fn write(&self, line: &mut Canvas, left: usize) {
        let rows = line.size.height;
        for (at, letter) in self.letters.chars().enumerate() {
            let (x, y) =
                if self.is_stacked { (left, rows - 2 + at) } else { (left + self.gap + at, rows - 1) };
            if x < line.size.width {
                line.set(x, y, letter.into());
            }
        }
    }
}
