//! Keeps [`Live`] up to date from the daemon's signals and long polls, while a browser watches.
//!
//! Calls go to the daemon's unique name, so that watching does not start a daemon that was stopped.

use std::convert::Infallible;
use std::num::NonZero;
use std::time::Duration;

use futures_util::StreamExt;
use futures_util::stream::{FuturesUnordered, select};
use lcdd_client::Bus;
use lcdd_client::names::interface::{DISPLAY, OBJECT_MANAGER, PROPERTIES};
use lcdd_client::names::{NAME, ROOT};
use serde_json::{Value, json};
use tokio::sync::Notify;
use zbus::{Connection, Message, MessageStream, OwnedObjectPath};

use super::daemon::Daemon;
use super::live::{Live, Topic};
use super::packet::packet;
use crate::client::{self, Object};
use crate::{Cause, Failure, Result};

const BUS: &str = "org.freedesktop.DBus";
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

fn describe(display: &Object) -> Value {
    let properties = display.properties.clone().into_iter();
    let mut described: Value = properties.filter(|(name, _)| !UNSENT.contains(&name.as_str())).collect();
    described["Name"] = display.name.as_str().into();
    described["Simulated"] = display.properties.contains_key("Breaches").into();
    described
}

async fn list(connection: &Connection, owner: &str, live: &Live) -> Result<Vec<Object>> {
    let reply = connection.call_method(Some(owner), ROOT, Some(OBJECT_MANAGER), "GetManagedObjects", &());
    let mut displays = client::objects_in(&reply.await?)?;
    displays.retain(|object| !object.is_layer());
    let described: Value = displays.iter().map(describe).collect();
    live.publish(Topic::Displays, packet(&json!({ "kind": "displays", "displays": described }), &[]));
    Ok(displays)
}

/// It has a connection to itself, because later calls would wait behind its long poll.
async fn follow_glass(bus: &Bus, owner: &str, display: &Object, live: &Live) -> Result<Infallible> {
    let connection = client::connect(bus, None).await?;
    let path = display.path.as_str();
    let interface = Some(DISPLAY);
    let mut seen = 0_u64;
    loop {
        let change = connection.call_method(Some(owner), path, interface, "WaitForChange", &seen).await;
        seen = match change {
            // Some buses give up on a reply after a time.
            Err(zbus::Error::MethodError(name, ..)) if name.ends_with(".NoReply") => continue,
            change => change?.body().deserialize()?,
        };
        let pace = tokio::time::sleep(SHORTEST_FRAME);
        match connection
            .call_method(Some(owner), path, interface, "Snapshot", &())
            .await
            .map_err(Failure::from)
        {
            Ok(reply) => {
                let head = json!({ "kind": "glass", "name": display.name });
                live.publish(Topic::Glass(display.name.clone()), packet(&head, reply.body().deserialize()?));
            }
            // Its state says so, and its recovery counts as a change.
            Err(Failure(Cause::PanelFailed, _)) => {}
            Err(failure) => return Err(failure),
        }
        pace.await;
    }
}

/// Follows the displays that there are now.
async fn follow_displays(daemon: &Daemon, live: &Live, hearsay: &Hearsay) -> Result<Infallible> {
    let connection = daemon.connection().await?;
    let owner = connection.call_method(Some(BUS), "/org/freedesktop/DBus", Some(BUS), "GetNameOwner", &NAME);
    let owner: String = match owner.await {
        Ok(reply) => reply.body().deserialize()?,
        Err(absence @ zbus::Error::MethodError(..)) => return settle_for(live, &absence.into()).await,
        Err(error) => return Err(error.into()),
    };
    let displays = list(&connection, &owner, live).await?;
    let mut glasses: FuturesUnordered<_> =
        displays.iter().map(|display| follow_glass(&daemon.bus, &owner, display, live)).collect();
    loop {
        tokio::select! {
            Some(failed) = glasses.next() => return match failed {
                Err(denied @ Failure(Cause::Denied, _)) => settle_for(live, &denied).await,
                failed => failed,
            },
            () = hearsay.other_properties.notified() => drop(list(&connection, &owner, live).await?),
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

/// Whether `InterfacesAdded` or `InterfacesRemoved` is about a layer.
fn is_about_layer(signal: &Message) -> bool {
    type Added = std::collections::HashMap<String, std::collections::HashMap<String, zbus::OwnedVariant>>;
    let body = signal.body();
    let added = body.deserialize().map(|(path, _): (OwnedObjectPath, Added)| path);
    let path = added.or_else(|_| body.deserialize().map(|(path, _): (OwnedObjectPath, Vec<String>)| path));
    path.is_ok_and(|path| path.trim_start_matches(ROOT).matches('/').count() > 1)
}

/// Follows whichever daemon is on the bus, until the bus goes.
async fn follow_bus(daemon: &Daemon, live: &Live) -> Result<Infallible> {
    // Signals that wait to be read would hold up the replies on a shared connection.
    let connection = client::connect(&daemon.bus, Some(client::TIMEOUT)).await?;
    let subscribe = async |rule: String| {
        MessageStream::for_match_rule(
            format!("type='signal',{rule}").as_str(),
            &connection,
            NonZero::new(4096),
        )
        .await
    };
    let owners = subscribe(format!("sender='{BUS}',member='NameOwnerChanged',arg0='{NAME}'")).await?;
    let objects = subscribe(format!("sender='{NAME}',interface='{}'", OBJECT_MANAGER)).await?;
    let properties =
        subscribe(format!("sender='{NAME}',interface='{}',arg0='{}'", PROPERTIES, DISPLAY)).await?;
    let mut signals = select(owners, select(objects, properties));
    let hearsay = Hearsay::default();
    let listen = async {
        while let Some(Ok(signal)) = signals.next().await {
            match signal.header().member().map(|member| member.as_str()) {
                Some("PropertiesChanged") => hearsay.other_properties.notify_one(),
                _ if is_about_layer(&signal) => {}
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
