//! The thread that shows the first dialog of a display. It ends with the last one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::kinds::{DialogId, Ending};
use super::queue::Current;
use super::session::Session;
use super::state::State;
use crate::display::{Announcement, Display, Event, Input, Phase, Routed, Taker};
use crate::scene::Level;

/// The dialog on the scene.
struct Shown {
    id: DialogId,
    session: Session,
    /// When it came there.
    since: Instant,
}

/// What follows a pass.
enum Next {
    /// A sleep until something happens, or at the latest until this time.
    Sleep(Option<Instant>),
    End(Ending),
}

pub(super) struct Presenter {
    display: Arc<Display>,
    state: Arc<Mutex<State>>,
    shown: Option<Shown>,
}

fn is_for_dialog(event: &Event) -> bool {
    match event {
        Event::Input(Routed { input: Input::Touch(touch), .. }) if touch.phase == Phase::Move => false,
        Event::Input(routed) => routed.taker == Taker::Dialog,
        _ => false,
    }
}

fn sleep_until(deadline: Option<Instant>) {
    match deadline {
        Some(deadline) => thread::park_timeout(deadline.saturating_duration_since(Instant::now())),
        None => thread::park(),
    }
}

impl Presenter {
    /// Starts the thread, which is woken by unparking it.
    pub fn start(display: Arc<Display>, state: Arc<Mutex<State>>) -> std::io::Result<Thread> {
        let presenter = Self { display, state, shown: None };
        Ok(thread::Builder::new().name("dialogs".to_owned()).spawn(|| presenter.run())?.thread().clone())
    }

    fn run(mut self) {
        let this = thread::current();
        let subscription = self.display.subscribe_with_bell(is_for_dialog, move || this.unpark());
        let mut settling = Vec::new();
        let mut earliest = Instant::now();
        loop {
            let mut state = self.state.lock();
            settling.append(&mut state.settling);
            let Some(current) = state.queue.first().cloned() else {
                self.hide();
                state.presenter = None;
                return;
            };
            drop(state);
            // After `settling`, so that each of those finds every key that came before it.
            let events = subscription.take();
            let began = Instant::now();
            let is_shown = self.shown.as_ref().is_some_and(|shown| shown.id == current.id);
            if is_shown && events.is_empty() && settling.is_empty() && began < earliest {
                sleep_until(Some(earliest));
                continue;
            }
            match catch_unwind(AssertUnwindSafe(|| self.pass(&current, &events))) {
                Ok(Next::Sleep(deadline)) => {
                    settling.clear();
                    // A flood of updates is drawn no faster than the panel shows it, nor for over half of the time.
                    let frame = Duration::from_secs(1) / self.display.settings().refresh_hz;
                    earliest = began + frame.max(2 * began.elapsed());
                    sleep_until(deadline);
                }
                Ok(Next::End(ending)) => self.end(current.id, ending),
                Err(_) => self.end(current.id, Ending::Failed),
            }
        }
    }

    fn hide(&self) {
        if self.display.scene().is_showing(Level::Dialog) {
            self.display.edit(|scene| scene.hide(&[Level::Dialog]));
        }
    }

    /// The layer stays for the next dialog, so that no key slips through between the two.
    fn end(&mut self, id: DialogId, ending: Ending) {
        self.shown = None;
        let mut state = self.state.lock();
        let ended = state.queue.remove(|queued| queued.current.id == id);
        if state.queue.first().is_none() {
            self.hide();
        }
        drop(state);
        for queued in ended {
            queued.listener.tell(ending);
        }
    }

    /// Hands `events` to the first dialog, and draws what has changed of it.
    fn pass(&mut self, current: &Current, events: &[Announcement]) -> Next {
        let (mut session, since) = match self.shown.take() {
            Some(shown) if shown.id == current.id => (shown.session, Some(shown.since)),
            _ => {
                let setup = self.state.lock().setup.clone();
                (Session::new(&current.dialog, setup, Instant::now()), None)
            }
        };
        for Announcement { event, .. } in events {
            // What was pressed before it showed was meant for another dialog.
            if let Event::Input(Routed { input, time, .. }) = event
                && since.is_some_and(|since| since <= *time)
                && let Some(ending) = session.take(input, *time)
            {
                return Next::End(ending);
            }
        }
        let now = Instant::now();
        if let Some(ending) = session.advance(now) {
            return Next::End(ending);
        }
        let patches = session.draw(current.fraction, now);

        let state = self.state.lock();
        let since = since.unwrap_or_else(Instant::now);
        if !patches.is_empty() && !state.is_stopped {
            self.display.show_dialog(&patches);
        }
        drop(state);
        let expiry = current.dialog.timeout.map(|timeout| since.max(current.updated) + timeout);
        if expiry.is_some_and(|expiry| expiry <= now) {
            return Next::End(Ending::TimedOut);
        }
        let deadline = session.deadline().into_iter().chain(expiry).min();
        self.shown = Some(Shown { id: current.id, session, since });
        Next::Sleep(deadline)
    }
}
