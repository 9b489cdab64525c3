//! Guesses which name a person meant.

/// Whether `short` is `long` with letters left out after the third, as `cols` is `columns`.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.get(..3).is_some_and(|start| long.starts_with(start))
        && short.chars().all(|letter| letters.any(|other| other == letter))
}

/// The one of `known` that `typed` is most likely a misspelling of.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if typed.len() >= 64 {
        return None;
    }
    let is_akin = |name: &str| {
        typed.len().min(name.len()) >= 4
            && (name.contains(typed)
                || typed.contains(name)
                || abbreviates(typed, name)
                || abbreviates(name, typed))
    };
    let distances = known.into_iter().map(|name| (strsim::damerau_levenshtein(typed, name), name));
    let near =
        distances.filter(|&(distance, name)| distance <= name.len().div_ceil(3).min(2) || is_akin(name));
    // "cols" is nearer to "rows" by its letters, but means "columns".
    near.min_by_key(|&(distance, name)| (distance > 1 && !abbreviates(typed, name), distance, name))
        .map(|(_, name)| name)
}
