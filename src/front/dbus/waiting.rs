//! The calls of one client that wait for something outside its queue.

use std::cell::RefCell;
use std::collections::VecDeque;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use tokio::sync::oneshot;

/// D-Bus cannot tell us that a client has given up on a call, and the system bus lets it have only 128 that
/// are unanswered. So past the limit the oldest call is refused, and not the newest.
#[derive(Default)]
pub struct WaitingRoom {
    /// One for each call, the oldest first.
    refusals: RefCell<VecDeque<oneshot::Sender<Error>>>,
}

impl WaitingRoom {
    /// Makes room for one more call. The result tells that call if it is refused later.
    fn enter(&self) -> oneshot::Receiver<Error> {
        let mut refusals = self.refusals.borrow_mut();
        refusals.retain(|refusal| !refusal.is_closed());
        let (refusal, refused) = oneshot::channel();
        refusals.push_back(refusal);
        if let Err(error) = limits::AWAITING_CALLS.check(refusals.len())
            && let Some(oldest) = refusals.pop_front()
        {
            // Those that had ended were removed above.
            let _ = oldest.send(error);
        }
        refused
    }

    /// Waits for `answer`, unless too many newer calls come to wait.
    pub async fn wait<T>(&self, answer: impl Future<Output = Result<T>>) -> Result<T> {
        let refused = self.enter();
        tokio::select! {
            biased;
            outcome = answer => outcome,
            Ok(error) = refused => Err(error),
        }
    }
}
