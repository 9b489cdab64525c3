//! Icons. Each is a character that the built-in fonts have, so it goes wherever text does.

use lcdd_base::table::nearest;
use lcdd_base::text::printable;

struct Icon {
    name: &'static str,
    character: char,
}

fn all() -> impl Iterator<Item = Icon> {
    include_str!("../../../assets/pages/icons.txt").lines().filter_map(|line| {
        let (name, rest) = line.split_once(' ')?;
        Some(Icon { name, character: rest.chars().next()? })
    })
}

/// The character of the icon called `name`.
pub fn named(name: &str) -> Result<char, String> {
    let wanted = name.trim().to_lowercase().replace(['_', ' '], "-");
    all().find(|icon| icon.name == wanted).map(|icon| icon.character).ok_or_else(|| {
        let names: Vec<&str> = all().map(|icon| icon.name).collect();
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
    all().any(|icon| icon.character == character)
}
