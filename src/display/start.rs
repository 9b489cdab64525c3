//! From a display's configuration to its scene and its thread.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;

use parking_lot::Mutex;
use tokio::sync::broadcast;

use super::alarm::Alarm;
use super::config::{DisplayConfig, Panel};
use super::event::Events;
use super::handle::{Control, Display};
use super::lasting::Lasting;
use super::refresh::Refresher;
use super::settings::Settings;
use super::simulate;
use super::status::Status;
use crate::scene::Scene;
use crate::scene::canvas::color::Color;
use crate::scene::draw::{Medium, Page};
use crate::sim::Simulator;
use crate::wire::port::Host;
use crate::wire::port::linux::Linux;

/// What a display drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hardware {
    /// A panel, through the kernel's devices.
    Real,
    /// A simulated module.
    Simulated,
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

fn configured_settings(config: &DisplayConfig) -> Settings {
    Settings {
        power: config.power,
        backlight: config.brightness,
        contrast: config.contrast,
        refresh_hz: config.refresh_hz,
        dither: config.dither,
    }
}

impl Display {
    /// Opens the surface in `folder`, and starts the thread, which opens the devices.
    pub fn start(
        config: DisplayConfig,
        folder: &Path,
        hardware: Hardware,
        events: Events,
    ) -> io::Result<(Arc<Self>, JoinHandle<()>)> {
        let blank_page = blank_page(&config);
        let scene = Scene::open(folder, &config.name, &blank_page, config.format)?;
        let lasting = Lasting::open(folder, &config.name, config.module.name, configured_settings(&config));
        let simulator = (hardware == Hardware::Simulated)
            .then(|| Simulator::new(simulate::harness(&config), fastrand::u64(..)).in_real_time());
        let host: Arc<dyn Host> = match &simulator {
            Some(simulator) => Arc::new(simulator.clone()),
            None => Arc::new(Linux::new(&config.name)),
        };
        let display = Arc::new(Self {
            config,
            simulator,
            blank_page,
            scene: Mutex::new(scene),
            control: Mutex::new(Control::new(lasting.settings())),
            lasting: Mutex::new(lasting),
            status: Mutex::new(Status::starting()),
            alarm: Alarm::new()?,
            events,
            keys: broadcast::Sender::new(64),
        });
        let refresher = Refresher::new(Arc::clone(&display), host);
        let thread = std::thread::Builder::new().name(display.name().to_owned()).spawn(|| refresher.run())?;
        Ok((display, thread))
    }
}
