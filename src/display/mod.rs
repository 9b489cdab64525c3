//! A running display: its scene, its settings, and the thread that sends them to the panel.
//!
//! Front ends hold a [`Display`]. None of its calls waits for the panel, except those that say so.

mod alarm;
pub mod compose;
pub mod config;
pub mod driver;
mod grid;
mod panel;
mod refresh;
mod screensaver;
mod shown;
pub mod simulate;
mod status;

pub use shown::Shown;
pub use status::{State, Status};

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use parking_lot::{Mutex, MutexGuard};
use tokio::sync::{broadcast, mpsc, oneshot};

use crate::base::error::{Error, Result};
use crate::display::config::{DisplayConfig, Panel};
use crate::panel::convert::Dither;
use crate::scene::canvas::Canvas;
use crate::scene::canvas::color::Color;
use crate::scene::draw::{Medium, Page, Paint};
use crate::scene::{Scene, Target};
use crate::sim::Simulator;
use crate::wire::port::Host;
use crate::wire::port::linux::Linux;
use alarm::Alarm;

/// What clients can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Whether the panel is on.
    pub power: bool,
    /// In percent.
    pub backlight: u32,
    /// In percent.
    pub contrast: u32,
    /// Frames a second, at least 1.
    pub refresh_hz: u32,
    /// How shades are shown.
    pub dither: Dither,
}

impl Settings {
    /// How bright the backlight really is.
    fn light(self) -> u32 {
        if self.power { self.backlight } else { 0 }
    }
}

keywords! {
    /// A moment in a touch.
    pub enum Phase {
        /// The finger lands.
        Down = "down",
        /// It slides.
        Move = "move",
        /// It lifts.
        Up = "up",
    }
}

/// Something that clients may want to hear of.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// These properties of the display, or of a layer on it, have changed.
    Changed(Option<String>, Vec<&'static str>),
    /// The display, or a client's layer on it, has come.
    Added(Option<String>),
    /// It has gone.
    Removed(Option<String>),
    /// A touch, on the canvas and as fractions of the device's own range.
    Touch(Phase, (i32, i32), (f64, f64)),
    /// A key went down, or up.
    Key(String, bool),
}

/// Where displays send their events, each with its display's name.
pub type Events = mpsc::UnboundedSender<(String, Event)>;

type Reply<T> = oneshot::Sender<Result<T>>;

/// Something to answer after the next pass.
enum Request {
    Flush(Instant, Reply<()>),
    Pace(Reply<()>),
    Heal(Reply<()>),
    Look(Reply<Shown>),
}

struct Control {
    settings: Settings,
    requests: Vec<Request>,
    /// Someone is there, so the screensaver should end.
    is_stirred: bool,
    must_stop: bool,
}

/// A running display.
pub struct Display {
    /// Its configuration.
    pub config: DisplayConfig,
    /// Its module, under `--simulate`.
    pub simulator: Option<Simulator>,
    scene: Mutex<Scene>,
    control: Mutex<Control>,
    status: Mutex<Status>,
    alarm: Alarm,
    events: Events,
    keys: broadcast::Sender<String>,
}

fn blank_page(config: &DisplayConfig) -> Page {
    let pixels = |has_shades: bool| Medium::Pixels { face: config.face, has_shades };
    let medium = match &config.panel {
        Panel::Hd44780 { rom, .. } => Medium::Cells(*rom),
        Panel::Sbn1661 { .. } => pixels(false),
        Panel::St7586 { glass, .. } => pixels(glass.is_gray),
        Panel::Wintek { .. } => pixels(true),
    };
    let (ink, paper) =
        if config.is_negative { (Color::WHITE, Color::BLACK) } else { (Color::BLACK, Color::WHITE) };
    Page { size: config.size(), medium, ink, paper, is_layer: false, glyphs: Arc::default() }
}

impl Display {
    /// Opens the surface in `folder`, and starts the thread, which opens the devices.
    pub fn start(
        config: DisplayConfig,
        folder: &Path,
        simulate: bool,
        events: Events,
    ) -> io::Result<(Arc<Self>, JoinHandle<()>)> {
        let blank = Canvas::filled(config.size(), config.format, blank_page(&config).value(Paint::Paper));
        let settings = Settings {
            power: config.power,
            backlight: config.brightness,
            contrast: config.contrast,
            refresh_hz: config.refresh_hz,
            dither: config.dither,
        };
        let display = Arc::new(Self {
            simulator: simulate
                .then(|| Simulator::new(simulate::harness(&config), fastrand::u64(..)).in_real_time()),
            scene: Mutex::new(Scene::open(folder, &config.name, blank)?),
            control: Mutex::new(Control {
                settings,
                requests: Vec::new(),
                is_stirred: false,
                must_stop: false,
            }),
            status: Mutex::new(Status {
                state: State::Starting,
                last_error: String::new(),
                statistics: Default::default(),
                busy_since: None,
            }),
            alarm: Alarm::new()?,
            events,
            keys: broadcast::Sender::new(64),
            config,
        });
        let host: Arc<dyn Host> = match &display.simulator {
            Some(simulator) => Arc::new(simulator.clone()),
            None => Arc::new(Linux::new(&display.config.name)),
        };
        let refresher = refresh::Refresher::new(Arc::clone(&display), host);
        let thread =
            std::thread::Builder::new().name(display.config.name.clone()).spawn(|| refresher.run())?;
        Ok((display, thread))
    }

