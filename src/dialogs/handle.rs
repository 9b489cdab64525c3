//! How the rest of the daemon opens and ends the dialogs of a display. No call waits for a layout.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_config::Entry;
use lcdd_pages::Locale;
use parking_lot::Mutex;
use tokio::sync::oneshot;

use super::kinds::{Content, Dialog, DialogId, Ending, Lifetime};
use super::presenter::Presenter;
use super::queue::{Listener, Opener, Queued};
use super::session::Setup;
use super::state::State;
use crate::display::Display;
use crate::scene::Level;

/// How long the question before an action waits for its answer.
const CONFIRM_PATIENCE: Duration = Duration::from_secs(30);

/// The dialogs of one display.
pub struct Dialogs {
    display: Arc<Display>,
    has_input: bool,
    state: Arc<Mutex<State>>,
}

/// A call's wait for the end of a dialog. If that is given up, a question goes too.
struct Wait {
    ending: oneshot::Receiver<Ending>,
    state: Arc<Mutex<State>>,
}

impl Wait {
    async fn ending(mut self) -> Ending {
        (&mut self.ending).await.unwrap_or(Ending::Failed)
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        self.ending.close();
        let is_unheard =
            |queued: &Queued| queued.current.dialog.is_question() && queued.listener.has_given_up();
        self.state.lock().end(Ending::Withdrawn, is_unheard);
    }
}

/// Whether `queued` is the progress `id`, and `client` may reach it.
fn is_progress(queued: &Queued, id: DialogId, client: &str) -> bool {
    let is_anothers = matches!(&queued.opener, Opener::Client(owner, Lifetime::Owned) if owner != client);
    queued.current.id == id && !queued.current.dialog.is_question() && !is_anothers
}

impl Dialogs {
    /// With none, and no thread until there is one.
    pub fn new(display: Arc<Display>, entry: &Entry) -> Arc<Self> {
        let setup =
            Setup { screen: entry.screen(), board: entry.board(), locale: entry.front.schedule.locale };
        Arc::new(Self {
            has_input: entry.has_input(),
            display,
            state: Arc::new(Mutex::new(State::new(setup))),
        })
    }

    /// Says how the numbers of later dialogs are written.
    pub fn set_locale(&self, locale: Locale) {
        self.state.lock().setup.locale = locale;
    }

    fn open(
        &self,
        state: &mut State,
        dialog: Dialog,
        opener: Opener,
        listener: Listener,
    ) -> Result<DialogId> {
        if state.is_stopped {
            return Err(Error::DeviceFailed(format!("the display {} has been stopped", self.display.name())));
        }
        if state.presenter.is_none() {
            let presenter = Presenter::start(Arc::clone(&self.display), Arc::clone(&self.state));
            let no_thread = |error| Error::LimitExceeded(format!("there is no thread for a dialog: {error}"));
            state.presenter = Some(presenter.map_err(no_thread)?);
        }
        let id = state.queue.add(dialog, opener, listener, Instant::now())?;
        state.wake_presenter();
        Ok(id)
    }

    /// Asks a question of the daemon's own, which starts on no. A client's dialog gives way to it.
    ///
    /// `on_yes` runs on the dialogs' thread, with no lock held. While one such question shows, a second is dropped.
    pub fn confirm(&self, text: &str, on_yes: impl FnOnce() + Send + 'static) {
        let text = text[..text.floor_char_boundary(limits::DIALOG_TEXT_BYTES.most)].to_owned();
        let dialog = Dialog { text, content: Content::Ask, timeout: Some(CONFIRM_PATIENCE) };
        let mut state = self.state.lock();
        if state.queue.find(|queued| queued.opener == Opener::Daemon).is_some() {
            return;
        }
        if let Err(error) = self.open(&mut state, dialog, Opener::Daemon, Listener::OnYes(Box::new(on_yes))) {
            let name = self.display.name();
            tracing::warn!("{name}: cannot ask before an action: {error}");
        }
    }

