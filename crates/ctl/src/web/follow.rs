//! Keeps [`Live`] up to date from the daemon's signals and changes, while a browser watches.
//!
//! Calls go only to a daemon that runs, so that watching does not start a daemon that was stopped.

use std::convert::Infallible;
use std::time::Duration;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use lcdd_client::{Bus, Client, DisplayInfo, Error, Update};
use serde_json::{Value, json};
use tokio::sync::Notify;

use super::daemon::Daemon;
use super::live::{Live, Topic};
use super::packet::packet;
use crate::{Cause, Failure, Result};

/// Nothing announces that a bus is back, so that alone is tried again and again.
const RETRY: Duration = Duration::from_secs(1);
/// Snapshots of a video are not worth more of a Pi's time than this allows.
const SHORTEST_FRAME: Duration = Duration::from_millis(25);
/// These change with no signal, and the page has no use for them.
const UNSENT: [&str; 5] = ["Statistics", "Breaches", "Counters", "Light", "Registers"];

/// What signals have told since it was last looked at.
#[derive(Default)]
struct Hearsay {
    /// The daemon or one of its displays has come or gone.
    other_displays: Notify,
    other_properties: Notify,
}

fn report_trouble(live: &Live, Failure(_, message): &Failure) {
    live.publish(Topic::Displays, packet(&json!({ "kind": "trouble", "message": message }), &[]));
}

/// For a trouble that trying again would not mend. Never returns.
async fn settle_for(live: &Live, trouble: &Failure) -> Result<Infallible> {
    report_trouble(live, trouble);
    std::future::pending().await
}

fn describe(display: &DisplayInfo) -> Value {
    let sent = display.by_name.iter().filter(|(name, _)| !UNSENT.contains(&name.as_str()));
    let mut described: Value = sent.map(|(name, value)| (name, json!(value))).collect();
    described["Name"] = display.name.as_str().into();
    described["Simulated"] = display.simulator.is_some().into();
    described
}

async fn list(client: &Client, live: &Live) -> Result<Vec<DisplayInfo>> {
    let displays = client.displays().await?;
    let described: Value = displays.iter().map(describe).collect();
    live.publish(Topic::Displays, packet(&json!({ "kind": "displays", "displays": described }), &[]));
    Ok(displays)
}

/// It has a connection to itself, because a snapshot waits for the panel's next frame, and a slow panel must
/// hold up no other.
async fn follow_glass(bus: &Bus, name: &str, live: &Live) -> Result<Infallible> {
    let display = Client::connect_to(bus).await?.running().await?.display(name);
    let mut seen = 0;
    loop {
        seen = display.await_change(seen).await?;
        let pace = tokio::time::sleep(SHORTEST_FRAME);
        match display.snapshot().await {
            Ok(png) => {
                let head = json!({ "kind": "glass", "name": name });
                live.publish(Topic::Glass(name.to_owned()), packet(&head, &png));
            }
            // Its state says so, and its recovery counts as a change.
            Err(Error::DeviceFailed(_)) => {}
            Err(error) => return Err(error.into()),
        }
        pace.await;
    }
}

/// Follows the displays that there are now.
async fn follow_displays(daemon: &Daemon, live: &Live, hearsay: &Hearsay) -> Result<Infallible> {
    let client = match daemon.client().await?.running().await {
        Err(absence @ Error::NotRunning) => return settle_for(live, &absence.into()).await,
        client => client?,
    };
    let displays = list(&client, live).await?;
    let mut glasses: FuturesUnordered<_> =
        displays.iter().map(|display| follow_glass(&daemon.bus, &display.name, live)).collect();
    loop {
        tokio::select! {
            Some(failed) = glasses.next() => return match failed {
                Err(denied @ Failure(Cause::Denied, _)) => settle_for(live, &denied).await,
                failed => failed,
            },
            () = hearsay.other_properties.notified() => drop(list(&client, live).await?),
        }
    }
}

/// Starts afresh whenever there are other displays.
async fn follow_daemon(daemon: &Daemon, live: &Live, hearsay: &Hearsay) -> Infallible {
    loop {
        live.forget_glasses();
        let Err(failure) = tokio::select! {
            biased;
            () = hearsay.other_displays.notified() => continue,
            failed = follow_displays(daemon, live, hearsay) => failed,
        };
        // A call to a display that is going fails before the signal comes that explains it.
        if tokio::time::timeout(RETRY, hearsay.other_displays.notified()).await.is_err() {
            report_trouble(live, &failure);
        }
    }
}

/// Follows whichever daemon is on the bus, until the bus goes.
async fn follow_bus(daemon: &Daemon, live: &Live) -> Result<Infallible> {
    // Signals that wait to be read would hold up the replies on a shared connection.
    let mut updates = Client::connect_to(&daemon.bus).await?.updates().await?;
    let hearsay = Hearsay::default();
    let listen = async {
        while let Some(update) = updates.next().await {
            match update {
                _ if update.layer().is_some() => {}
                Update::Changed { .. } => hearsay.other_properties.notify_one(),
                _ => hearsay.other_displays.notify_one(),
            }
        }
    };
    tokio::select! {
        () = listen => Err(Failure(Cause::NoDaemon, format!("{} has gone", daemon.bus))),
        never = follow_daemon(daemon, live, &hearsay) => Ok(never),
    }
}

/// Never returns.
pub async fn follow(daemon: &Daemon, live: &Live) {
    loop {
        let work = async {
            loop {
                let Err(failure) = follow_bus(daemon, live).await;
                report_trouble(live, &failure);
                tokio::time::sleep(RETRY).await;
            }
        };
        live.while_watched(work).await;
    }
}
