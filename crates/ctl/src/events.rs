//! Touches and keys, as they come.

use lcdd_base::text::escaped;
use lcdd_client::blocking::Client;
use lcdd_client::{DisplayEvent, Error};
use serde_json::{Value, json};

use super::target::choose_displays;
use super::{Cause, Failure, Result, output, remark};

/// Why events have ended.
pub(super) fn bus_has_gone() -> Failure {
    Failure(Cause::NoDaemon, "the bus has gone".to_owned())
}

/// An event in the two forms in which it is printed.
struct Description {
    words: String,
    json: Value,
}

/// None for an event that is not printed.
fn describe(display: &str, event: &DisplayEvent) -> Option<Description> {
    let (words, mut json) = match event {
        DisplayEvent::Touch { phase, x, y } => (
            format!("touch {phase} {x} {y}"),
            json!({ "event": "touch", "phase": phase.to_string(), "x": x, "y": y }),
        ),
        DisplayEvent::Key { key, pressed } => (
            format!("key {key} {}", if *pressed { "down" } else { "up" }),
            json!({ "event": "key", "key": key.to_string(), "pressed": pressed }),
        ),
        _ => return None,
    };
    json["display"] = display.into();
    Some(Description { words: format!("{display} {}", escaped(&words)), json })
}

pub(super) fn print(
    client: &Client,
    wanted: Option<&str>,
    count: Option<usize>,
    as_json: bool,
) -> Result<()> {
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
        if is_wanted && let Some(Description { words, json }) = describe(&name, &event) {
            output(if as_json { json.to_string() } else { words } + "\n")?;
            printed += 1;
            if count.is_some_and(|count| printed >= count) {
                return Ok(());
            }
        }
    }
    Err(bus_has_gone())
}
