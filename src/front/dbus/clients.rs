//! One queue for each client, so that its calls keep their order and hold up nobody else's.

use std::cell::Cell;
use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use futures_util::FutureExt;
use lcdd_base::error::Result;
use lcdd_base::limits;
use tokio::sync::{Notify, mpsc, watch};
use tokio::task::JoinSet;
use zbus::Message;
use zbus::message::Flags;

use super::call::{Answer, Call, Refusal};
use super::dispatch::dispatch;
use super::outbox::Outbox;
use super::service::Service;
use super::unread::Unread;
use super::waiting::WaitingRoom;

/// What a waiting call costs besides its bytes.
const CALL_OVERHEAD: usize = 256;

#[derive(Default)]
struct Backlog {
    calls: Cell<usize>,
    bytes: Cell<usize>,
    unread: Unread,
}

struct Client {
    queue: mpsc::UnboundedSender<Message>,
    backlog: Rc<Backlog>,
    has_left: watch::Sender<bool>,
}

/// What the workers of all clients share.
struct Shared {
    service: Rc<dyn Service>,
    outbox: Outbox,
    queued_bytes: Cell<usize>,
}

pub(super) struct Clients {
    shared: Rc<Shared>,
    clients: HashMap<String, Client>,
    workers: JoinSet<()>,
}

fn weight(message: &Message) -> usize {
    message.data().len() + CALL_OVERHEAD
}

/// The reply to `call`, if it wants one.
fn reply_to(call: &Message, outcome: Answer<Message>) -> Option<Message> {
    if call.primary_header().flags().contains(Flags::NO_REPLY_EXPECTED) {
        return None;
    }
    let reply =
        outcome.or_else(|Refusal { name, message }| Message::error(&call.header(), name).build(&message));
    reply.ok()
}

/// Lets go of what a client held, however its worker ends.
struct Departure<'a> {
    service: &'a dyn Service,
    client: &'a str,
}

impl Drop for Departure<'_> {
    fn drop(&mut self) {
        for display in self.service.displays() {
            display.forget(self.client);
            if let Some(dialogs) = self.service.dialogs(display.name()) {
                dialogs.withdraw(self.client);
            }
        }
    }
}

/// Answers the calls of one client.
struct Worker {
    shared: Rc<Shared>,
    name: String,
    backlog: Rc<Backlog>,
    has_left: watch::Receiver<bool>,
    waiting_room: WaitingRoom,
}

impl Worker {
    async fn answer(self: Rc<Self>, message: Message, end_of_turn: Rc<Notify>) {
        let Self { shared, name, backlog, has_left, waiting_room } = self.as_ref();
        let call = Call {
            client: name,
            has_left: has_left.clone(),
            body: message.body(),
            end_of_turn: &end_of_turn,
            waiting_room,
        };
        let outcome = AssertUnwindSafe(dispatch(&call, shared.service.as_ref())).catch_unwind().await;
        let outcome = outcome.unwrap_or_else(|_| {
            Err(Refusal::standard("Failed", "an internal error, which is a bug in lcdd".to_owned()))
        });
        let reply = if *has_left.borrow() { None } else { reply_to(&message, outcome) };
        backlog.calls.update(|calls| calls - 1);
        backlog.bytes.update(|bytes| bytes - weight(&message));
        shared.queued_bytes.update(|bytes| bytes - weight(&message));
        drop((call, message));
        if let Some(reply) = reply {
            backlog.unread.review(name, &reply, &shared.outbox).await;
            if backlog.unread.admits(&reply) {
                shared.outbox.send(&reply).await;
            }
        }
    }

    async fn work(self: Rc<Self>, mut queue: mpsc::UnboundedReceiver<Message>) {
        let _departure = Departure { service: self.shared.service.as_ref(), client: &self.name };
        while let Some(message) = queue.recv().await {
            let end_of_turn = Rc::new(Notify::new());
            let mut answering = Box::pin(Rc::clone(&self).answer(message, Rc::clone(&end_of_turn)));
            tokio::select! {
                biased;
                () = &mut answering => {}
                // The task ends, at the latest, when the client leaves or the bus is lost.
                () = end_of_turn.notified() => drop(tokio::task::spawn_local(answering)),
            }
            if !queue.is_empty() {
                tokio::task::yield_now().await;
            }
        }
    }
}

impl Clients {
    pub fn new(service: Rc<dyn Service>, outbox: Outbox) -> Self {
        Self {
            shared: Rc::new(Shared { service, outbox, queued_bytes: Cell::new(0) }),
            clients: HashMap::new(),
            workers: JoinSet::new(),
        }
    }

    fn admit(shared: &Shared, backlog: &Backlog, weight: usize) -> Result<()> {
        limits::QUEUED_CALLS.check(backlog.calls.get() + 1)?;
        limits::QUEUED_BYTES.check(backlog.bytes.get() + weight)?;
        // The backlog of others never shuts out an ordinary call from a client that has none.
        if backlog.calls.get() > 0 || weight > 4 * limits::TEXT_BYTES.most {
            limits::ALL_QUEUED_BYTES.check(shared.queued_bytes.get() + weight)?;
        }
        backlog.calls.update(|calls| calls + 1);
        backlog.bytes.update(|bytes| bytes + weight);
        shared.queued_bytes.update(|bytes| bytes + weight);
        Ok(())
    }

    /// Queues a call. Returns the refusal to send if there is no room for it.
    pub fn accept(&mut self, message: Message) -> Option<Message> {
        let name = message.header().sender()?.to_string();
        let client = self.clients.entry(name).or_insert_with_key(|name| {
            let (queue, calls) = mpsc::unbounded_channel();
            let backlog = Rc::<Backlog>::default();
            let has_left = watch::Sender::new(false);
            let worker = Rc::new(Worker {
                shared: Rc::clone(&self.shared),
                name: name.clone(),
                backlog: Rc::clone(&backlog),
                has_left: has_left.subscribe(),
                waiting_room: WaitingRoom::default(),
            });
            self.workers.spawn_local(worker.work(calls));
            Client { queue, backlog, has_left }
        });
        let Err(error) = Self::admit(&self.shared, &client.backlog, weight(&message)) else {
            // The worker outlives its queue's sender.
            let _ = client.queue.send(message);
            return None;
        };
        reply_to(&message, Err(error.into())).filter(|refusal| client.backlog.unread.admits(refusal))
    }

    /// Notes that a client has left. The calls that it sent before still take effect.
    pub fn part(&mut self, name: &str) {
        if let Some(client) = self.clients.remove(name) {
            client.has_left.send_replace(true);
        }
        while self.workers.try_join_next().is_some() {}
    }
}
