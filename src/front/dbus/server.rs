//! The connection to the bus: taking the name, reading calls, sending signals, and coming back after a loss.

use std::rc::Rc;
use std::time::Duration;

use futures_util::StreamExt;
use tokio::sync::{Notify, mpsc};
use zbus::message::Type;
use zbus::{Connection, Message, MessageStream, ObjectPath};

use super::clients::Clients;
use super::interfaces::{DISPLAY, LAYER, OBJECT_MANAGER, PROPERTIES};
use super::objects::{Object, canvas_interfaces};
use super::{Bus, NAME, ROOT, path_of};
use crate::base::keyword::Keyword;
use crate::daemon::registry::Registry;
use crate::display::Event;

const BUS_NAME: &str = "org.freedesktop.DBus";
const DEPARTURES: &str = "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg2=''";
/// A bus that takes nothing for this long has charged too many unread replies to this connection.
const STALL: Duration = Duration::from_secs(10);
const RECONNECT_DELAYS: (Duration, Duration) = (Duration::from_millis(100), Duration::from_secs(5));

/// A connection that owns the name.
pub struct Link {
    connection: Connection,
    messages: MessageStream,
}

impl Link {
    /// Connects and takes the name. The error says what to do about it.
    pub async fn open(bus: &Bus) -> Result<Self, String> {
        let opened = tokio::time::timeout(STALL, Self::try_open(bus)).await;
        opened.unwrap_or_else(|_| Err(format!("{bus} does not answer")))
    }

    async fn try_open(bus: &Bus) -> Result<Self, String> {
        const DO_NOT_QUEUE: u32 = 4;
        const PRIMARY_OWNER: u32 = 1;
        let messages = bus
            .builder()
            .build_message_stream()
            .await
            .map_err(|error| format!("cannot connect to {bus}: {error}"))?;
        let connection = Connection::from(&messages);
        let take_name = async {
            connection
                .call_method(Some(BUS_NAME), "/org/freedesktop/DBus", Some(BUS_NAME), "AddMatch", &DEPARTURES)
                .await?;
            let reply = connection
                .call_method(
                    Some(BUS_NAME),
                    "/org/freedesktop/DBus",
                    Some(BUS_NAME),
                    "RequestName",
                    &(NAME, DO_NOT_QUEUE),
                )
                .await?;
            reply.body().deserialize::<u32>()
        };
        match take_name.await {
            Ok(PRIMARY_OWNER) => Ok(Self { connection, messages }),
            Ok(_) => Err(format!("another lcdd already has the name {NAME} on {bus}")),
            Err(error) => Err(format!(
                "cannot take the name {NAME} on {bus}: {error}; install the bus policy, or try --bus session"
            )),
        }
    }
}

/// The way out to the bus.
#[derive(Clone)]
pub(super) struct Outbox {
    pub connection: Connection,
    stalled: Rc<Notify>,
}

impl Outbox {
    pub async fn send(&self, message: &Message) {
        // A broken connection also ends the stream of messages, and is handled there.
        if tokio::time::timeout(STALL, self.connection.send(message)).await.is_err() {
            self.stalled.notify_one();
        }
    }
}

