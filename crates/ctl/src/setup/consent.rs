//! All that the person agrees to before a byte is sent: the file to replace, the wiring and the chip.

use lcdd_base::table::{ConfigError, Kind, Place};
use lcdd_config::Entry;
use lcdd_panel::link::{Role, Route};
use lcdd_panel::resource::Resource;
use lcdd_wire::port::linux::i2c;
use lcdd_wire::probe::Presence;

use super::dialogue::{Dialogue, left, say, yes_or_no};
use super::draft::Draft;
use super::folder::{Folder, Target};
use super::machine::{Machine, lack_of};
use crate::modules::refused;
use crate::{Cause, Failure, Result};

const HOW_TO_CHANGE: &str = "change a key, as in pins.reset=24";

/// What may happen to a file that is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Ask,
    Replace,
}

/// The display `name`, or None if the person keeps the file that it has.
pub fn claim_name(
    name: &str,
    existing: Existing,
    folder: &Folder,
    dialogue: &mut Dialogue,
) -> Result<Option<Target>> {
    if let Some(source) = folder.defined_elsewhere(name) {
        let message = format!(
            "the display {name} is in {}; remove it there, or give another name with -d",
            source.name
        );
        return Err(Failure(Cause::Refused, message));
    }
    let Some(source) = folder.existing(name) else {
        return Ok(Some(Target { name: name.to_owned(), replaces: false }));
    };
    if existing == Existing::Ask && !dialogue.has_person() {
        let message =
            format!("{} exists; give --replace, or set up another display with -d NAME", source.name);
        return Err(Failure(Cause::Refused, message));
    }
    say(&format!("{} holds:\n{}", source.name, source.text));
    let agrees = existing == Existing::Replace || dialogue.agrees("Replace that file at the end?")?;
    Ok(agrees.then(|| Target { name: name.to_owned(), replaces: true }))
}

/// The display that has the devices of `draft` already, if the person wants it replaced, or else a new one.
pub fn find_name(
    draft: &Draft,
    existing: Existing,
    folder: &Folder,
    dialogue: &mut Dialogue,
) -> Result<Target> {
    let rival = draft.entry("", &folder.catalogue).ok().and_then(|entry| folder.rival(&entry));
    let replaced = match rival.filter(|name| folder.defined_elsewhere(name).is_none()) {
        Some(name) => claim_name(name, existing, folder, dialogue)?,
        None => None,
    };
    Ok(replaced.unwrap_or_else(|| Target { name: folder.free_name(), replaces: false }))
}

fn check_devices(entry: &Entry, machine: &dyn Machine) -> std::result::Result<(), String> {
    let panel = &entry.display.panel;
    for claim in panel.claims() {
        if let Resource::Spi(device) | Resource::I2c(device, _) = &claim.resource
            && let Some(lack) = lack_of(device, machine)
        {
            return Err(lack);
        }
    }
    let Route::I2c { device, address } = &panel.hardware.link.route else { return Ok(()) };
    // A module with a reset pin may not answer until that has been pulsed.
    let may_be_silent = panel.hardware.link.line(Role::Reset).is_some();
    if machine.probe(device, *address).map_err(|error| error.message)? != Presence::Absent || may_be_silent {
        Ok(())
    } else {
        Err(i2c::no_answer(device, *address).message)
    }
}

/// Prints the wiring, and fails if anything is in its way.
fn present(draft: &Draft, name: &str, folder: &Folder, machine: &dyn Machine) -> Result<Entry> {
    let entry = draft.entry(name, &folder.catalogue).map_err(refused)?;
    say(&format!("\n{}\n{}", draft.file(name), entry.wiring()));
    let config = folder.with(name, draft.file(name))?;
    let is_own = |place: &Place| place.keys().starts_with(&["display", name]);
    for warning in config.warnings.iter().filter(|warning| is_own(&warning.place)) {
        say(&format!("Warning: {warning}"));
    }
    if let Some(conflict) = config.conflicts.iter().find(|conflict| is_own(&conflict.place)) {
        return Err(Failure(Cause::Refused, conflict.to_string()));
    }
    check_devices(&entry, machine).map(|()| entry).map_err(|problem| Failure(Cause::PanelFailed, problem))
}

fn change(draft: &mut Draft, name: &str, assignment: &str, folder: &Folder) -> Result<()> {
    let mut changed = draft.clone();
    changed.assign(assignment).map_err(refused)?;
    if changed.get("bus") != draft.get("bus") {
        for key in ["pins", "device", "address"] {
            changed.remove(key);
        }
    }
    changed.complete(&folder.catalogue).map_err(refused)?;
    // Other faults stay, as a size and then its offset take two answers.
    let is_unknown = |error: &ConfigError| error.kind == Kind::UnknownKey;
    if let Some(error) = changed.entry(name, &folder.catalogue).err().filter(is_unknown) {
        return Err(refused(error));
    }
    *draft = changed;
    Ok(())
}

/// Lets the person change `draft` until it is valid, and they agree to have the panel driven so.
pub fn agree_on_wiring(
    draft: &mut Draft,
    name: &str,
    folder: &Folder,
    machine: &dyn Machine,
    dialogue: &mut Dialogue,
) -> Result<()> {
    loop {
        let answer = match present(draft, name, folder, machine) {
            Ok(entry) => {
                say(
                    "The start sequence of one chip can harm another. Wire a panel only while the power is off.",
                );
                let module = entry.display.panel.module();
                let answer = dialogue
                    .ask_consent(&format!("Drive it as this {module}? (yes, no, or {HOW_TO_CHANGE})"))?;
                if yes_or_no(&answer) == Some(true) {
                    return Ok(());
                }
                answer
            }
            Err(problem) => {
                dialogue.complain(problem)?;
                dialogue.ask(
                    &format!("Press Enter to look again, or quit, or {HOW_TO_CHANGE}."),
                    None,
                    "--set",
                )?
            }
        };
        if yes_or_no(&answer) == Some(false) {
            return Err(left());
        }
        if !answer.is_empty() {
            change(draft, name, &answer, folder).or_else(|problem| dialogue.complain(problem))?;
        }
    }
}
