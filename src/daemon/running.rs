//! One display with its ways in, from their start to their stop.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use lcdd_config::Entry;

use crate::dialogs::Dialogs;
use crate::display::{Devices, Display};
use crate::front::{Serving, WayIn, ways_in};
use crate::pages::Pager;

/// No frame and no healing takes this long, even with the slowest waits that can be configured.
const STUCK: Duration = Duration::from_secs(50);

pub struct Running {
    pub entry: Entry,
    pub display: Arc<Display>,
    pub dialogs: Arc<Dialogs>,
    pub pager: Arc<Pager>,
    refresh: JoinHandle<()>,
    /// The ways in that have yet to start.
    waiting: Vec<Box<dyn WayIn>>,
    /// The others, in the order in which they started.
    serving: Vec<Box<dyn Serving>>,
}

impl Running {
    /// For a display that has just started. Its ways in wait for `start_ways_in`.
    pub fn new(entry: Entry, display: Arc<Display>, refresh: JoinHandle<()>, devices: Devices) -> Self {
        let dialogs = Dialogs::new(Arc::clone(&display), &entry);
        Self {
            waiting: ways_in(&entry.front, devices),
            serving: Vec::new(),
            pager: Pager::new(Arc::clone(&display), Arc::clone(&dialogs), &entry),
            dialogs,
            entry,
            display,
            refresh,
        }
    }

    /// Starts the ways in that have yet to start. Returns why some could not.
    pub fn start_ways_in(&mut self) -> Vec<String> {
        let mut failures = Vec::new();
        for way in std::mem::take(&mut self.waiting) {
            match way.start(Arc::clone(&self.display)) {
                Ok(serving) => self.serving.push(serving),
                Err(error) => {
                    failures.push(format!("cannot start {} of {}: {error}", way.name(), self.display.name()));
                    self.waiting.push(way);
                }
            }
        }
        failures
    }

    /// Whether its refresh thread has died or hangs. One whose panel has failed is not such.
    pub fn is_stuck(&self) -> bool {
        self.refresh.is_finished()
            || self.display.status().working_since.is_some_and(|since| since.elapsed() > STUCK)
    }

    /// How long its stop may take. A slow panel may finish one refresh, show the last picture, and be cleared.
    pub fn longest_stop(&self) -> Duration {
        STUCK + 3 * self.display.config.panel.abilities().refresh.longest()
    }

    /// Waits until a display that has been told to stop has freed its devices.
    pub async fn finish(self) {
        let threads = self.pager.stop().into_iter().chain([self.refresh]);
        let join_all = || {
            for thread in threads {
                // A panic has been printed already, and there is nothing left to do about it.
                let _ = thread.join();
            }
        };
        let _ = tokio::task::spawn_blocking(join_all).await;
        // Only now, so that their layers are in the picture that a panel keeps.
        for serving in self.serving.into_iter().rev() {
            serving.stop().await;
        }
    }
}
