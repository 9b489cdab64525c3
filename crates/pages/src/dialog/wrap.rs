//! Breaking the text of a dialog into lines.

use crate::font::Font;
use crate::screen::Screen;

/// In characters. No screen shows a longer line.
const LONGEST_LINE: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// Unless a word is longer than a line.
    BetweenWords,
    Anywhere,
}

#[derive(Default)]
pub struct Wrapped {
    pub lines: Vec<String>,
    /// What did not fit the lines.
    pub rest: String,
    /// Whether a word is broken. Scripts that have no spaces do not count.
    pub breaks_a_word: bool,
}

/// How many bytes of `paragraph` fit `width`. It is at least one character.
fn fitting(paragraph: &str, width: i64, font: Font, screen: &Screen) -> usize {
    let ends: Vec<usize> = paragraph
        .char_indices()
        .map(|(at, character)| at + character.len_utf8())
        .take(LONGEST_LINE)
        .collect();
    let count = ends.partition_point(|&end| font.width(&paragraph[..end], screen) <= width);
    ends.get(count.saturating_sub(1)).copied().unwrap_or(0)
}

/// A box of text.
pub struct Wrapper<'a> {
    pub font: Font,
    pub width: i64,
    pub most_lines: usize,
    pub screen: &'a Screen,
}

impl Wrapper<'_> {
    pub fn wrap(&self, text: &str, breaks: Breaks) -> Wrapped {
        let mut wrapped = Wrapped::default();
        let mut rest = text;
        while !rest.is_empty() && wrapped.lines.len() < self.most_lines {
            let paragraph = rest.split('\n').next().unwrap_or_default();
            let mut end = fitting(paragraph, self.width, self.font, self.screen);
            let after = &paragraph[end..];
            if !after.is_empty() && !after.starts_with(' ') {
                match paragraph[..end].rfind(' ').filter(|&space| space > 0 && breaks == Breaks::BetweenWords)
                {
                    Some(space) => end = space,
                    None => wrapped.breaks_a_word |= after.starts_with(|next: char| next < '\u{e00}'),
                }
            }
            wrapped.lines.push(paragraph[..end].trim_end().to_owned());
            rest = rest[end..].trim_start_matches(' ');
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        wrapped.rest = rest.replace('\n', " ");
        wrapped
    }
}
