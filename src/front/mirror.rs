//! Makes a display follow a kernel framebuffer, for programs that need the ioctls of /dev/fb.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_config::mirror::MirrorConfig;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Patch, Size};
use lcdd_draw::scale::{Fit, resample};
use lcdd_draw::{Paint, Painter};
use lcdd_panel::resource::Claim;
use lcdd_wire::port::linux::framebuffer::Device;
use lcdd_wire::port::{Channel, FramebufferLayout, Result};

use super::{Serving, WayIn};
use crate::display::{Display, Event};

const RETRY: Duration = Duration::from_secs(1);

/// One look at a framebuffer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    /// Its mode.
    pub layout: FramebufferLayout,
    /// Its colours as 0xRRGGBB, if its pixels are indices.
    pub palette: Option<Box<[u32; 256]>>,
    /// Its visible rows, from the first visible pixel, with their padding.
    pub bytes: Vec<u8>,
}

impl Capture {
    fn color(&self, pixel: &[u8]) -> Color {
        let stored = pixel.iter().rev().fold(0, |all, &byte| all << 8 | u32::from(byte));
        let channel = |Channel { offset, length }: Channel| {
            let most = (1 << length.clamp(1, 16)) - 1;
            (((stored.checked_shr(offset).unwrap_or(0) & most) * 255 + most / 2) / most) as u8
        };
        self.palette.as_ref().map_or_else(
            || Color::new(self.layout.channels.map(channel), 255),
            |palette| Color::opaque(palette[usize::from(pixel[0])]),
        )
    }

    /// The picture, fitted to the canvas of `painter`, with black around it.
    pub fn render(&self, painter: &Painter, fit: Fit) -> Patch {
        let FramebufferLayout { width, height, bytes_per_pixel, stride, .. } = self.layout;
        let size = Size { width, height };
        let mut patch = painter.fill(painter.rect(), Paint::Color(Color::BLACK));
        let read = |y: usize, columns: std::ops::Range<usize>, row: &mut Vec<Color>| {
            let bytes =
                &self.bytes[y * stride..][columns.start * bytes_per_pixel..columns.end * bytes_per_pixel];
            row.extend(bytes.chunks_exact(bytes_per_pixel).map(|pixel| self.color(pixel)));
        };
        resample(size, read, fit.place(size, painter.rect()), &mut patch);
        patch
    }
}

/// Looks at `device` again, using the memory of `old`.
fn capture(device: &Device, old: Option<Capture>) -> Result<Capture> {
    let layout = device.layout()?;
    let mut bytes = old.map_or_else(Vec::new, |old| old.bytes);
    bytes.resize((layout.height - 1) * layout.stride + layout.width * layout.bytes_per_pixel, 0);
    device.read(layout.origin, &mut bytes)?;
    // A gray mode has no palette to give, and its one channel then serves for all three.
    let palette =
        (layout.bytes_per_pixel == 1 && !layout.is_true_color()).then(|| device.palette().ok()).flatten();
    Ok(Capture { layout, palette: palette.map(Box::new), bytes })
}

/// Sleeps for `time`, and then for as long as the panel is off.
fn pause(display: &Display, time: Duration) {
    std::thread::park_timeout(time);
    if display.is_on() {
        return;
    }
    let thread = std::thread::current();
    let _subscription = display.subscribe_with_bell(Event::may_switch_panel, move || thread.unpark());
    while !display.is_on() && !display.is_stopped() {
        std::thread::park();
    }
}

/// Follows the framebuffer until the display stops or the device fails.
fn follow(display: &Display, path: &Path, fit: Fit, complaint: &mut Option<String>) -> Result<()> {
    let device = Device::open(path)?;
    let painter = display.base_painter();
    let mut shown = None;
    let mut spare = None;
    let mut slot = Instant::now();
    while !display.is_stopped() {
        let latest = capture(&device, spare.take())?;
        *complaint = None;
        if shown.as_ref() != Some(&latest) {
            let patch = latest.render(&painter, fit);
            // The base canvas is always there.
            let _ = display.edit(|scene| scene.draw(None, &patch));
        }
        spare = shown.replace(latest);
        slot = Instant::now().max(slot + Duration::from_secs(1) / display.settings().refresh_hz);
        pause(display, slot.saturating_duration_since(Instant::now()));
    }
    Ok(())
}

/// Copies the framebuffer to the base canvas until the display stops.
fn run(display: &Display, config: &MirrorConfig) {
    let mut complaint = None;
    while let Err(error) = follow(display, &config.device, config.fit, &mut complaint) {
        if complaint.as_ref() != Some(&error.message) {
            let name = display.name();
            tracing::error!("{name}: cannot mirror: {error}");
            complaint = Some(error.message);
        }
        pause(display, RETRY);
        if display.is_stopped() {
            break;
        }
    }
}

impl WayIn for MirrorConfig {
    fn name(&self) -> &'static str {
        "the mirror"
    }

    /// It only reads, so any number of displays may follow one framebuffer.
    fn claims(&self) -> Vec<Claim> {
        Vec::new()
    }

    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>> {
        let config = self.clone();
        let builder = std::thread::Builder::new().name("mirror".to_owned());
        Ok(Box::new(builder.spawn(move || run(&display, &config))?))
    }
}
