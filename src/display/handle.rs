//! What the ways in and the refresh thread share of a display.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_config::display::DisplayConfig;
use lcdd_config::rest::Rest;
use lcdd_config::settings::Settings;
use lcdd_draw::Painter;
use lcdd_draw::canvas::Patch;
use lcdd_panel::shown::Shown;
use lcdd_sim::Simulator;
use parking_lot::{Mutex, MutexGuard};
use tokio::sync::{oneshot, watch};

use super::alarm::Alarm;
use super::events::{Announcement, Event, Events, LayerProperty, Property, Subscription};
use super::input::{Router, WantedKeys};
use super::saved_settings::SavedSettings;
use super::status::{State, Status};
use crate::scene::layer::Placement;
use crate::scene::{LayerNews, Level, Scene, Target};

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
    pub rest: Rest,
}

impl Control {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            requests: Vec::new(),
            is_stirred: false,
            is_blanked: false,
            must_stop: false,
            rest: Rest::default(),
        }
    }

    /// The settings as the night and sleep leave them.
    pub fn wanted(&self) -> Settings {
        self.rest.temper(self.settings)
    }
}

/// A running display.
///
/// A thread that holds several of its locks takes `router` first, then `scene`, then any one of the others.
pub struct Display {
    /// Its configuration.
    pub config: DisplayConfig,
    /// Its module, under `--simulate`.
    pub simulator: Option<Simulator>,
    pub(super) base_painter: Painter,
    pub(super) router: Mutex<Router>,
    pub(super) scene: Mutex<Scene>,
    pub(super) lcdproc_keys: Mutex<WantedKeys>,
    pub(super) control: Mutex<Control>,
    pub(super) saved_settings: Mutex<SavedSettings>,
    pub(super) status: Mutex<Status>,
    pub(super) alarm: Alarm,
    pub(super) events: Events,
    /// Counts the changes to what the panel shows.
    pub(super) changes: watch::Sender<u64>,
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

    /// Tells the thread to shut the panel down and end.
    pub fn stop(&self) {
        self.control.lock().must_stop = true;
        self.release_input();
        self.count_change();
        self.alarm.interrupt();
    }

    /// Whether it has been told to stop.
    pub fn is_stopped(&self) -> bool {
        self.control.lock().must_stop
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

    /// Shows `patch` for `duration`, in place of any earlier message. None dismisses that.
    pub fn notify(&self, patch: Option<&Patch>, duration: Duration) {
        self.edit(|scene| scene.notify(patch, duration));
        if patch.is_some() {
            self.end_screensaver();
        }
    }

    /// Draws on the dialog that lies above everything. If there is none, it comes with this.
    pub fn show_dialog(&self, patches: &[Patch]) {
        self.edit(|scene| scene.show(Level::Dialog, patches));
        self.end_screensaver();
    }

    /// Moves, raises, hides or shows the layer called `name`.
    pub fn place_layer(&self, name: &str, new: Placement) -> Result<()> {
        let old = self.scene().layer(name)?.spec.placement;
        if old != new {
            self.edit(|scene| scene.place_layer(name, new))?;
        }
        for (property, has_changed) in [
            (LayerProperty::X, old.x != new.x),
            (LayerProperty::Y, old.y != new.y),
            (LayerProperty::Z, old.z != new.z),
            (LayerProperty::Visible, old.is_visible != new.is_visible),
        ] {
            if has_changed {
                self.announce(Event::LayerChanged(name.to_owned(), property));
            }
        }
        Ok(())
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
        self.announce(Event::Changed(vec![Property::State, Property::LastError]));
    }

    pub(super) fn announce_layers(&self, scene: &mut Scene) {
        for news in scene.take_news() {
            self.announce(match news {
                LayerNews::Added(name) => Event::LayerAdded(name),
                LayerNews::Removed(name) => Event::LayerRemoved(name),
                LayerNews::Message => Event::MessageChanged,
            });
        }
    }

    /// Tells the subscribers of an event.
    pub fn announce(&self, event: Event) {
        self.events.announce(&Announcement { display: self.name().to_owned(), event });
    }

    /// Subscribes a task to those of its events that it `wants`.
    pub fn subscribe(&self, wants: fn(&Event) -> bool) -> Subscription {
        self.subscribe_with_bell(wants, || {})
    }

    /// The same for a thread, which `bell` wakes.
    pub fn subscribe_with_bell(
        &self,
        wants: fn(&Event) -> bool,
        bell: impl Fn() + Send + Sync + 'static,
    ) -> Subscription {
        let name = self.name().to_owned();
        self.events.subscribe_with_bell(move |news| news.display == name && wants(&news.event), bell)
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
