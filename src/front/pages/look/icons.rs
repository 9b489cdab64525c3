//! Icons. Each is a character that the built-in fonts have, so it goes wherever text does.

use crate::base::table::nearest;
use crate::base::text::printable;

fn all() -> impl Iterator<Item = (&'static str, char)> {
    include_str!("../../../../assets/pages/icons.txt").lines().filter_map(|line| {
        let (name, rest) = line.split_once(' ')?;
        Some((name, rest.chars().next()?))
    })
}

/// The character of the icon called `name`.
pub fn named(name: &str) -> Result<char, String> {
    let wanted = name.trim().to_lowercase().replace(['_', ' '], "-");
    all().find(|&(name, _)| name == wanted).map(|(_, character)| character).ok_or_else(|| {
        let names: Vec<&str> = all().map(|(name, _)| name).collect();
        let hint = nearest(&wanted, names.iter().copied()).map(|hint| format!("; did you mean \"{hint}\"?"));
        format!(
            "unknown icon \"{}\"{} (there are {})",
            printable(name),
            hint.unwrap_or_default(),
            names.join(", ")
        )
    })
}

pub fn is_icon(character: char) -> bool {
    all().any(|(_, icon)| icon == character)
}
