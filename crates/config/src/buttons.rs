//! The `keys`, `knob` and `knob_steps` keys.

use lcdd_base::name::is_valid_name;
use lcdd_base::table::{Field, Result, Table};
use lcdd_panel::link::warn_of_header_position;
use lcdd_panel::resource::{Claim, Resource};
use lcdd_panel::wiring::WiringGuide;

/// These have a meaning for pages and menus, so they count in any letter case.
const KNOWN_KEYS: [&str; 7] = ["Up", "Down", "Left", "Right", "Enter", "Escape", "Menu"];

/// How many edges of its two lines lie between two clicks of a knob.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    /// It rests with both lines high.
    Four,
    /// It rests with both lines at one level.
    Two,
    /// It rests anywhere.
    One,
}

/// A button on a GPIO line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    /// The key that it is.
    pub key: String,
    /// Its line.
    pub line: u32,
    /// Whether it closes to ground, and not to 3.3 V.
    pub active_low: bool,
}

/// A rotary encoder on two GPIO lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Knob {
    /// Its lines.
    pub lines: [u32; 2],
    /// The edges of one click.
    pub steps: Steps,
}

/// A display's buttons and knob.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Buttons {
    /// A path or a label. None is the Pi's header.
    pub gpiochip: Option<String>,
    /// The buttons.
    pub keys: Vec<Button>,
    /// The knob.
    pub knob: Option<Knob>,
}

fn read_button(name: &str, field: Field) -> Result<Button> {
    if !is_valid_name(name) {
        return Err(field
            .place
            .error("the name of a key is ASCII letters, digits and underscores, such as Up or Enter"));
    }
    let key =
        KNOWN_KEYS.into_iter().find(|known| known.eq_ignore_ascii_case(name)).unwrap_or(name).to_owned();
    if !field.is_table() {
        return Ok(Button { key, line: field.pin()?, active_low: true });
    }
    let mut table = field.table()?;
    let line = table.require("pin", "the button's GPIO line")?.pin()?;
    let active_low = table.optional("active_low", Field::boolean)?.unwrap_or(true);
    table.finish().map(|()| Button { key, line, active_low })
}

fn read_knob(table: &mut Table) -> Result<Option<Knob>> {
    let lines = table.take_unless_false("knob").map(|field| field.array(Field::pin)).transpose()?;
    let field = table.take("knob_steps");
    let steps = match field.as_ref().map(|field| field.number_among(&[4, 2, 1])).transpose()? {
        Some(1) => Steps::One,
        Some(2) => Steps::Two,
        _ => Steps::Four,
    };
    if lines.is_none() && field.is_some_and(|field| field.depth == 0) {
        table.warn("knob_steps", "has no effect without `knob`");
    }
    Ok(lines.map(|lines| Knob { lines, steps }))
}

impl Buttons {
    /// Reads them from a display's table.
    pub fn read(table: &mut Table, gpiochip: Option<String>) -> Result<Self> {
        let knob = read_knob(table)?;
        let mut fields: Vec<(String, Field)> = table.take_merged("keys")?.into_entries().collect();
        fields.sort_by_key(|(_, field)| field.depth);
        let mut keys: Vec<Button> = Vec::new();
        let mut named: Vec<String> = Vec::new();
        for (name, field) in fields {
            let is_default = field.depth > 0;
            let is_overridden = is_default && named.contains(&name.to_lowercase());
            named.push(name.to_lowercase());
            if is_overridden || field.is_false() {
                continue;
            }
            let button = read_button(&name, field)?;
            // Giving a board's button a name of one's own takes its old name away.
            if !is_default || keys.iter().all(|other| other.line != button.line) {
                keys.push(button);
            }
        }
        let buttons = Self { gpiochip, keys, knob };
        for (key, line) in buttons.lines() {
            warn_of_header_position(table, &key, line, buttons.gpiochip.as_deref());
        }
        Ok(buttons)
    }

    /// Each line with the key of the configuration that names it.
    fn lines(&self) -> impl Iterator<Item = (String, u32)> {
        let keys = self.keys.iter().map(|button| (format!("keys.{}", button.key), button.line));
        keys.chain(self.knob.iter().flat_map(|knob| knob.lines).map(|line| ("knob".to_owned(), line)))
    }

    /// The lines that they take.
    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        self.lines().map(|(key, line)| Resource::Line(self.gpiochip.clone(), line).claimed_by(key))
    }

    /// Adds them to a display's wiring.
    pub fn wiring(&self, guide: &mut WiringGuide<'_>) {
        for Button { key, line, active_low } in &self.keys {
            let other_side = if *active_low { "ground" } else { "3.3 V" };
            guide.row("key", key, format!("{}; the button closes to {other_side}", guide.line(*line)));
        }
        for (name, line) in ["A", "B"].into_iter().zip(self.knob.iter().flat_map(|knob| knob.lines)) {
            guide.row("knob", name, format!("{}; its common pin goes to ground", guide.line(line)));
        }
    }
}
