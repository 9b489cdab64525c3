//! The thread that runs one display's pages, and the handle by which the rest of the daemon reaches it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;
use lcdd_config::Entry;
use lcdd_config::schedule::{Schedule, is_same_name};
use lcdd_pages::focus::Board;
use lcdd_pages::{Actions, Book, Screen};
use parking_lot::Mutex;
use tokio::sync::oneshot;

use super::actions::Performer;
use super::drawing::Drawing;
use super::engine::{Engine, Showing, is_of_interest};
use super::gatherer::Gatherer;
use super::keys::Keys;
use super::mailbox::Mailbox;
use super::pictures::Pictures;
use crate::dialogs::Dialogs;
use crate::display::{Announcement, Display, Event, Property, Subscription};
use crate::values::Values;

/// How soon to try again after a panic.
const RETRY: Duration = Duration::from_secs(5);

enum Letter {
    Configure(Schedule, Book),
    ShowPage(String),
    /// To be answered once all before it has been drawn.
    Settle(oneshot::Sender<()>),
    Stop,
}

/// One display's pages, night and sleep.
pub struct Pager {
    display: Arc<Display>,
    dialogs: Arc<Dialogs>,
    board: Board,
    screen: Screen,
    mailbox: Arc<Mailbox<Letter>>,
    pages: Mutex<Vec<String>>,
    showing: Mutex<Showing>,
    thread: Mutex<Option<JoinHandle<()>>>,
}

impl Pager {
    /// With no pages, and no thread until it has something to do.
    pub fn new(display: Arc<Display>, dialogs: Arc<Dialogs>, entry: &Entry) -> Arc<Self> {
        Arc::new(Self {
            display,
            dialogs,
            board: entry.board(),
            screen: entry.screen(),
            mailbox: Arc::new(Mailbox::new()),
            pages: Mutex::default(),
            showing: Mutex::default(),
            thread: Mutex::default(),
        })
    }

    /// Takes up a configuration, without disturbing the panel.
    pub fn configure(
        self: &Arc<Self>,
        schedule: &Schedule,
        book: &Book,
        values: &Arc<Values>,
        pictures: &Arc<Pictures>,
    ) -> std::io::Result<()> {
        let mut thread = self.thread.lock();
        if thread.is_none() {
            if *schedule == Schedule::default() {
                return Ok(());
            }
            let (pager, mailbox) = (Arc::clone(self), Arc::clone(&self.mailbox));
            let events = self.display.subscribe_with_bell(is_of_interest, move || mailbox.ring());
            let gatherer = Gatherer::new(Arc::clone(values), self.mailbox.clone());
            let drawing = Drawing::new(
                Arc::clone(&self.display),
                self.screen.clone(),
                Arc::clone(pictures),
                self.mailbox.clone(),
            );
            let performer = Performer {
                display: Arc::clone(&self.display),
                values: Arc::clone(values),
                dialogs: Arc::clone(&self.dialogs),
                actions: Actions::default(),
            };
            let engine =
                Engine::new(Arc::clone(&self.display), gatherer, drawing, Keys::new(self.board), performer);
            let builder = std::thread::Builder::new().name("pages".to_owned());
            *thread = Some(builder.spawn(move || pager.run(engine, &events))?);
        }
        self.mailbox.post(Letter::Configure(schedule.clone(), book.clone()));
        if std::mem::replace(&mut *self.pages.lock(), schedule.pages.clone()) != schedule.pages {
            self.display.announce(Event::Changed(vec![Property::Pages]));
        }
        Ok(())
    }

    /// Tells the thread to end, and hands it over to be joined. The page stays on the panel.
    pub fn stop(&self) -> Option<JoinHandle<()>> {
        self.mailbox.post(Letter::Stop);
        self.thread.lock().take()
    }

    /// The names in its `pages`.
    pub fn pages(&self) -> Vec<String> {
        self.pages.lock().clone()
    }

    /// What is on show.
    pub fn showing(&self) -> Showing {
        self.showing.lock().clone()
    }

    /// Waits until all the values and keys so far have had their effect on the scene.
    pub async fn settle(&self) {
        if self.thread.lock().is_some() {
            let (reply, answer) = oneshot::channel();
            self.mailbox.post(Letter::Settle(reply));
            // A thread that has ended has nothing left to draw.
            let _ = answer.await;
        }
    }

    /// Holds the page called `name` until this is called with an empty one.
    pub async fn show_page(&self, name: &str) -> Result<()> {
        let pages = self.pages();
        if !name.is_empty() && !pages.iter().any(|page| is_same_name(page, name)) {
            let display = self.display.name();
            let name = printable(name);
            let pages = pages.join(", ");
            let message =
                format!("{display} has no page \"{name}\"; the `pages` in its configuration are [{pages}]");
            return Err(Error::InvalidArgument(message));
        }
        if !pages.is_empty() {
            self.mailbox.post(Letter::ShowPage(name.to_owned()));
            self.settle().await;
        }
        Ok(())
    }

    fn publish(&self, new: &Showing) {
        let old = std::mem::replace(&mut *self.showing.lock(), new.clone());
        let mut changed = Vec::new();
        if old.page != new.page {
            changed.push(Property::Page);
        }
        if old.is_held != new.is_held {
            changed.push(Property::PageHeld);
        }
        if !changed.is_empty() {
            self.display.announce(Event::Changed(changed));
        }
    }

    /// Reads `letters` and `events`, and draws. Returns when to wake next.
    fn serve(&self, engine: &mut Engine, letters: Vec<Letter>, events: &[Announcement]) -> Option<Instant> {
        engine.gatherer.begin();
        let mut waiting = Vec::new();
        for letter in letters {
            match letter {
                Letter::Configure(schedule, book) => engine.configure(schedule, &book),
                Letter::ShowPage(name) => engine.show_page(&name),
                Letter::Settle(reply) => waiting.push(reply),
                Letter::Stop => {}
            }
        }
        for Announcement { event, .. } in events {
            engine.hear(event);
        }
        let deadline = engine.pass();
        self.publish(&engine.showing);
        for reply in waiting {
            // A caller that has left needs no answer.
            let _ = reply.send(());
        }
        deadline
    }

    fn run(&self, mut engine: Engine, subscription: &Subscription) {
        let mut earliest = Instant::now();
        let mut deadline = None;
        loop {
            let letters = self.mailbox.wait(earliest, deadline);
            if letters.iter().any(|letter| matches!(letter, Letter::Stop)) {
                return;
            }
            // After the letters, so that a `Settle` finds every event that came before it.
            let events = subscription.take();
            let began = Instant::now();
            deadline = catch_unwind(AssertUnwindSafe(|| self.serve(&mut engine, letters, &events)))
                .unwrap_or_else(|_| {
                    let name = self.display.name();
                    tracing::error!("{name}: its pages have met an internal error, which is a bug in lcdd");
                    Some(Instant::now() + RETRY)
                });
            // A flood of values is drawn no faster than the panel shows it, nor for more than half of the time.
            let frame = Duration::from_secs(1) / self.display.settings().refresh_hz;
            earliest = began + frame.max(2 * began.elapsed());
        }
    }
}