    /// Asks a client's question. It goes if the returned future is dropped.
    ///
    /// A client whose call has timed out on the bus asks the same again. That call takes over the open question.
    pub fn ask(&self, client: &str, dialog: Dialog) -> Result<impl Future<Output = Ending> + use<>> {
        dialog.check()?;
        if !self.has_input {
            return Err(Error::NotSupported(format!(
                "{} has no input, so nobody could answer; give `keys`, `knob` or `input` in its configuration",
                self.display.name()
            )));
        }
        let (reply, ending) = oneshot::channel();
        let opener = Opener::Client(client.to_owned(), Lifetime::Owned);
        let mut state = self.state.lock();
        if let Some(same) =
            state.queue.find(|queued| queued.opener == opener && *queued.current.dialog == dialog)
        {
            std::mem::replace(&mut same.listener, Listener::Call(reply)).tell(Ending::TakenOver);
        } else {
            self.open(&mut state, dialog, opener, Listener::Call(reply))?;
        }
        Ok(Wait { ending, state: Arc::clone(&self.state) }.ending())
    }

    /// Shows an empty bar.
    pub fn show_progress(&self, client: &str, dialog: Dialog, lifetime: Lifetime) -> Result<DialogId> {
        dialog.check()?;
        if lifetime == Lifetime::Detached && dialog.timeout.is_none() {
            let message = "a progress that outlives its caller needs a time-out, or it might never end";
            return Err(Error::InvalidArgument(message.to_owned()));
        }
        self.open(
            &mut self.state.lock(),
            dialog,
            Opener::Client(client.to_owned(), lifetime),
            Listener::Nobody,
        )
    }

    /// Fills a bar to `fraction`. False if that progress has ended.
    pub fn update_progress(&self, client: &str, id: DialogId, fraction: f64) -> bool {
        let mut state = self.state.lock();
        let Some(queued) = state.queue.find(|queued| is_progress(queued, id, client)) else { return false };
        queued.current.fraction = fraction;
        queued.current.updated = Instant::now();
        if state.queue.first().is_some_and(|first| first.id == id) {
            state.wake_presenter();
        }
        true
    }

    /// Waits for the end of a progress, in place of any earlier call that did. None if it has ended.
    pub fn await_progress(&self, client: &str, id: DialogId) -> Option<impl Future<Output = Ending> + use<>> {
        let (reply, ending) = oneshot::channel();
        let mut state = self.state.lock();
        let queued = state.queue.find(|queued| is_progress(queued, id, client))?;
        std::mem::replace(&mut queued.listener, Listener::Call(reply)).tell(Ending::TakenOver);
        Some(Wait { ending, state: Arc::clone(&self.state) }.ending())
    }

    /// Ends a progress, unless it has ended.
    pub fn end_progress(&self, client: &str, id: DialogId) {
        self.state.lock().end(Ending::Finished, |queued| is_progress(queued, id, client));
    }

    /// Ends the dialogs that `client` owns.
    pub fn withdraw(&self, client: &str) {
        let owner = Opener::Client(client.to_owned(), Lifetime::Owned);
        self.state.lock().end(Ending::Withdrawn, |queued| queued.opener == owner);
    }

    /// Waits until all the calls and keys so far have had their effect on the scene.
    pub async fn settle(&self) {
        let (sender, dropped) = oneshot::channel();
        {
            let mut state = self.state.lock();
            if state.presenter.is_none() {
                return;
            }
            state.settling.push(sender);
            state.wake_presenter();
        }
        // Nothing is ever sent.
        let _ = dropped.await;
    }

    /// Ends all dialogs for good. Call it before the display stops, so that none is in the picture that a panel keeps.
    pub fn stop(&self) {
        let mut state = self.state.lock();
        state.is_stopped = true;
        state.end(Ending::Stopped, |_| true);
        if state.presenter.is_some() {
            self.display.edit(|scene| scene.hide(&[Level::Dialog]));
        }
    }
}
