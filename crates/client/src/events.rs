//! Receiving the daemon's signals.

use std::num::NonZero;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_util::{Stream, StreamExt};
use zbus::{Message, MessageStream};

use crate::names::{BUS_NAME, NAME};
use crate::object::Object;
use crate::{Error, Result};

/// How many signals of one match rule may wait to be read.
const MOST_UNREAD: usize = 4096;

/// The signals of one match rule.
#[derive(Debug)]
struct Subscription {
    signals: MessageStream,
    oldest: Option<Message>,
}

/// A stream of events, in the order in which they happened.
///
/// It goes on across a restart of the daemon, and ends only when the bus has gone. Read it or drop it:
/// once 4096 events wait, the calls of the same connection wait too.
#[derive(Debug)]
#[must_use = "events must be read"]
pub struct Events<E> {
    subscriptions: Vec<Subscription>,
    /// The unique name of the daemon. Any program can address a signal to us, so the sender is checked.
    daemon: Option<String>,
    read: fn(&Message) -> Option<E>,
}

pub fn bus_has_gone() -> Error {
    Error::NoAnswer("the bus has gone".to_owned())
}

/// If `signal` is the bus's word that the daemon has come or gone: its unique name, which is empty if it has gone.
pub fn new_daemon(signal: &Message) -> Option<String> {
    if signal.header().sender()? != BUS_NAME {
        return None;
    }
    let (_name, _old_owner, new_owner): (String, String, String) = signal.body().deserialize().ok()?;
    Some(new_owner)
}

impl<E> Events<E> {
    /// Subscribes to the daemon's signals that match any of `rules`. `read` gets each of them, and also the
    /// signals that [`new_daemon`] understands.
    pub(crate) async fn subscribe(
        object: &Object,
        rules: &[String],
        read: fn(&Message) -> Option<E>,
    ) -> Result<Self> {
        let mut rules: Vec<String> = rules.iter().map(|rule| format!("sender='{NAME}',{rule}")).collect();
        // This is polled last, so that a new daemon is known by the time that its first signal is.
        rules.push(format!("sender='{BUS_NAME}',member='NameOwnerChanged',arg0='{NAME}'"));
        let mut subscriptions = Vec::new();
        for rule in rules {
            let rule = format!("type='signal',{rule}");
            let signals =
                MessageStream::for_match_rule(&*rule, &object.connection, NonZero::new(MOST_UNREAD));
            subscriptions.push(Subscription { signals: signals.await?, oldest: None });
        }
        let daemon = match object.owner_of(NAME).await {
            Err(Error::NotRunning) => None,
            found => Some(found?),
        };
        Ok(Self { subscriptions, daemon, read })
    }

    /// The signal that arrived first, of all subscriptions. None if the connection has ended.
    fn poll_signal(&mut self, context: &mut Context<'_>) -> Poll<Option<Message>> {
        let mut has_ended = false;
        for Subscription { signals, oldest } in &mut self.subscriptions {
            if oldest.is_none() {
                match signals.poll_next_unpin(context) {
                    Poll::Ready(Some(Ok(signal))) => *oldest = Some(signal),
                    Poll::Ready(_) => has_ended = true,
                    Poll::Pending => {}
                }
            }
        }
        let waiting =
            self.subscriptions.iter_mut().map(|each| &mut each.oldest).filter(|each| each.is_some());
        match waiting.min_by_key(|signal| signal.as_ref().map(Message::recv_position)) {
            Some(first) => Poll::Ready(first.take()),
            None if has_ended => Poll::Ready(None),
            None => Poll::Pending,
        }
    }
}

impl<E> Stream for Events<E> {
    type Item = E;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<E>> {
        while let Some(signal) = ready!(self.poll_signal(context)) {
            let header = signal.header();
            if let Some(daemon) = new_daemon(&signal) {
                self.daemon = Some(daemon);
            } else if header.sender().map(|sender| sender.as_str()) != self.daemon.as_deref() {
                continue;
            }
            if let Some(event) = (self.read)(&signal) {
                return Poll::Ready(Some(event));
            }
        }
        Poll::Ready(None)
    }
}
