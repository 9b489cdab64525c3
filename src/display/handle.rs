//! What front ends and the refresh thread share of a display.

use std::sync::{Arc, Weak};
use std::time::Instant;

use lcdd_base::error::{Error, Result};
use lcdd_config::display::DisplayConfig;
use lcdd_config::rest::Rest;
use lcdd_config::settings::{Setting, Settings};
use lcdd_draw::Painter;
use lcdd_panel::shown::Shown;
use lcdd_sim::Simulator;
use parking_lot::{Mutex, MutexGuard};
use tokio::sync::{broadcast, oneshot, watch};

use super::alarm::Alarm;
use super::event::{Announcement, Event, Events};
use super::rest::{Attendant, Cue, Wakers};
use super::saved_settings::SavedSettings;
use super::status::{State, Status};
use crate::scene::{LayerNews, Scene, Target};

type Reply<T> = oneshot::Sender<Result<T>>;

/// Something to answer after the next pass.
pub(super) enum Request {
    Flush { asked: Instant, reply: Reply<()> },
    Pace(Reply<()>),
    Heal(Reply<()>),
    Snapshot(Reply<Shown>),
}

pub(super) struct Control {
    pub settings: Settings,
    pub requests: Vec<Request>,
    /// Someone is there, so the screensaver should end.
    pub is_stirred: bool,
    /// Whether the screensaver has switched the panel off.
    pub is_blanked: bool,
    pub must_stop: bool,
    /// Dropped when the panel is on, or the display stops.
    pub awaiting_power: Vec<oneshot::Sender<()>>,
    pub rest: Rest,
    pub wakers: Wakers,
    pub attendant: Option<Weak<dyn Attendant>>,
}

impl Control {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            requests: Vec::new(),
            is_stirred: false,
            is_blanked: false,
            must_stop: false,
            awaiting_power: Vec::new(),
            rest: Rest::default(),
            wakers: Wakers::default(),
            attendant: None,
        }
    }

    /// The settings as the night and sleep leave them.
    pub fn wanted(&self) -> Settings {
        self.rest.temper(self.settings)
    }
}

/// A running display.
pub struct Display {
    /// Its configuration.
    pub config: DisplayConfig,
    /// Its module, under `--simulate`.
    pub simulator: Option<Simulator>,
    pub(super) base_painter: Painter,
    pub(super) scene: Mutex<Scene>,
    pub(super) control: Mutex<Control>,
    pub(super) saved_settings: Mutex<SavedSettings>,
    pub(super) status: Mutex<Status>,
    pub(super) alarm: Alarm,
    pub(super) events: Events,
    /// Counts the changes to what the panel shows.
    pub(super) changes: watch::Sender<u64>,
    pub(super) keys: broadcast::Sender<String>,
}

impl Display {
    /// Its name in the configuration.
    pub fn name(&self) -> &str {
        &self.config.name
    }

    /// The name of its module.
    pub fn module_name(&self) -> &str {
        self.config.panel.module()
    }

    /// Whether it has a backlight that the daemon controls.
    pub fn has_backlight(&self) -> bool {
        self.config.panel.hardware.backlight.is_some()
    }

    /// Tells the thread to shut the panel down and end.
    pub fn stop(&self) {
        let mut control = self.control.lock();
        control.must_stop = true;
        control.awaiting_power.clear();
        drop(control);
        self.count_change();
        self.alarm.interrupt();
    }

    /// Whether it has been told to stop.
    pub fn is_stopped(&self) -> bool {
        self.control.lock().must_stop
    }

    /// While the panel is switched off or asleep, gives something that ends when it is on or the display stops.
    pub fn return_of_power(&self) -> Option<oneshot::Receiver<()>> {
        let mut control = self.control.lock();
        if control.must_stop || control.wanted().power {
            return None;
        }
        let (sender, receiver) = oneshot::channel();
        control.awaiting_power.retain(|earlier| !earlier.is_closed());
        control.awaiting_power.push(sender);
        Some(receiver)
    }

    /// The base canvas as a painter, without the glyphs that clients have given.
    pub fn base_painter(&self) -> Painter {
        self.base_painter.clone()
    }

    /// A canvas as a painter, which makes patches for it.
    pub fn painter(&self, target: Target<'_>) -> Result<Painter> {
        let mut scene = self.scene.lock();
        let size = scene.live_canvas(target)?.canvas.size;
        let glyphs = Arc::clone(scene.glyphs());
        Ok(Painter { size, is_layer: target.is_some(), glyphs, ..self.base_painter() })
    }

