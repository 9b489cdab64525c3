//! From a display's configuration to its scene and its thread.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;

use lcdd_config::display::DisplayConfig;
use lcdd_harness::harness;
use lcdd_sim::Simulator;
use lcdd_wire::port::Host;
use lcdd_wire::port::linux::Linux;
use parking_lot::Mutex;
use tokio::sync::watch;

use super::alarm::Alarm;
use super::events::Events;
use super::handle::{Control, Display};
use super::refresh::Refresher;
use super::saved_settings::SavedSettings;
use super::status::Status;
use crate::scene::Scene;

/// What a display drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Devices {
    /// A panel, through the kernel's devices.
    Real,
    /// A simulated module.
    Simulated,
}

impl Display {
    /// Opens the surface in `folder`, and starts the thread, which opens the devices.
    pub fn start(
        config: DisplayConfig,
        folder: &Path,
        devices: Devices,
        events: Events,
    ) -> io::Result<(Arc<Self>, JoinHandle<()>)> {
        let simulator = match devices {
            Devices::Real => None,
            Devices::Simulated => {
                let harness = harness(&config.panel).map_err(io::Error::other)?;
                Some(Simulator::new(harness, fastrand::u64(..)).in_real_time())
            }
        };
        Self::start_on(config, folder, simulator, events)
    }

    /// The same, on `simulator` or else on the kernel's devices.
    pub fn start_on(
        config: DisplayConfig,
        folder: &Path,
        simulator: Option<Simulator>,
        events: Events,
    ) -> io::Result<(Arc<Self>, JoinHandle<()>)> {
        let base_painter = config.base_painter();
        let scene = Scene::open(folder, &config.name, &base_painter, config.format)?;
        let saved_settings =
            SavedSettings::open(folder, &config.name, config.panel.module(), config.settings);
        let host: Arc<dyn Host> = match &simulator {
            Some(simulator) => Arc::new(simulator.clone()),
            None => Arc::new(Linux::new(&config.name)),
        };
        let display = Arc::new(Self {
            config,
            simulator,
            base_painter,
            router: Mutex::default(),
            scene: Mutex::new(scene),
            lcdproc_keys: Mutex::default(),
            control: Mutex::new(Control::new(saved_settings.settings())),
            saved_settings: Mutex::new(saved_settings),
            status: Mutex::new(Status::starting()),
            alarm: Alarm::new()?,
            events,
            changes: watch::Sender::new(1),
        });
        let refresher = Refresher::new(Arc::clone(&display), host);
        let thread = std::thread::Builder::new().name(display.name().to_owned()).spawn(|| refresher.run())?;
        Ok((display, thread))
    }
}
