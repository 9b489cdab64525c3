//! A piece of text that changes, and the room that is kept for it.

use crate::font::Font;
use crate::screen::Screen;
use crate::template::DASHES;

/// Text with digits and at most this many letters is a figure.
const MOST_LETTERS: usize = 8;
/// A figure that is shorter than it was by more characters than this gives its room back.
const MOST_SLACK: usize = 4;
const MOST_SHAPES: usize = 16;

#[derive(Debug, Default)]
pub struct Words {
    pub text: String,
    /// What room is kept for: the text with zeros for its digits, and for a figure what it was earlier.
    shapes: Vec<String>,
    /// The shapes of texts that it is known to take, for which room is always kept.
    reserved: Vec<String>,
    /// Whether it may show the time of day, whose hour gains a digit at ten.
    pub tells_time: bool,
}

fn is_figure(text: &str) -> bool {
    let has_digits = text.contains(|character: char| character.is_ascii_digit()) || text.contains(DASHES);
    has_digits && text.chars().filter(|character| character.is_alphabetic()).count() <= MOST_LETTERS
}

/// `text` with zeros for its digits, which are all equally wide.
fn shape(text: &str) -> String {
    text.chars().map(|character| if character.is_ascii_digit() { '0' } else { character }).collect()
}

/// For a percentage or a count of bytes that stands alone, or after a sign, the most that it can become.
fn widest_of_its_kind(shape: &str) -> Option<String> {
    let (sign, amount) = shape.split_at(shape.find('0')?);
    match amount.trim_start_matches(['0', '.', ',']) {
        "%" if sign.is_empty() => Some(format!("000{}", amount.trim_start_matches('0'))),
        "B" | "kB" | "MB" | "GB" if sign.chars().count() <= 1 => Some(format!("{sign}000MB")),
        _ => None,
    }
}

/// `shape` with two digits for an hour that has one.
fn with_a_full_hour(shape: &str) -> Option<String> {
    let (before, rest) = shape.split_at(shape.find("0:00").or(shape.find("0.00"))?);
    // `%l` keeps the place of the second digit with a space.
    let is_padded = before == " " || before.ends_with("  ");
    let before = &before[..before.len() - usize::from(is_padded)];
    (!before.ends_with('0')).then(|| format!("{before}0{rest}"))
}

impl Words {
    /// Whether the room for it has to be worked out again.
    pub fn set(&mut self, text: String) -> bool {
        if text == self.text {
            return false;
        }
        let shape = shape(&text);
        let was_figure = is_figure(&self.text);
        self.text = text;
        let longest = shape.chars().count() + MOST_SLACK;
        let is_akin = was_figure && is_figure(&shape) && self.shapes.len() < MOST_SHAPES;
        if self.reserved.contains(&shape) && self.shapes.iter().all(|earlier| self.reserved.contains(earlier))
        {
            return false;
        }
        let is_known = self.shapes.contains(&shape);
        if is_known && (self.shapes.len() == 1 || is_akin) {
            return false;
        }
        self.shapes.retain(|earlier| is_akin && earlier.chars().count() <= longest);
        if let Some(widest) = widest_of_its_kind(&shape) {
            self.keep_room_for(&widest);
        }
        if self.tells_time
            && let Some(widest) = with_a_full_hour(&shape)
        {
            self.keep_room_for(&widest);
        }
        self.keep_room_for(&shape);
        true
    }

    /// Keeps room for each of `texts`. Returns whether that has to be worked out again.
    pub fn reserve(&mut self, texts: &[String]) -> bool {
        let reserved: Vec<String> = texts.iter().map(|text| shape(text)).collect();
        std::mem::replace(&mut self.reserved, reserved) != self.reserved
    }

    fn keep_room_for(&mut self, shape: &str) {
        if !self.shapes.iter().any(|known| known == shape) {
            self.shapes.push(shape.to_owned());
        }
    }

    /// A short number with its unit, which belongs in the column of figures.
    pub fn is_amount(&self) -> bool {
        let starts_so = self.text.starts_with(|first: char| first.is_ascii_digit() || "+-".contains(first));
        starts_so && is_figure(&self.text) && self.text.chars().count() <= 8
    }

    pub fn shapes(&self) -> impl Iterator<Item = &str> {
        self.shapes.iter().chain(&self.reserved).map(String::as_str)
    }

    /// The room that is kept for it in `font`.
    pub fn width(&self, font: Font, screen: &Screen) -> i64 {
        self.shapes().map(|shape| font.width(shape, screen)).max().unwrap_or(0)
    }
}
