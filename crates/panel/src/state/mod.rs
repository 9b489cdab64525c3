//! The state of a panel, and what is due next. It is told the time and what has happened, and does no I/O.
//!
//! ```text
//!           started            frame on its way
//!   Down ───────────► Idle ◄────────────────────► Sending
//!    ▲                ▲  ▲       arrived
//!    │ any failure    │  └──────────────────────► Busy       while a slow chip refreshes
//!                     └─────────────────────────► Healing    stage by stage, between frames
//! ```

#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use crate::abilities::Refresh;

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(5);
/// When to ask how a frame ended that was still on its way, if no other has followed it.
const OUTCOME_DELAY: Duration = Duration::from_millis(500);
/// How often to ask a busy chip whether it has finished.
const BUSY_POLL: Duration = Duration::from_millis(50);

/// What a panel is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanelState {
    /// It has not been started, or it has failed. Its devices are closed.
    Down {
        /// When to try to start it.
        retry_at: Instant,
    },
    /// It has the last frame.
    Idle,
    /// The end of the last frame is still on its way. Another may follow.
    Sending {
        /// When to ask whether it arrived.
        check_at: Instant,
    },
    /// Its chip is bringing a frame to the glass, and takes nothing.
    Busy {
        /// When to ask whether it has finished.
        poll_at: Instant,
        /// From then on it counts as hung.
        give_up_at: Instant,
    },
    /// It is being sent all its settings and its picture again. Frames go out between the stages.
    Healing {
        /// The next stage, counted from 0.
        stage: usize,
        /// When that may begin.
        resume_at: Instant,
    },
}

/// What a panel needs, apart from frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Open its devices and start it.
    Start,
    /// Learn whether the last frame arrived.
    CheckTransfer,
    /// Ask whether the chip is still busy.
    PollBusy,
    /// Do a stage of healing.
    Heal {
        /// Counted from 0.
        stage: usize,
    },
}

/// The chip has been busy for longer than any refresh takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overdue;

#[derive(Clone, Copy, Debug)]
struct Failure {
    at: Instant,
    retry_delay: Duration,
}

/// A panel's state, with the rules by which it changes.
#[derive(Debug)]
pub struct StateMachine {
    state: PanelState,
    refresh: Refresh,
    heal_interval: Option<Duration>,
    /// When the next healing begins. None while the panel is off, or if it is never healed.
    next_healing: Option<Instant>,
    last_failure: Option<Failure>,
}

impl StateMachine {
    /// A panel that is to be started at once.
    pub fn new(refresh: Refresh, heal_interval: Option<Duration>, now: Instant) -> Self {
        let state = PanelState::Down { retry_at: now };
        Self { state, refresh, heal_interval, next_healing: None, last_failure: None }
    }

    /// What the panel is doing.
    pub fn state(&self) -> PanelState {
        self.state
    }

    /// Whether the chip must be left alone.
    pub fn is_busy(&self) -> bool {
        matches!(self.state, PanelState::Busy { .. })
    }

    /// The next task and its time. With none, nothing needs to wake.
    fn next_task(&self) -> Option<(Task, Instant)> {
        let healing = self.next_healing.map(|at| (Task::Heal { stage: 0 }, at));
        match self.state {
            PanelState::Down { retry_at } => Some((Task::Start, retry_at)),
            PanelState::Idle => healing,
            PanelState::Sending { check_at } => match healing {
                Some((_, at)) if at < check_at => healing,
                _ => Some((Task::CheckTransfer, check_at)),
            },
            PanelState::Busy { poll_at, .. } => Some((Task::PollBusy, poll_at)),
            PanelState::Healing { stage, resume_at } => Some((Task::Heal { stage }, resume_at)),
        }
    }

    /// When a task is due next, if ever.
    pub fn deadline(&self) -> Option<Instant> {
        self.next_task().map(|(_, at)| at)
    }

    /// The task that is due at `now`.
    pub fn due(&self, now: Instant) -> Option<Task> {
        let (task, at) = self.next_task()?;
        (at <= now).then_some(task)
    }

    /// The panel has been started or wholly healed, so it is on and right.
    pub fn renewed(&mut self, now: Instant) {
        self.state = PanelState::Idle;
        self.next_healing = self.heal_interval.map(|interval| now + interval);
    }

    /// The panel has been switched off. Healing would switch it on.
    pub fn switched_off(&mut self) {
        self.next_healing = None;
        if let PanelState::Healing { .. } = self.state {
            self.state = PanelState::Idle;
        }
    }

    /// Something was sent whose end is still on its way. A healing's next stage learns its outcome anyway.
    pub fn transfer_began(&mut self, now: Instant) {
        if let PanelState::Idle | PanelState::Sending { .. } = self.state {
            self.state = PanelState::Sending { check_at: now + OUTCOME_DELAY };
        }
    }

    /// All that was sent has arrived.
    pub fn transfer_ended(&mut self) {
        if let PanelState::Sending { .. } = self.state {
            self.state = PanelState::Idle;
        }
    }

    /// A stage of healing is done, and the next must wait for `pause`.
    pub fn stage_ended(&mut self, stage: usize, pause: Duration, now: Instant) {
        self.state = PanelState::Healing { stage: stage + 1, resume_at: now + pause };
    }

    /// The chip says that it is busy. A healing that this interrupts begins again afterwards.
    pub fn found_busy(&mut self, now: Instant) -> Result<(), Overdue> {
        let give_up_at = match self.state {
            PanelState::Busy { give_up_at, .. } => give_up_at,
            _ => now + self.refresh.longest(),
        };
        if now > give_up_at {
            return Err(Overdue);
        }
        self.state = PanelState::Busy { poll_at: now + BUSY_POLL, give_up_at };
        Ok(())
    }

    /// The chip says that it is not busy.
    pub fn found_ready(&mut self) {
        if self.is_busy() {
            self.state = PanelState::Idle;
        }
    }

    /// The panel has failed. One that fails again soon after each recovery is retried ever more slowly.
    pub fn failed(&mut self, now: Instant) {
        let soon = 2 * SLOWEST_RETRY + self.refresh.longest();
        let retry_delay = match self.last_failure {
            Some(last) if now <= last.at + soon => (last.retry_delay * 2).min(SLOWEST_RETRY),
            _ => FIRST_RETRY,
        };
        self.last_failure = Some(Failure { at: now, retry_delay });
        self.state = PanelState::Down { retry_at: now + retry_delay };
    }
}
