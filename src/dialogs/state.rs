//! What the callers of a display's dialogs share with the thread that shows them.

use std::thread::Thread;

use tokio::sync::oneshot;

use super::kinds::Ending;
use super::queue::{Queue, Queued};
use super::session::Setup;

/// Its lock is taken before any of the display's.
pub(super) struct State {
    pub queue: Queue,
    pub setup: Setup,
    /// There is one while there is a dialog, and until the last has been taken off the scene.
    pub presenter: Option<Thread>,
    /// Each is dropped once all that came before it has had its effect on the scene.
    pub settling: Vec<oneshot::Sender<()>>,
    pub is_stopped: bool,
}

impl State {
    pub fn new(setup: Setup) -> Self {
        // A script may still hold the number of a progress from before a restart.
        let queue = Queue::new(fastrand::u32(..1 << 30));
        Self { queue, setup, presenter: None, settling: Vec::new(), is_stopped: false }
    }

    pub fn wake_presenter(&self) {
        if let Some(presenter) = &self.presenter {
            presenter.unpark();
        }
    }

    /// Ends the dialogs that are `unwanted`, without an answer.
    pub fn end(&mut self, ending: Ending, unwanted: impl Fn(&Queued) -> bool) {
        for queued in self.queue.remove(unwanted) {
            queued.listener.tell(ending);
            self.wake_presenter();
        }
    }
}
