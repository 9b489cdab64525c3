//! Other ways to write a character for which there is no glyph.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::cell;

/// The same character in parts: a kana and its voicing mark, the letters of a ligature, or a
/// letter without its accents.
fn parts(character: char) -> impl Iterator<Item = char> {
    let in_katakana = |part: char| match part {
        'ぁ'..='ゖ' => char::from_u32(part as u32 + 0x60),
        '\u{3099}' => Some('゛'),
        '\u{309a}' => Some('゜'),
        _ => Some(part).filter(|&part| !is_combining_mark(part)),
    };
    // A struck-out sign without its stroke would say the opposite.
    let is_unit = matches!(character, '℀'..='⅏' | '㍱'..='㏟');
    let is_divisible = character.is_alphabetic() || is_combining_mark(character) || is_unit;
    character.nfkd().filter_map(in_katakana).filter(move |_| is_divisible)
}

/// A letter that has two accents, with only the one that makes it another letter: `ê` for `ế`.
fn with_one_accent(character: char) -> impl Iterator<Item = char> {
    let kept = character
        .nfd()
        .filter(|&part| !is_combining_mark(part) || "\u{302}\u{306}\u{308}\u{31b}".contains(part));
    kept.nfc().filter(move |_| ('\u{1e00}'..='\u{1eff}').contains(&character))
}

/// Lines, corners and arrows as a typewriter has them.
fn typed(character: char) -> Option<char> {
    Some(match character {
        '─' | '━' | '┄' | '┅' | '┈' | '┉' | '╌' | '╍' | '╴' | '╶' | '╸' | '╺' | '╼' | '╾' | '−' => {
            '-'
        }
        '│' | '┃' | '┆' | '┇' | '┊' | '┋' | '╎' | '╏' | '║' | '╵' | '╷' | '╹' | '╻' | '╽' | '╿' => {
            '|'
        }
        '═' => '=',
        '╱' => '/',
        '╲' => '\\',
        '╳' | '×' => 'x',
        '\u{2500}'..='\u{257f}' => '+',
        '←' | '◀' | '◄' => '<',
        '→' | '▶' | '►' => '>',
        '↑' | '▲' => '^',
        '↓' | '▼' => 'v',
        _ => return None,
    })
}

/// What to show for a grapheme. No small font has the thousands of emoji that are made of several.
pub fn simplified(grapheme: &str) -> &str {
    let is_tone = |character: char| ('\u{1f3fb}'..='\u{1f3ff}').contains(&character);
    match grapheme.chars().next() {
        Some('\u{1f1e6}'..='\u{1f1ff}') => "⚑",
        Some('℃') => "°C",
        Some('℉') => "°F",
        Some(first)
            if !first.is_alphabetic() && grapheme.contains(|part| part == '\u{200d}' || is_tone(part)) =>
        {
            &grapheme[..first.len_utf8()]
        }
        _ => grapheme,
    }
}

/// Whether `character` is a Greek or Cyrillic letter. Half a word of those in Latin letters reads as neither.
pub fn is_spelt_by_the_word(character: char) -> bool {
    character.is_alphabetic() && matches!(character, '\u{370}'..='\u{52f}' | '\u{1f00}'..='\u{1fff}')
}

/// Appends to `spelling` the nearest thing to `character` that is made of what `can_show` accepts.
/// That is never nothing: at worst it is a replacement mark.
pub fn substitute(character: char, can_show: &dyn Fn(char) -> bool, spelling: &mut String) {
    if let Some(dots) = cell::block(character) {
        let is_mostly_lit = dots.iter().map(|row| row.count_ones()).sum::<u32>() >= 20;
        return spelling.push(if !is_mostly_lit {
            ' '
        } else if can_show('█') {
            '█'
        } else {
            '#'
        });
    }
    let mut attempt = |characters: &mut dyn Iterator<Item = char>| {
        let start = spelling.len();
        spelling.extend(characters);
        let is_good = spelling.len() > start && spelling[start..].chars().all(can_show);
        spelling.truncate(if is_good { spelling.len() } else { start });
        is_good
    };
    // For a symbol the table often has another symbol, or a long name.
    let is_faithful = |latin: &&str| {
        let is_punctuation =
            matches!(character, '\u{2010}'..='\u{2027}' | '«' | '»' | '、' | '。' | '！'..='～');
        let is_currency = ('₠'..='₿').contains(&character) && latin.len() > 1;
        *latin != "[?]"
            && (character.is_alphanumeric() || is_combining_mark(character) || is_punctuation || is_currency)
    };
    let latin = deunicode::deunicode_char(character).map(str::trim).filter(is_faithful).unwrap_or_default();
    // The table has nothing for Arabic's commonest letter.
    let latin = if character.nfd().next() == Some('\u{627}') { "a" } else { latin };
    let is_spelt = attempt(&mut with_one_accent(character))
        || attempt(&mut parts(character))
        || attempt(&mut typed(character).into_iter())
        || attempt(&mut latin.chars())
        || attempt(&mut [char::REPLACEMENT_CHARACTER].into_iter());
    if !is_spelt {
        spelling.push('?');
    }
}
