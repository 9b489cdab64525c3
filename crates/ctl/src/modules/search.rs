//! Finding modules by the words in which a shop describes them.

use lcdd_base::table::parse_dimensions;

use super::Summary;

/// These are in every shop's title, and tell no module from another.
const FILLERS: [&str; 10] =
    ["display", "screen", "module", "raspberry", "pi", "for", "with", "pixels", "inch", "inches"];
/// How the names start of chips that a title mentions and that are not the display's: its backpack, its touch
/// panel, and the boards that it suits.
const OTHER_CHIPS: [&str; 8] = ["pcf8574", "mcp230", "xpt2046", "ads7846", "esp", "stm32", "mega2560", "rp2"];
/// What may follow a diagonal.
const INCH_MARKS: [&str; 6] = ["inches", "inch", "in", "\"", "''", "”"];

/// One thing that is asked for.
enum Term {
    /// A width and a height, in either order.
    Size([usize; 2]),
    /// A diagonal.
    Inches(f64),
    /// The name of a chip, such as st7789v.
    Part(String),
    Word(String),
}

/// The words of a search.
pub struct Search {
    terms: Vec<Term>,
    /// All of them as they were typed, in small letters.
    phrase: String,
}

/// `word` as a diagonal. It needs a point or a mark, as a whole number may be part of a name.
fn inches(word: &str, next: &str) -> Option<f64> {
    let marked = INCH_MARKS.iter().find_map(|mark| word.strip_suffix(mark));
    let number = marked.unwrap_or(word).trim_end_matches('-').replace(',', ".");
    let is_meant = marked.is_some() || number.contains('.') || INCH_MARKS.contains(&next);
    if is_meant && number.starts_with(|first: char| first.is_ascii_digit()) {
        number.parse().ok()
    } else {
        None
    }
}

/// `word` as a size, such as 240x320, 240rgbx320 or 240x280px. Five or six digits are one too, as in 12864.
fn size(word: &str) -> Option<[usize; 2]> {
    if (5..=6).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_digit()) {
        return parse_dimensions(&format!("{}x{}", &word[..3], &word[3..]));
    }
    // "0x30" is no size, as no side is 0.
    parse_dimensions(word.replace("rgb", "").trim_end_matches(char::is_alphabetic))
}

/// `typed` with spaces for the commas that part words. One between two digits, as in 0,96, may be a point.
fn without_commas(typed: &str) -> String {
    let mut parts = typed.split(',');
    let mut spaced = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let last_word = spaced.rsplit(' ').next().unwrap_or_default();
        let is_point =
            last_word.parse::<u8>().is_ok() && part.starts_with(|first: char| first.is_ascii_digit());
        spaced.push(if is_point { ',' } else { ' ' });
        spaced += part;
    }
    spaced
}

fn is_part_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().filter(char::is_ascii_digit).count() >= 4
}

impl Summary {
    /// All that is said of it, in small letters.
    fn text(&self) -> String {
        let mut parts: Vec<&str> = vec![&self.name, &self.description, &self.chip];
        parts.extend(self.aliases.iter().chain(&self.size).chain(&self.sizes).map(String::as_str));
        parts.extend(&self.buses);
        parts.extend(self.hat.then_some("hat"));
        parts.join(" ").to_lowercase().replace("colour", "color colour lcd tft").replace("i2c", "i2c iic")
    }

    /// The diagonals that its name and its description state.
    fn diagonals(&self) -> Vec<f64> {
        let described = self.description.rsplit_once(" inch").map_or("", |(before, _)| before);
        let words = self.name.split([' ', '-']).chain(described.split([' ', ',']));
        words
            .filter_map(|word| word.parse().ok())
            .chain(self.inches.iter().map(|&(inches, _)| inches))
            .collect()
    }

    /// Its own spelling of a size that it is sold in.
    fn size_like(&self, [width, height]: [usize; 2]) -> Option<&String> {
        let others = if self.has_one_glass { &[][..] } else { &self.sizes };
        let is_alike = |size: &&String| {
            parse_dimensions(size).is_some_and(|sides| sides == [width, height] || sides == [height, width])
        };
        self.size.iter().chain(others).find(is_alike)
    }
}

