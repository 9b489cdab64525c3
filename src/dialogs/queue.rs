//! The order in which the dialogs of a display show. It does no I/O.

use std::sync::Arc;
use std::time::Instant;

use lcdd_base::error::Result;
use lcdd_base::limits;
use tokio::sync::oneshot;

use super::kinds::{Answer, Dialog, DialogId, Ending, Lifetime};

/// Who has opened a dialog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Opener {
    Daemon,
    Client(String, Lifetime),
}

impl Opener {
    /// The client's name on the bus.
    pub fn client(&self) -> Option<&str> {
        match self {
            Self::Daemon => None,
            Self::Client(name, _) => Some(name),
        }
    }
}

/// Who hears how a dialog ends.
pub(super) enum Listener {
    Nobody,
    Call(oneshot::Sender<Ending>),
    OnYes(Box<dyn FnOnce() + Send>),
}

impl Listener {
    pub fn tell(self, ending: Ending) {
        match self {
            // A caller that has left needs no answer.
            Self::Call(reply) => drop(reply.send(ending)),
            Self::OnYes(run) if ending == Ending::Answered(Answer::Yes) => run(),
            Self::OnYes(_) | Self::Nobody => {}
        }
    }

    /// Whether it was a call that no longer waits.
    pub fn has_given_up(&self) -> bool {
        matches!(self, Self::Call(reply) if reply.is_closed())
    }
}

/// All that is needed to show a dialog.
#[derive(Clone)]
pub(super) struct Current {
    pub id: DialogId,
    pub dialog: Arc<Dialog>,
    /// How far a progress has come, from 0 to 1.
    pub fraction: f64,
    /// When it was opened, or last updated.
    pub updated: Instant,
}

/// A dialog in the queue.
pub(super) struct Queued {
    pub current: Current,
    pub opener: Opener,
    pub listener: Listener,
}

/// The dialog on show, followed by those that wait.
pub(super) struct Queue {
    entries: Vec<Queued>,
    last_id: DialogId,
}

impl Queue {
    /// Its dialogs are numbered on from `last_id`.
    pub fn new(last_id: DialogId) -> Self {
        Self { entries: Vec::new(), last_id }
    }

    pub fn first(&self) -> Option<&Current> {
        self.entries.first().map(|queued| &queued.current)
    }

    pub fn find(&mut self, wanted: impl Fn(&Queued) -> bool) -> Option<&mut Queued> {
        self.entries.iter_mut().find(|queued| wanted(queued))
    }

    pub fn remove(&mut self, unwanted: impl Fn(&Queued) -> bool) -> Vec<Queued> {
        self.entries.extract_if(.., |queued| unwanted(queued)).collect()
    }

    /// How many of the dialogs before `end` are those of `client`.
    fn count(&self, client: Option<&str>, end: usize) -> usize {
        self.entries[..end].iter().filter(|queued| queued.opener.client() == client).count()
    }

    /// Clients take turns, so that the many dialogs of one delay another's by only one.
    fn position_for(&self, client: &str) -> Result<usize> {
        let length = self.entries.len();
        let own = self.count(Some(client), length);
        limits::DIALOGS_PER_CLIENT.check(own + 1)?;
        limits::DIALOGS.check(length - self.count(None, length) + 1)?;
        let mut position = length;
        while position > 1 {
            let before = self.entries[position - 1].opener.client();
            if before == Some(client) || self.count(before, position - 1) <= own {
                break;
            }
            position -= 1;
        }
        Ok(position)
    }

    /// Adds a dialog. The daemon's own goes first, since a person has just asked for it.
    pub fn add(
        &mut self,
        dialog: Dialog,
        opener: Opener,
        listener: Listener,
        now: Instant,
    ) -> Result<DialogId> {
        let position = match opener.client() {
            Some(client) => self.position_for(client)?,
            None => 0,
        };
        self.last_id = self.last_id.wrapping_add(1);
        let current = Current { id: self.last_id, dialog: Arc::new(dialog), fraction: 0.0, updated: now };
        self.entries.insert(position, Queued { current, opener, listener });
        Ok(self.last_id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialogs::Content;

    /// Its first letter names the client, and `!` is the daemon.
    fn add(queue: &mut Queue, text: &str) -> Result<DialogId> {
        let opener = match text.trim_end_matches(|last: char| last.is_ascii_digit()) {
            "!" => Opener::Daemon,
            client => Opener::Client(client.to_owned(), Lifetime::Owned),
        };
        let dialog = Dialog { text: text.to_owned(), content: Content::Ask, timeout: None };
        queue.add(dialog, opener, Listener::Nobody, Instant::now())
    }

    fn order(queue: &Queue) -> String {
        queue.entries.iter().map(|queued| queued.current.dialog.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn clients_take_turns_and_each_keeps_its_own_order() {
        let mut queue = Queue::new(DialogId::MAX - 2);
        for text in ["a1", "a2", "a3", "b1", "c1", "b2", "a4"] {
            add(&mut queue, text).unwrap();
        }
        assert_eq!(order(&queue), "a1 b1 c1 a2 b2 a3 a4");
    }

    #[test]
    fn a_full_queue_refuses_clients_but_shows_the_daemons_question_first() {
        let mut queue = Queue::new(0);
        for number in 0..limits::DIALOGS.most {
            add(&mut queue, &"c".repeat(1 + number / limits::DIALOGS_PER_CLIENT.most)).unwrap();
        }
        assert!(add(&mut queue, "c").unwrap_err().to_string().contains("from one client"));
        assert!(add(&mut queue, "d").unwrap_err().to_string().contains("dialogs on a display"));
        let id = add(&mut queue, "!").unwrap();
        assert_eq!(queue.first().unwrap().id, id);
    }
}
