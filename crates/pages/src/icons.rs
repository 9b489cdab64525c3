//! Icons. Each is a character that the built-in fonts have, so it goes wherever text does.

use lcdd_base::table::nearest;
use lcdd_base::text::printable;

use crate::screen::Tint;

/// A blank is as wide as this.
pub const TYPICAL: char = '☀';

pub struct Icon {
    name: &'static str,
    pub character: char,
    /// Its colour, unless its cell has one.
    pub tint: Tint,
}

fn all() -> impl Iterator<Item = Icon> {
    include_str!("../../../assets/pages/icons.txt").lines().filter_map(|line| {
        let (name, rest) = line.split_once(' ')?;
        let tint = match rest {
            _ if rest.ends_with(" yellow") => Tint::YELLOW,
            _ if rest.ends_with(" gray") => Tint::Dim,
            _ => Tint::ACCENT,
        };
        Some(Icon { name, character: rest.chars().next()?, tint })
    })
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The icon called `name`. The error says that it is unknown, and what may be meant.
pub fn find(name: &str) -> Result<Icon, String> {
    let wanted = folded(name);
    all().find(|icon| icon.name == wanted).ok_or_else(|| {
        let hint =
            nearest(&wanted, all().map(|icon| icon.name)).map(|hint| format!("; did you mean \"{hint}\"?"));
        format!("unknown icon \"{}\"{}", printable(name), hint.unwrap_or_default())
    })
}

/// The same, with all the names in the error.
pub fn named(name: &str) -> Result<Icon, String> {
    find(name).map_err(|unknown| {
        let names: Vec<&str> = all().map(|icon| icon.name).collect();
        format!("{unknown} (there are {})", names.join(", "))
    })
}

pub fn is_icon(character: char) -> bool {
    !character.is_ascii() && all().any(|icon| icon.character == character)
}
