//! How the thread of a display's pages sleeps, and what it finds when it wakes.

use std::collections::BTreeSet;
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

use crate::values::Follower;

struct Contents<T> {
    letters: Vec<T>,
    /// Whether the display has had an event.
    is_rung: bool,
    has_news: bool,
    interests: BTreeSet<String>,
}

/// Letters of type `T`, and the news that a value or a picture of interest has changed.
pub(super) struct Mailbox<T> {
    contents: Mutex<Contents<T>>,
    bell: Condvar,
}

impl<T: Send> Follower for Mailbox<T> {
    fn follow(&self, name: &str) {
        self.contents.lock().interests.insert(name.to_owned());
    }

    fn note_change(&self, name: &str) {
        let mut contents = self.contents.lock();
        if !contents.has_news && contents.interests.contains(name) {
            contents.has_news = true;
            self.bell.notify_one();
        }
    }
}

impl<T> Mailbox<T> {
    pub fn new() -> Self {
        let contents =
            Contents { letters: Vec::new(), is_rung: false, has_news: false, interests: BTreeSet::new() };
        Self { contents: Mutex::new(contents), bell: Condvar::new() }
    }

    pub fn post(&self, letter: T) {
        self.contents.lock().letters.push(letter);
        self.bell.notify_one();
    }

    /// Ends the sleep at once, as a letter does.
    pub fn ring(&self) {
        self.contents.lock().is_rung = true;
        self.bell.notify_one();
    }

    /// Sleeps until a letter, a ring or the `deadline`. News ends the sleep too, but not before `earliest`.
    pub fn wait(&self, earliest: Instant, deadline: Option<Instant>) -> Vec<T> {
        let mut contents = self.contents.lock();
        while contents.letters.is_empty() && !contents.is_rung {
            match deadline.into_iter().chain(contents.has_news.then_some(earliest)).min() {
                Some(due) if due <= Instant::now() => break,
                Some(due) => drop(self.bell.wait_until(&mut contents, due)),
                None => self.bell.wait(&mut contents),
            }
        }
        contents.is_rung = false;
        contents.has_news = false;
        contents.interests.clear();
        std::mem::take(&mut contents.letters)
    }
}
