//! How a language and a country write dates and fractions. The data is that of the GNU C Library.

use std::str::FromStr;

use jiff::ZonedDateTime;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use lcdd_base::text::printable;

/// A line for each locale, from build.rs. Tabs part its columns, and semicolons the names in a column.
const TABLE: &str = include_str!(concat!(env!("OUT_DIR"), "/locales.tsv"));
const MOST_HINTS: usize = 6;

#[derive(Clone, Copy)]
enum Column {
    Name,
    DecimalMark,
    ShortDays,
    Days,
    ShortMonths,
    Months,
    /// For a month that stands without a day, in languages that decline it.
    LoneMonths,
    HalvesOfTheDay,
    DateFormat,
    TimeFormat,
    DateAndTimeFormat,
}

/// A locale such as `de_DE`. The default is English, as C has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locale {
    /// Its line of the table. What that lacks is as in the default.
    line: &'static str,
}

impl Locale {
    /// All but the default.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.lines().map(|line| Self { line })
    }

    fn column(self, column: Column) -> Option<&'static str> {
        self.line.split('\t').nth(column as usize).filter(|text| !text.is_empty())
    }

    fn item(self, column: Column, index: i8) -> Option<&'static str> {
        self.column(column)?.split(';').nth(index as usize).map(str::trim).filter(|text| !text.is_empty())
    }

    /// Such as `de_DE`.
    pub fn name(self) -> &'static str {
        self.column(Column::Name).unwrap_or("C")
    }

    /// A point or a comma. Figures have Western digits, which no other mark goes with.
    pub fn decimal_mark(self) -> &'static str {
        if self.column(Column::DecimalMark).is_none_or(|mark| mark == ".") { "." } else { "," }
    }

    /// `figure`, which is a number and perhaps its unit, with the decimal mark.
    pub fn figure(self, figure: &str) -> String {
        figure.replace('.', self.decimal_mark())
    }

    /// The word for which a directive such as `%A` stands.
    fn word(self, time: &ZonedDateTime, modifier: &str, letter: char) -> Option<&'static str> {
        let (day, month) = (time.weekday().to_sunday_zero_offset(), time.month() - 1);
        match letter {
            'a' => self.item(Column::ShortDays, day),
            'A' => self.item(Column::Days, day),
            'b' | 'h' => self.item(Column::ShortMonths, month),
            'B' if modifier == "O" => {
                self.item(Column::LoneMonths, month).or(self.item(Column::Months, month))
            }
            'B' => self.item(Column::Months, month),
            'p' | 'P' => self.item(Column::HalvesOfTheDay, time.hour() / 12),
            _ => None,
        }
    }

    /// The format for which a directive such as `%x` stands.
    fn format(self, letter: char) -> Option<&'static str> {
        match letter {
            'x' => self.column(Column::DateFormat),
            'X' => self.column(Column::TimeFormat),
            'c' => self.column(Column::DateAndTimeFormat),
            'r' if self != Self::default() => Some("%I:%M:%S %p"),
            _ => None,
        }
    }

    /// `format` with the words and the formats of this locale written out.
    fn written_out(self, time: &ZonedDateTime, format: &str) -> String {
        let mut written = String::new();
        let mut rest = format;
        while let Some((before, directive)) = rest.split_once('%') {
            let is_flag = |character: char| character.is_ascii_digit() || "-_^#".contains(character);
            let (flags, end) =
                directive.split_at(directive.len() - directive.trim_start_matches(is_flag).len());
            // These ask for a locale's own era or digits. Years and figures stay Western.
            let (modifier, end) = end.split_at(usize::from(end.starts_with(['E', 'O'])));
            let Some(letter) = end.chars().next() else { break };
            written += before;
            rest = &end[letter.len_utf8()..];
            if let Some(word) = self.word(time, modifier, letter) {
                written += &match letter {
                    _ if flags.contains('^') => word.to_uppercase(),
                    'P' => word.to_lowercase(),
                    _ => word.to_owned(),
                };
            } else if let Some(format) = self.format(letter) {
                written += &self.written_out(time, format);
            } else if (modifier, letter) == ("E", 'y') {
                written += "%Y";
            } else {
                written += &format!("%{flags}{letter}");
            }
        }
        written + rest
    }

    /// `time` in a strftime `format`.
    pub fn strftime(self, time: &ZonedDateTime, format: &str) -> Result<String, jiff::Error> {
        let config = Config::new().custom(PosixCustom::new());
        BrokenDownTime::from(time).to_string_with_config(&config, self.written_out(time, format))
    }
}

/// The locales that someone who wrote `name` may have meant: those of its language, or else of its country.
fn hints(name: &str) -> Vec<&'static str> {
    let name = name.to_lowercase();
    let (language, country) = name.split_once('_').unwrap_or((&name, &name));
    let (start, end) = (format!("{language}_"), format!("_{}", country.to_uppercase()));
    let names = || Locale::all().map(Locale::name);
    let mut hints: Vec<_> = names().filter(|known| known.starts_with(&start)).collect();
    if hints.is_empty() {
        hints = names().filter(|known| known.ends_with(&end)).collect();
    }
    let home = format!("{start}{}", language.to_uppercase());
    hints.sort_by_key(|known| ![home.as_str(), "en_GB", "en_US"].contains(known));
    hints.truncate(MOST_HINTS);
    hints
}

/// It takes what `LANG` may hold too, such as `de_DE.UTF-8`, and what a browser says, such as `de-DE`.
impl FromStr for Locale {
    /// A message for the user.
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, variant) = text.split_at(text.find('@').unwrap_or(text.len()));
        let name = name.split('.').next().unwrap_or_default().replace('-', "_");
        if ["C", "POSIX"].contains(&name.as_str()) {
            return Ok(Self::default());
        }
        let whole = if variant == "@euro" { name.clone() } else { format!("{name}{variant}") };
        Self::all().find(|locale| locale.name().eq_ignore_ascii_case(&whole)).ok_or_else(|| {
            let advice = match hints(&name).as_slice() {
                [] => "give a language and a country, such as de_DE or en_GB".to_owned(),
                hints => format!("did you mean {}?", hints.join(" or ")),
            };
            format!("there is no locale \"{}\"; {advice}", printable(text))
        })
    }
}