    /// Tells the thread to shut the panel down and end.
    pub fn stop(&self) {
        self.control.lock().must_stop = true;
        self.alarm.interrupt();
    }

    /// Whether it has been told to stop.
    pub fn is_stopped(&self) -> bool {
        self.control.lock().must_stop
    }

    /// The base canvas as a page, without the glyphs that clients have given.
    pub fn blank_page(&self) -> Page {
        blank_page(&self.config)
    }

    /// A canvas as a page to make patches for.
    pub fn page(&self, target: Target<'_>) -> Result<Page> {
        let mut scene = self.scene.lock();
        let (size, glyphs) = (scene.sheet(target)?.canvas.size, Arc::clone(scene.glyphs()));
        Ok(Page { size, is_layer: target.is_some(), glyphs, ..self.blank_page() })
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

    /// Changes settings, and announces those that then differ.
    pub fn configure(&self, change: impl FnOnce(&mut Settings)) {
        let mut control = self.control.lock();
        let old = control.settings;
        change(&mut control.settings);
        let new = control.settings;
        control.is_stirred |= new.power && !old.power;
        drop(control);
        let differences = [
            ("Power", old.power != new.power),
            ("Backlight", old.backlight != new.backlight),
            ("Contrast", old.contrast != new.contrast),
            ("RefreshRate", old.refresh_hz != new.refresh_hz),
            ("Dither", old.dither != new.dither),
        ];
        if old != new {
            self.announce(Event::Changed(
                None,
                differences.into_iter().filter_map(|(name, differs)| differs.then_some(name)).collect(),
            ));
            self.alarm.request();
            self.alarm.interrupt();
        }
    }

    /// Its health.
    pub fn status(&self) -> Status {
        self.status.lock().clone()
    }

    /// Logs and announces a change of state. The same failure again is no news.
    fn set_state(&self, state: State, error: Option<String>) {
        let (mut status, name) = (self.status.lock(), &self.config.name);
        let was = std::mem::replace(&mut status.state, state);
        status.statistics.failures += u64::from(state == State::Failed && was != State::Failed);
        match error {
            Some(error) if was == state && error == status.last_error => return,
            Some(error) => {
                tracing::error!("{name}: {error}");
                status.last_error = error;
            }
            None => tracing::info!("{name}: the {} is running", self.config.module.name),
        }
        self.announce(Event::Changed(None, vec!["State", "LastError"]));
    }

    fn announce_layers(&self, scene: &mut Scene) {
        for (layer, has_come) in scene.take_news() {
            self.announce(if has_come { Event::Added(Some(layer)) } else { Event::Removed(Some(layer)) });
        }
    }

    /// Tells the clients of an event.
    pub fn announce(&self, event: Event) {
        // Nobody listens once the daemon is stopping.
        let _ = self.events.send((self.config.name.clone(), event));
    }

    /// Passes on a touch or a key, which also ends the screensaver.
    pub fn report_input(&self, event: Event) {
        if let Event::Key(key, true) = &event {
            // It is no fault if nobody wants keys.
            let _ = self.keys.send(key.clone());
        }
        self.announce(event);
        if self.config.screensaver.is_some() {
            self.control.lock().is_stirred = true;
            self.alarm.request();
        }
    }

    /// The names of the keys that are pressed from now on.
    pub fn key_presses(&self) -> broadcast::Receiver<String> {
        self.keys.subscribe()
    }

    async fn ask<T>(&self, request: impl FnOnce(Reply<T>) -> Request) -> Result<T> {
        let (reply, answer) = oneshot::channel();
        {
            let mut control = self.control.lock();
            if !control.must_stop {
                control.requests.push(request(reply));
            } else {
                drop(reply);
            }
        }
        self.alarm.request();
        answer.await.unwrap_or_else(|_| {
            Err(Error::DeviceFailed(format!("the display {} has been stopped", self.config.name)))
        })
    }

    /// Waits until the panel shows all that has been drawn or written so far.
    pub async fn flush(&self) -> Result<()> {
        self.ask(|reply| Request::Flush(Instant::now(), reply)).await
    }

    /// Waits for the next slot of the refresh, whatever the state of the panel.
    pub async fn pace(&self) -> Result<()> {
        self.ask(Request::Pace).await
    }

    /// Heals the panel now, or retries a failed one, and waits for that.
    pub async fn reinitialize(&self) -> Result<()> {
        self.ask(Request::Heal).await
    }

    /// Waits for the next frame, and tells what the panel then shows.
    pub async fn look(&self) -> Result<Shown> {
        self.ask(Request::Look).await
    }
}
