//! Reloading: one at a time, off the event thread, and to its end whoever stops waiting for it.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use lcdd_config::{Config, Entry};
use lcdd_panel::resource::Resource;
use lcdd_wire::port::linux::framebuffer::Device;
use sd_notify::NotifyState;
use tokio::sync::{Mutex, oneshot};

use super::registry::{PicturesTried, Registry, tell_systemd};
use crate::dialogs::Dialogs;
use crate::display::{Devices, Display};
use crate::front::dbus::Service;
use crate::pages::Pager;
use crate::values::Values;

/// How often to look for a device whose size a display is waiting to learn.
const DEVICE_POLL: Duration = Duration::from_secs(2);
/// How long the answer to `Reload` waits for pictures. A D-Bus caller usually gives up after 25 seconds.
const PICTURE_PATIENCE: Duration = Duration::from_secs(15);
/// That of the main thread, so that a reload can read whatever a start can.
const READER_STACK: usize = 8 << 20;
const BUG: &str = "the reload has met an internal error, which is a bug in lcdd";

/// The registry, as the bus and signals reach it.
pub struct Reloader {
    registry: Rc<Registry>,
    /// Held from reading a configuration to applying it, so that an older one never overtakes a newer.
    turn: Rc<Mutex<()>>,
}

async fn read_in_background(path: PathBuf) -> Result<Config, String> {
    let (reply, answer) = oneshot::channel();
    let reader = std::thread::Builder::new().name("reload".to_owned()).stack_size(READER_STACK);
    reader
        .spawn(move || drop(reply.send(Config::load(&path))))
        .map_err(|error| format!("cannot start a thread: {error}"))?;
    answer.await.map_err(|_| BUG)?.map_err(|error| error.to_string())
}

async fn read_and_apply(registry: &Registry) -> Result<PicturesTried, String> {
    let config = read_in_background(registry.config_path.clone())
        .await
        .map_err(|error| format!("{error}; the running configuration stays in force"))?;
    let mut states = vec![NotifyState::Reloading];
    states.extend(NotifyState::monotonic_usec_now().ok());
    tell_systemd(&states);
    let applied = registry.apply(config).await;
    registry.report_ready();
    applied
}

fn has_device(entry: &Entry) -> bool {
    entry
        .claims()
        .any(|claim| matches!(claim.resource, Resource::Framebuffer(path) if Device::open(&path).is_ok()))
}

impl Reloader {
    pub fn new(registry: Rc<Registry>) -> Self {
        Self { registry, turn: Rc::default() }
    }

    /// Reads the configuration again and applies it. A failure is logged.
    pub async fn apply_file(&self) -> Result<PicturesTried, String> {
        let (registry, turn) = (Rc::clone(&self.registry), Rc::clone(&self.turn));
        // A task of its own goes on when its caller is dropped, as happens when the bus is lost.
        let task = tokio::task::spawn_local(async move {
            let _turn = turn.lock().await;
            read_and_apply(&registry).await.inspect_err(|error| tracing::error!("{error}"))
        });
        task.await.map_err(|_| BUG)?
    }

    async fn has_device_come(&self) -> bool {
        let guesses = self.registry.guesses();
        tokio::task::spawn_blocking(move || guesses.iter().any(has_device)).await.unwrap_or(false)
    }

    /// Reloads when a device appears whose size a display had to guess, as a kernel driver may load after lcdd.
    pub async fn await_devices(&self) {
        let applied = &self.registry.applied;
        loop {
            tokio::select! {
                () = applied.notified() => continue,
                () = tokio::time::sleep(DEVICE_POLL), if !self.registry.guesses().is_empty() => {}
            }
            // If a reload does not help, the next one that is asked for is soon enough.
            if self.has_device_come().await
                && (self.apply_file().await.is_err() || self.has_device_come().await)
            {
                applied.notified().now_or_never();
                applied.notified().await;
            }
        }
    }
}

impl Service for Reloader {
    fn display(&self, name: &str) -> Option<Arc<Display>> {
        self.registry.display(name)
    }

    fn displays(&self) -> Vec<Arc<Display>> {
        self.registry.displays()
    }

    fn dialogs(&self, display: &str) -> Option<Arc<Dialogs>> {
        self.registry.dialogs(display)
    }

    fn pager(&self, display: &str) -> Option<Arc<Pager>> {
        self.registry.pager(display)
    }

    fn values(&self) -> &Arc<Values> {
        &self.registry.values
    }

    fn is_simulated(&self) -> bool {
        self.registry.devices == Devices::Simulated
    }

    fn await_restart<'a>(&'a self, display: Option<&'a str>) -> LocalBoxFuture<'a, ()> {
        Box::pin(self.registry.await_restart(display))
    }

    fn reload(&self) -> LocalBoxFuture<'_, Result<(), String>> {
        Box::pin(async {
            let pictures_tried = self.apply_file().await?;
            // Those that take longer appear when they are ready.
            let _ = tokio::time::timeout(PICTURE_PATIENCE, pictures_tried).await;
            Ok(())
        })
    }
}
