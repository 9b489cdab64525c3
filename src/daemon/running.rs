//! One display with its ways in, from their start to their stop.

use std::io;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use lcdd_config::Entry;
use tokio::task::JoinSet;

use crate::display::{Devices, Display, Event};
use crate::front::{input, lcdproc, mirror};
use crate::pages::Pager;

/// No frame and no healing takes this long, even with the slowest waits that can be configured.
const STUCK: Duration = Duration::from_secs(50);

pub struct Running {
    pub entry: Entry,
    pub display: Arc<Display>,
    pub pager: Arc<Pager>,
    refresh: JoinHandle<()>,
    mirror: Option<JoinHandle<()>>,
    front_ends: JoinSet<()>,
}

impl Running {
    /// Gives a display that has just started the ways in that run on the event thread.
    pub fn new(entry: Entry, display: Arc<Display>, refresh: JoinHandle<()>, devices: Devices) -> Self {
        let front = entry.front.clone();
        let mut front_ends = JoinSet::new();
        if devices == Devices::Real {
            front_ends.spawn_local(input::lines::serve(Arc::clone(&display), front.buttons));
            if !front.input.is_empty() {
                front_ends.spawn_local(input::serve(Arc::clone(&display), front.input));
            }
        }
        if let Some(config) = front.lcdproc {
            front_ends.spawn_local(lcdproc::serve(Arc::clone(&display), config));
        }
        display.announce(Event::Added { layer: None });
        Self { entry, pager: Pager::new(Arc::clone(&display)), display, refresh, mirror: None, front_ends }
    }

    /// Starts its mirror, if it is to have one and has none yet.
    pub fn start_mirror(&mut self) -> io::Result<()> {
        if let (None, Some(config)) = (&self.mirror, &self.entry.front.mirror) {
            self.mirror = Some(mirror::start(Arc::clone(&self.display), config.clone())?);
        }
        Ok(())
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
        let Self { display, refresh, mirror, pager, mut front_ends, .. } = self;
        mirror.iter().for_each(|mirror| mirror.thread().unpark());
        let pages = pager.stop();
        // A panic has been printed already, and there is nothing left to do about it.
        let _ = tokio::task::spawn_blocking(|| {
            mirror.into_iter().chain(pages).chain([refresh]).for_each(|thread| drop(thread.join()))
        })
        .await;
        front_ends.shutdown().await;
        display.edit(|scene| scene.remove_layers(|_| true));
        display.announce(Event::Removed { layer: None });
    }
}
