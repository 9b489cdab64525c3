//! Touches, keys and actions, as they come.

use clap::Args;
use futures_util::StreamExt;
use futures_util::stream::{LocalBoxStream, SelectAll};
use lcdd_base::text::escaped;
use lcdd_client::{Bus, Client, Display, DisplayEvent, Error, LayerEvent, LayerOptions, Phase, Update};
use serde_json::{Value, json};

use super::target::{choose, choose_displays};
use super::{Cause, Failure, Result, output, remark, runtime};

#[derive(Args)]
pub(super) struct EventsOptions {
    /// Exit after this many
    #[arg(long)]
    count: Option<usize>,
    /// Print each as one line of JSON
    #[arg(long)]
    json: bool,
    /// Keep them from the pages, LCDproc and other programs meanwhile
    #[arg(long)]
    grab: bool,
}

/// A touch, a key or an action, in the two forms in which it is printed.
struct Description {
    words: String,
    json: Value,
}

/// What the command waits for.
enum Heard {
    Input(Description),
    /// lcdd or one of its displays has started again, without the layers that it had.
    Restart,
}

type Source = LocalBoxStream<'static, Heard>;

/// Why events have ended.
pub(super) fn bus_has_gone() -> Failure {
    Failure(Cause::NoDaemon, "the bus has gone".to_owned())
}

impl Description {
    fn touch(phase: &Phase, x: i32, y: i32) -> Self {
        Self {
            words: format!("touch {phase} {x} {y}"),
            json: json!({ "event": "touch", "phase": phase.to_string(), "x": x, "y": y }),
        }
    }

    fn key(key: &str, pressed: bool) -> Self {
        Self {
            words: format!("key {} {}", escaped(key), if pressed { "down" } else { "up" }),
            json: json!({ "event": "key", "key": key, "pressed": pressed }),
        }
    }

    fn action(name: &str, argument: &str) -> Self {
        let mut words = format!("action {}", escaped(name));
        if !argument.is_empty() {
            words = format!("{words} {}", escaped(argument));
        }
        Self { words, json: json!({ "event": "action", "action": name, "argument": argument }) }
    }

    /// Adds where it happened.
    fn on(mut self, display: &str, layer: Option<&str>) -> Heard {
        self.json["display"] = display.into();
        self.words = match layer {
            Some(layer) => {
                self.json["layer"] = layer.into();
                format!("{display}/{layer} {}", self.words)
            }
            None => format!("{display} {}", self.words),
        };
        Heard::Input(self)
    }
}

/// The input of the display called `only`, or of all.
async fn input_of_displays(client: &Client, only: Option<String>) -> Result<Source> {
    let read = move |(name, event): (String, DisplayEvent)| match event {
        _ if only.as_ref().is_some_and(|only| *only != name) => None,
        DisplayEvent::Touch { phase, x, y } => Some(Description::touch(&phase, x, y).on(&name, None)),
        DisplayEvent::Key { key, pressed } => Some(Description::key(&key, pressed).on(&name, None)),
        DisplayEvent::Action { name: action, argument } => {
            Some(Description::action(&action, &argument).on(&name, None))
        }
        _ => None,
    };
    Ok(client.display_events().await?.filter_map(move |event| std::future::ready(read(event))).boxed_local())
}

/// The input that a layer takes, printed as that of the layer `shown_as`, or else of the display.
async fn input_of_layer(display: &Display, layer: &str, shown_as: Option<String>) -> Result<Source> {
    let name = display.name().to_owned();
    let read = move |event: LayerEvent| match event {
        LayerEvent::Touch { phase, x, y } => {
            Some(Description::touch(&phase, x, y).on(&name, shown_as.as_deref()))
        }
        LayerEvent::Key { key, pressed } => {
            Some(Description::key(&key, pressed).on(&name, shown_as.as_deref()))
        }
        _ => None,
    };
    let events = display.layer(layer).events().await?;
    Ok(events.filter_map(move |event| std::future::ready(read(event))).boxed_local())
}

async fn restarts(client: &Client) -> Result<Source> {
    let read = async |update: Update| {
        matches!(update, Update::Started | Update::Added { layer: None, .. }).then_some(Heard::Restart)
    };
    Ok(client.updates().await?.filter_map(read).boxed_local())
}

/// Lays a transparent layer over all others, which takes the input until this program ends.
async fn grab(display: &Display, layer: &str) -> Result<()> {
    display.add_layer(layer, &LayerOptions::new().z(i32::MAX).owned(true).input(true)).await?;
    Ok(())
}

async fn follow(bus: &Bus, wanted: Option<&str>, options: &EventsOptions) -> Result<()> {
    let client = Client::connect_to(bus).await?;
    let listing = client.displays().await?;
    let displays: Vec<Display> =
        choose_displays(&listing, wanted)?.iter().map(|display| client.display(&display.name)).collect();
    // The bus withholds the signals in silence from those who may not draw. This call is refused aloud.
    if let Some(first) = displays.first()
        && first.flush().await == Err(Error::AccessDenied)
    {
        return Err(Error::AccessDenied.into());
    }
    let mut sources = SelectAll::new();
    let only = wanted.and(displays.first()).map(|display| display.name().to_owned());
    sources.push(input_of_displays(&client, only).await?);
    for chosen in choose(&listing, wanted)? {
        if let Some(layer) = &chosen.layer {
            sources.push(
                input_of_layer(&client.display(&chosen.display.name), &layer.name, Some(layer.name.clone()))
                    .await?,
            );
        }
    }
    let own_layer = format!("grab_{}", std::process::id());
    if options.grab {
        sources.push(restarts(&client).await?);
        for display in &displays {
            sources.push(input_of_layer(display, &own_layer, None).await?);
            grab(display, &own_layer).await?;
        }
    }
    remark("Waiting for touches and keys.");
    let mut printed = 0;
    while let Some(heard) = sources.next().await {
        match heard {
            Heard::Input(Description { words, json }) => {
                output(if options.json { json.to_string() } else { words } + "\n")?;
                printed += 1;
                if options.count.is_some_and(|count| printed >= count) {
                    return Ok(());
                }
            }
            Heard::Restart => {
                for display in &displays {
                    // A display that has not restarted still has the layer, and one that has gone needs none.
                    let _ = grab(display, &own_layer).await;
                }
            }
        }
    }
    Err(bus_has_gone())
}

pub(super) fn print(bus: &Bus, wanted: Option<&str>, options: &EventsOptions) -> Result<()> {
    runtime()?.block_on(follow(bus, wanted, options))
}
