//! Breaking a paragraph into lines.

use crate::typeface::Letter;

/// Where a line may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Breaks {
    /// At a space, unless a word is longer than a line.
    BetweenWords,
    Anywhere,
}

pub(super) fn width_of(letters: &[Letter]) -> i64 {
    letters.iter().map(|letter| letter.advance).sum()
}

/// The lines of `paragraph`: at least one, and none wider than `width` unless one letter is.
/// Only the spaces at a break are left out.
pub(super) fn wrap(mut paragraph: &[Letter], width: i64, breaks: Breaks) -> impl Iterator<Item = &[Letter]> {
    let mut lines = Vec::new();
    let is_space = |letter: &Letter| letter.character == ' ';
    loop {
        let mut pen = 0;
        let overflow = paragraph.iter().position(|letter| {
            pen += letter.advance;
            pen > width
        });
        let Some(fitting) = overflow.map(|count| count.max(1)).filter(|&count| count < paragraph.len())
        else {
            lines.push(paragraph);
            return lines.into_iter();
        };
        let indent = paragraph.iter().take_while(|letter| is_space(letter)).count();
        let space = paragraph[..=fitting]
            .iter()
            .rposition(is_space)
            .filter(|&at| at > indent && breaks == Breaks::BetweenWords);
        let (line, rest) = paragraph.split_at(space.unwrap_or(fitting));
        lines.push(&line[..line.len() - line.iter().rev().take_while(|letter| is_space(letter)).count()]);
        paragraph = &rest[rest.iter().take_while(|letter| is_space(letter)).count()..];
        if paragraph.is_empty() {
            return lines.into_iter();
        }
    }
}
