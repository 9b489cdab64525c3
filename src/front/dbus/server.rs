//! Serving the bus: reading calls, sending signals, and coming back after a loss.

use std::rc::Rc;
use std::time::Duration;

use futures_util::{Stream, StreamExt, stream};
use lcdd_client::Bus;
use zbus::Message;
use zbus::message::Type;

use super::audience::{Audience, REVIEW_EVERY};
use super::clients::Clients;
use super::link::Link;
use super::names::{BUS_NAME, NAME};
use super::outbox::Outbox;
use super::service::Service;
use super::signals::signals;
use crate::display::Subscription;

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(5);
const CLOSING_PATIENCE: Duration = Duration::from_millis(100);

/// What the bus itself tells us. Nobody else can send under its name.
enum Notice {
    Departure { client: String },
    NameLost,
}

fn notice(signal: &Message) -> Option<Notice> {
    let header = signal.header();
    header.sender().filter(|&sender| sender == BUS_NAME)?;
    let body = signal.body();
    match header.member()?.as_str() {
        "NameOwnerChanged" => {
            let (client, _, new_owner): (String, &str, &str) = body.deserialize().ok()?;
            new_owner.is_empty().then_some(Notice::Departure { client })
        }
        "NameLost" => (body.deserialize::<&str>().ok()? == NAME).then_some(Notice::NameLost),
        _ => None,
    }
}

/// Hands calls to their queues, and returns why no more will come.
async fn read(
    mut messages: impl Stream<Item = zbus::Result<Message>> + Unpin,
    mut clients: Clients,
    outbox: &Outbox,
) -> &'static str {
    while let Some(message) = messages.next().await {
        match message {
            Ok(call) if call.message_type() == Type::MethodCall => {
                if let Some(refusal) = clients.accept(call) {
                    outbox.send(&refusal).await;
                }
            }
            Ok(other) => match notice(&other) {
                Some(Notice::Departure { client }) => clients.part(&client),
                Some(Notice::NameLost) => return "another program has taken the name",
                None => {}
            },
            Err(_) => {}
        }
        // Under a flood the stream is always ready, and the workers need their turn.
        tokio::task::coop::consume_budget().await;
    }
    "it closed the connection"
}

async fn announce(service: &dyn Service, events: &Subscription, outbox: &Outbox) -> ! {
    let mut audience = Audience::new(outbox.clone());
    loop {
        let batch = events.next_batch(REVIEW_EVERY / 4).await;
        let signals = batch.iter().filter_map(|announcement| signals(service, announcement));
        audience.tell(&signals.flatten().collect::<Vec<_>>()).await;
    }
}

/// Serves one connection, and returns why it ended.
async fn serve_link(
    Link { connection, early, messages }: Link,
    service: &Rc<dyn Service>,
    events: &Subscription,
) -> &'static str {
    let outbox = Outbox::new(connection);
    let clients = Clients::new(Rc::clone(service), outbox.clone());
    let messages = stream::iter(early).map(Ok).chain(messages);
    let reason = tokio::select! {
        reason = read(messages, clients, &outbox) => reason,
        never = announce(service.as_ref(), events, &outbox) => never,
        () = outbox.stalled() => "it takes no more messages, most likely because a client reads none",
    };
    // It may be closed already.
    let _ = tokio::time::timeout(CLOSING_PATIENCE, outbox.connection.close()).await;
    reason
}

/// Serves the bus for as long as it is polled. The panels and surfaces carry on while the bus is away.
pub async fn serve(mut link: Link, bus: &Bus, service: Rc<dyn Service>, events: Subscription) {
    loop {
        let reason = serve_link(link, &service, &events).await;
        tracing::error!("lost {bus}: {reason}; reconnecting");
        let mut delay = FIRST_RETRY;
        link = loop {
            tokio::time::sleep(delay).await;
            // Nobody could hear of these, and they are stale.
            drop(events.take());
            match Link::open(bus).await {
                Ok(link) => break link,
                Err(error) => tracing::debug!("{error}"),
            }
            delay = (delay * 2).min(SLOWEST_RETRY);
        };
        tracing::info!("back on {bus}");
    }
}
