//! Checks the `on` tables against the keys that there are, and the `[action.NAME]` tables against their uses.

use std::collections::BTreeSet;

use lcdd_base::table::{Place, Result, Warning};
use lcdd_pages::Binding;

use crate::schedule::is_same_name;
use crate::{Config, Entry};

/// Refuses a binding whose key is on none of `displays`. Displays with no keys at all get only a warning, so that
/// a configuration can be tried with injected keys.
fn check_binding(binding: &Binding, displays: &[&Entry]) -> Result<Option<Warning>> {
    let mut descriptions = Vec::new();
    let mut has_any_key = false;
    for entry in displays {
        let Some(keys) = entry.known_keys() else { return Ok(None) };
        if keys.iter().any(|key| key.eq_ignore_ascii_case(&binding.key)) {
            return Ok(None);
        }
        has_any_key |= !keys.is_empty();
        let keys = if keys.is_empty() { "no `keys`, `knob` or `input`".to_owned() } else { keys.join(", ") };
        descriptions.push(format!("{} has {keys}", entry.display.name));
    }
    let message = format!("there is no key \"{}\"; {}", binding.key, descriptions.join(", and "));
    if has_any_key {
        return Err(binding.place.error(message));
    }
    Ok((!displays.is_empty()).then(|| binding.place.warning(message)))
}

impl Config {
    /// Checks the `on` of each display, and that of each page against the displays that can show it.
    pub(crate) fn check_bindings(&self) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        let mut shown = Vec::new();
        for entry in &self.displays {
            for binding in entry.front.schedule.on.all() {
                warnings.extend(check_binding(binding, &[entry])?);
            }
            shown.push((entry, self.pages.book.shown_from(&entry.front.schedule.pages)));
        }
        for page in self.pages.book.pages() {
            let mut displays = Vec::new();
            for (entry, pages) in &shown {
                if pages.iter().any(|other| other.name == page.name) {
                    displays.push(*entry);
                }
            }
            for binding in page.on.all() {
                warnings.extend(check_binding(binding, &displays)?);
            }
        }
        Ok(warnings)
    }

    /// Warns of each `confirm` whose action nothing starts. After a slip in its name, that action would not ask.
    pub(crate) fn unused_questions(&self) -> Vec<Warning> {
        let book = &self.pages.book;
        let of_displays = self.displays.iter().map(|entry| &entry.front.schedule.on);
        let bindings = of_displays.chain(book.pages().map(|page| &page.on)).flat_map(|on| on.all());
        let mut started: BTreeSet<&str> = bindings.map(|binding| binding.action.as_str()).collect();
        started.extend(book.pages().flat_map(|page| page.actions()));
        let mut warnings = Vec::new();
        for name in book.actions.confirmed() {
            if !started.iter().any(|other| is_same_name(other, name)) {
                let place = Place::default().child("action").child(name);
                warnings.push(place.warning("no key or control starts an action of this name"));
            }
        }
        warnings
    }
}