impl Term {
    fn is_met_by(&self, summary: &Summary) -> bool {
        match self {
            Self::Size(sides) => summary.size_like(*sides).is_some(),
            Self::Inches(inches) => summary.diagonals().contains(inches),
            Self::Part(word) => {
                // A chip's revision is a letter or two behind its name.
                summary.text().contains(word) || word.starts_with(&summary.chip.to_lowercase())
            }
            Self::Word(word) => summary.text().contains(word),
        }
    }

    /// How much it tells about a module.
    fn weight(&self) -> usize {
        match self {
            Self::Part(_) => 1000,
            Self::Size(_) => 100,
            Self::Inches(_) => 10,
            Self::Word(_) => 1,
        }
    }
}

impl Search {
    /// Reads what a person has typed.
    pub fn new(typed: &str) -> Self {
        let typed = typed.to_lowercase().replace("(rgb)", "").replace(['(', ')', '/'], " ");
        let typed = without_commas(&typed.replace(" x ", "x").replace(" × ", "x").replace(" * ", "x"));
        let words: Vec<&str> = typed.split_whitespace().collect();
        let mut terms = Vec::new();
        for (index, &word) in words.iter().enumerate() {
            if words.len() > 1 && is_part_name(word) && OTHER_CHIPS.iter().any(|chip| word.starts_with(chip))
            {
                continue;
            }
            if let Some(sides) = size(word) {
                terms.push(Term::Size(sides));
            } else if let Some(inches) = inches(word, words.get(index + 1).unwrap_or(&"")) {
                terms.push(Term::Inches(inches));
            } else if is_part_name(word) {
                terms.push(Term::Part(word.to_owned()));
            } else if words.len() == 1 || !FILLERS.contains(&word) && !INCH_MARKS.contains(&word) {
                terms.push(Term::Word(word.to_owned()));
            }
        }
        Self { terms, phrase: words.join(" ") }
    }

    /// Those of `summaries` that have all that is asked for.
    pub fn matching(&self, mut summaries: Vec<Summary>) -> Vec<Summary> {
        // A filler counts where it is part of a name, as in "display hat".
        let has_filler = self.phrase.split(' ').any(|word| FILLERS.contains(&word));
        let is_named = |summary: &Summary| summary.name.to_lowercase().contains(&self.phrase);
        if has_filler && self.phrase.contains(' ') && summaries.iter().any(is_named) {
            summaries.retain(is_named);
        }
        summaries.retain(|summary| self.terms.iter().all(|term| term.is_met_by(summary)));
        summaries
    }

    /// Those of `summaries` that have most of it. None do, unless they have a chip, a size or a diagonal
    /// that is asked for; and if chips are named, it must be one of those.
    pub fn closest(&self, mut summaries: Vec<Summary>) -> Vec<Summary> {
        let score = |summary: &Summary| -> usize {
            self.terms.iter().filter(|term| term.is_met_by(summary)).map(Term::weight).sum()
        };
        let names_chip = self.terms.iter().any(|term| matches!(term, Term::Part(_)));
        let is_telling = |term: &Term| match term {
            Term::Part(_) => true,
            Term::Size(_) | Term::Inches(_) => !names_chip,
            Term::Word(_) => false,
        };
        summaries.retain(|summary| self.terms.iter().any(|term| is_telling(term) && term.is_met_by(summary)));
        let best = summaries.iter().map(score).max();
        summaries.retain(|summary| Some(score(summary)) == best);
        summaries
    }

    /// The size that is asked for, as the module of `summary` spells it, or else that of the diagonal.
    pub fn size_of(&self, summary: &Summary) -> Option<String> {
        let mut of_diagonal = None;
        for term in &self.terms {
            match term {
                Term::Size(sides) => return summary.size_like(*sides).cloned(),
                Term::Inches(wanted) => {
                    of_diagonal = summary.inches.iter().find(|(inches, _)| inches == wanted)
                }
                Term::Part(_) | Term::Word(_) => {}
            }
        }
        of_diagonal.map(|(_, size)| size.to_string())
    }
}