    /// The scene, for reading or for what needs no new frame.
    pub fn scene(&self) -> MutexGuard<'_, Scene> {
        self.scene.lock()
    }

    /// Changes the scene. All of `change` reaches the panel in the same frame.
    pub fn edit<T>(&self, change: impl FnOnce(&mut Scene) -> T) -> T {
        let mut scene = self.scene.lock();
        let outcome = change(&mut scene);
        self.announce_layers(&mut scene);
        drop(scene);
        self.alarm.request();
        outcome
    }

    /// Lets go of the layers, freezes and buffers of a client that has left.
    pub fn forget(&self, client: &str) {
        let mut scene = self.scene.lock();
        let has_work = scene.forget(client);
        self.announce_layers(&mut scene);
        if has_work {
            self.alarm.request();
        }
    }

    /// The settings as last set.
    pub fn settings(&self) -> Settings {
        self.control.lock().settings
    }

    /// Sets what a client has chosen, which outlives a crash of the daemon.
    pub fn choose(&self, setting: Setting) {
        self.saved_settings.lock().keep(setting);
        self.configure(|settings| settings.set(setting));
        if let Setting::Power(is_on) = setting {
            self.cue(if is_on { Cue::Presence } else { Cue::Change });
        }
    }

    /// Changes settings for the time being, and announces those that then differ.
    pub fn configure(&self, change: impl FnOnce(&mut Settings)) {
        let mut control = self.control.lock();
        let old = control.settings;
        change(&mut control.settings);
        let new = control.settings;
        control.is_stirred |= new.power && !old.power;
        drop(control);
        if old != new {
            let changed = new.each().zip(old.each()).filter(|(new, old)| new != old);
            let properties = changed.map(|(setting, _)| setting.name()).collect();
            self.announce(Event::Changed { layer: None, properties });
            self.alarm.request();
            self.alarm.interrupt();
        }
    }

    /// Its health.
    pub fn status(&self) -> Status {
        self.status.lock().clone()
    }

    /// Logs and announces a change of state. The same failure again is no news.
    pub(super) fn set_state(&self, state: State, error: Option<String>) {
        let mut status = self.status.lock();
        let name = self.name();
        let was = std::mem::replace(&mut status.state, state);
        status.statistics.failures += u64::from(state == State::Failed && was != State::Failed);
        match error {
            Some(error) if was == state && error == status.last_error => return,
            Some(error) => {
                tracing::error!("{name}: {error}");
                status.last_error = error;
            }
            None if was == state => return,
            None => tracing::info!("{name}: the {} is running", self.module_name()),
        }
        self.announce(Event::Changed { layer: None, properties: vec!["State", "LastError"] });
    }

    pub(super) fn announce_layers(&self, scene: &mut Scene) {
        for news in scene.take_news() {
            self.announce(match news {
                LayerNews::Added(name) => Event::Added { layer: Some(name) },
                LayerNews::Removed(name) => Event::Removed { layer: Some(name) },
            });
        }
    }

    /// Tells the clients of an event.
    pub fn announce(&self, event: Event) {
        // Nobody listens once the daemon is stopping.
        let _ = self.events.send(Announcement { display: self.name().to_owned(), event });
    }

    pub(super) fn cue(&self, cue: Cue) {
        let attendant = self.control.lock().attendant.as_ref().and_then(Weak::upgrade);
        attendant.into_iter().for_each(|attendant| attendant.hear(cue.clone()));
    }

    /// A display that is stopping drops the request, and with it the way back.
    fn submit(&self, request: Request) {
        // A flush may need no slot, so the thread must look at it even while it waits for one.
        let is_urgent = matches!(request, Request::Flush { .. });
        let mut control = self.control.lock();
        if !control.must_stop {
            control.requests.push(request);
        }
        drop(control);
        self.alarm.request();
        if is_urgent {
            self.alarm.interrupt();
        }
    }

    async fn ask<T>(&self, request: impl FnOnce(Reply<T>) -> Request) -> Result<T> {
        let (reply, answer) = oneshot::channel();
        self.submit(request(reply));
        answer.await.unwrap_or_else(|_| {
            Err(Error::DeviceFailed(format!("the display {} has been stopped", self.name())))
        })
    }

    /// Waits until the panel shows all that has been drawn or written so far.
    pub async fn flush(&self) -> Result<()> {
        self.ask(|reply| Request::Flush { asked: Instant::now(), reply }).await
    }

    /// Waits for the next slot of the refresh, whatever the state of the panel.
    pub async fn pace(&self) -> Result<()> {
        self.ask(Request::Pace).await
    }

    /// Resets the panel if it has a reset line, or else heals it, or retries a failed one, and waits for that.
    pub async fn reinitialize(&self) -> Result<()> {
        self.ask(Request::Heal).await
    }

    /// Waits until the count of changes to what the panel shows is other than `seen`, and returns it.
    pub async fn next_change(&self, seen: u64) -> Result<u64> {
        let mut changes = self.changes.subscribe();
        // The sender lives as long as the display.
        Ok(changes.wait_for(|&count| count != seen).await.map_or(seen, |count| *count))
    }

    pub(super) fn count_change(&self) {
        self.changes.send_modify(|count| *count += 1);
    }

    /// Waits for the next frame, and tells what the panel then shows.
    pub async fn snapshot(&self) -> Result<Shown> {
        self.ask(Request::Snapshot).await
    }
}
