//! Touches and keys, as they come.

use lcdd_base::text::escaped;
use lcdd_client::blocking::Client;
use lcdd_client::{DisplayEvent, Error};

use super::target::choose_displays;
use super::{Cause, Failure, Result, output, remark};

/// Why events have ended.
pub(super) fn bus_has_gone() -> Failure {
    Failure(Cause::NoDaemon, "the bus has gone".to_owned())
}

/// None for an event that is not printed.
fn describe(event: &DisplayEvent) -> Option<String> {
    match event {
        DisplayEvent::Touch { phase, x, y } => Some(format!("touch {phase} {x} {y}")),
        DisplayEvent::Key { key, pressed } => {
            Some(format!("key {key} {}", if *pressed { "down" } else { "up" }))
        }
        _ => None,
    }
}

pub(super) fn print(client: &Client, wanted: Option<&str>, count: Option<usize>) -> Result<()> {
    let displays = choose_displays(&client.displays()?, wanted)?;
    // The bus withholds the signals in silence from those who may not draw. This call is refused aloud.
    if let Some(first) = displays.first()
        && client.display(&first.name).flush() == Err(Error::AccessDenied)
    {
        return Err(Error::AccessDenied.into());
    }
    let events = client.display_events()?;
    remark("Waiting for touches and keys.");
    let mut printed = 0;
    for (name, event) in events {
        let is_wanted = wanted.is_none() || displays.iter().any(|display| display.name == name);
        if is_wanted && let Some(what) = describe(&event) {
            output(format!("{name} {}\n", escaped(&what)))?;
            printed += 1;
            if count.is_some_and(|count| printed >= count) {
                return Ok(());
            }
        }
    }
    Err(bus_has_gone())
}