/// The signals for an event. There are none if its object has gone meanwhile.
fn signals(registry: &Registry, display: &str, event: &Event) -> Option<Vec<Message>> {
    let layer = if let Event::Added(layer) | Event::Removed(layer) | Event::Changed(layer, _) = event {
        layer.as_deref()
    } else {
        None
    };
    let path = ObjectPath::try_from(path_of(display, layer)).ok()?;
    let object = || Object::at(path.as_str(), registry).ok();
    let from_display = |name: &'static str| Message::signal(&path, DISPLAY.name, name);
    let signals = match event {
        Event::Added(_) => vec![
            Message::signal(ROOT, OBJECT_MANAGER.name, "InterfacesAdded")
                .build(&(&path, object()?.description().ok()?)),
        ],
        Event::Removed(_) => {
            let names: Vec<&str> = canvas_interfaces(layer.is_some(), registry.is_simulated())
                .iter()
                .map(|interface| interface.name)
                .collect();
            vec![Message::signal(ROOT, OBJECT_MANAGER.name, "InterfacesRemoved").build(&(&path, names))]
        }
        Event::Changed(_, names) => {
            let body = (
                if layer.is_some() { LAYER.name } else { DISPLAY.name },
                object()?.values(names.iter().copied()).ok()?,
                Vec::<&str>::new(),
            );
            vec![Message::signal(&path, PROPERTIES.name, "PropertiesChanged").build(&body)]
        }
        Event::Touch(phase, (x, y), raw) => {
            vec![
                from_display("Touch").build(&(phase.name(), x, y)),
                from_display("RawTouch").build(&(phase.name(), raw.0, raw.1)),
            ]
        }
        Event::Key(key, is_pressed) => vec![from_display("Key").build(&(key, is_pressed))],
    };
    signals.into_iter().map(Result::ok).collect()
}

/// The client whose leaving `message` announces. Only the bus itself can send under its name.
fn departed(message: &Message) -> Option<String> {
    let header = message.header();
    let is_notice = header.sender().is_some_and(|sender| sender == BUS_NAME)
        && header.member().is_some_and(|member| member == "NameOwnerChanged");
    let (name, _, new_owner): (String, String, String) =
        is_notice.then(|| message.body().deserialize().ok())??;
    new_owner.is_empty().then_some(name)
}

/// Serves one connection, and returns why it ended.
async fn serve_link(
    mut link: Link,
    registry: &Rc<Registry>,
    events: &mut mpsc::UnboundedReceiver<(String, Event)>,
) -> &'static str {
    let outbox = Outbox { connection: link.connection, stalled: Rc::default() };
    let mut clients = Clients::new(Rc::clone(registry), outbox.clone());
    let read = async {
        while let Some(message) = link.messages.next().await {
            match message.map(|message| (message.message_type(), message)) {
                Ok((Type::MethodCall, call)) => {
                    if let Some(refusal) = clients.accept(call) {
                        outbox.send(&refusal).await;
                    }
                }
                Ok((Type::Signal, signal)) => departed(&signal).iter().for_each(|name| clients.part(name)),
                _ => {}
            }
            // Under a flood the stream is always ready, and the workers need their turn.
            tokio::task::coop::consume_budget().await;
        }
    };
    let announce = async {
        while let Some((display, event)) = events.recv().await {
            for signal in signals(registry, &display, &event).unwrap_or_default() {
                outbox.send(&signal).await;
            }
        }
    };
    let reason = tokio::select! {
        () = read => "it closed the connection",
        () = announce => "the displays have gone",
        () = outbox.stalled.notified() => "it takes no more messages, most likely because a client reads none",
    };
    drop(link.messages);
    // It may be closed already.
    let _ = tokio::time::timeout(RECONNECT_DELAYS.0, outbox.connection.close()).await;
    reason
}

/// Serves the bus for as long as it is polled. The panels and surfaces carry on while the bus is away.
pub async fn serve(
    mut link: Link,
    bus: &Bus,
    registry: Rc<Registry>,
    mut events: mpsc::UnboundedReceiver<(String, Event)>,
) {
    loop {
        let reason = serve_link(link, &registry, &mut events).await;
        tracing::error!("lost {bus}: {reason}; reconnecting");
        let mut delay = RECONNECT_DELAYS.0;
        link = loop {
            tokio::time::sleep(delay).await;
            while events.try_recv().is_ok() {}
            match Link::open(bus).await {
                Ok(link) => break link,
                Err(error) => tracing::debug!("{error}"),
            }
            delay = (delay * 2).min(RECONNECT_DELAYS.1);
        };
        tracing::info!("back on {bus}");
    }
}
