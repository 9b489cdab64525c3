//! Touch panels, buttons and knobs, from the kernel's input devices. A device may come and go.

pub mod contacts;
mod lines;
mod translate;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use evdev::{AbsoluteAxisCode, Device, EventStream};
use lcdd_base::text::printable;
use lcdd_panel::resource::Claim;
use lcdd_wire::port::linux::input::{FOLDER, find};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use tokio::io::AsyncReadExt;
use tokio::net::unix::pipe::Receiver;
use tokio::task::JoinSet;

use super::{Serving, WayIn};
use crate::display::Display;
use translate::{Axis, Translator};

/// udev makes its links and sets the permissions a moment after the node appears.
const SETTLE: Duration = Duration::from_millis(200);

/// Opens an event node for reading.
fn open(node: &Path) -> io::Result<Device> {
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    if !node.metadata()?.file_type().is_char_device() {
        return Err(io::Error::other("it is not a device node"));
    }
    Device::from_fd(
        std::fs::File::options()
            .read(true)
            .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
            .open(node)?
            .into(),
    )
}

fn explain(node: &Path, error: &io::Error) -> String {
    let cure = match error.kind() {
        io::ErrorKind::PermissionDenied => "the user needs the group `input`",
        _ => "give a /dev/input/event* node, or a name from /proc/bus/input/devices",
    };
    format!("{}: {error}; {cure}", node.display())
}

/// Passes on the events of one device until it goes.
async fn read(display: &Display, mut events: EventStream) {
    let device = events.device();
    let axes: BTreeMap<u16, _> =
        device.get_absinfo().into_iter().flatten().map(|(axis, info)| (axis.0, info)).collect();
    let axis = |code: AbsoluteAxisCode| match axes.get(&code.0) {
        Some(info) => Axis { value: info.value(), least: info.minimum(), most: info.maximum() },
        None => Axis { value: 0, least: 0, most: 1 },
    };
    let mut translator =
        Translator::new(&display.config, [AbsoluteAxisCode::ABS_X, AbsoluteAxisCode::ABS_Y].map(axis));
    while let Ok(event) = events.next_event().await {
        translator.take(event.destructure(), |input| display.report_input(input));
    }
    translator.release_all(|input| display.report_input(input));
}

/// Waits until something may have appeared among the input devices.
async fn folder_changed(watch: Option<&mut Receiver>) {
    let is_told = match watch {
        Some(watch) => watch.read(&mut [0; 4096]).await.is_ok(),
        None => false,
    };
    if !is_told {
        tokio::time::sleep(Duration::from_secs(2)).await;
    }
}

/// Reads the devices that `devices` names, for as long as it is polled.
async fn serve(display: Arc<Display>, devices: Vec<String>) {
    let name = &display.config.name;
    // inotify reads like a pipe, and that is tokio's safe way to wait on a descriptor.
    let mut watch = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)
        .ok()
        .and_then(|watch| Receiver::from_owned_fd_unchecked(watch).ok());
    let mut readers = JoinSet::new();
    let mut reading = Vec::new();
    let mut complaints = BTreeMap::new();
    loop {
        // The folder itself comes with the first device, so its parent is watched too.
        let flags = WatchFlags::CREATE | WatchFlags::ATTRIB | WatchFlags::MOVED_TO;
        for folder in [FOLDER, "/dev/input/by-path", "/dev/input/by-id"]
            .into_iter()
            .chain((!Path::new(FOLDER).exists()).then_some("/dev"))
        {
            // One that is not there yet is watched from a later round.
            let _ = watch.as_ref().map(|watch| inotify::add_watch(watch, folder, flags));
        }
        for wanted in &devices {
            let nodes = find(wanted);
            let mut complaint =
                nodes.is_empty().then(|| "it is not there; it will be used when it appears".to_owned());
            for node in nodes {
                if reading.contains(&node) {
                    continue;
                }
                match open(&node).and_then(Device::into_event_stream) {
                    Ok(events) => {
                        tracing::info!("{name}: reading input from {}", node.display());
                        reading.push(node.clone());
                        let display = Arc::clone(&display);
                        readers.spawn_local(async move {
                            read(&display, events).await;
                            let name = &display.config.name;
                            tracing::info!("{name}: {} has gone", node.display());
                            node
                        });
                    }
                    Err(error) => complaint = Some(explain(&node, &error)),
                }
            }
            let earlier = complaints.insert(wanted, complaint.clone()).flatten();
            if complaint != earlier
                && let Some(complaint) = complaint
            {
                tracing::warn!("{name}: input \"{}\": {complaint}", printable(wanted));
            }
        }
        tokio::select! {
            () = folder_changed(watch.as_mut()) => {}
            Some(Ok(gone)) = readers.join_next() => reading.retain(|node| *node != gone),
        }
        tokio::time::sleep(SETTLE).await;
    }
}

/// The paths or names of a display's input devices.
pub struct InputDevices(pub Vec<String>);

impl WayIn for InputDevices {
    fn name(&self) -> &'static str {
        "the input devices"
    }

    /// No device is grabbed, so others may read it too.
    fn claims(&self) -> Vec<Claim> {
        Vec::new()
    }

    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>> {
        Ok(Box::new(tokio::task::spawn_local(serve(display, self.0.clone()))))
    }
}
