//! The WM-F3224V4's unnamed controller: registers over a serial link, pixels through a framebuffer.
//! A frame is rows of pixels in the framebuffer's own format, without padding.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use super::Step::{self, Send, WaitMs};
use super::{Controller, Frame, Link, pulse_reset};
use crate::wire::bus::Bus;
use crate::wire::port::{Clock, DeviceError, Framebuffer, FramebufferLayout, Lines, Result};

const SOFTWARE_RESET: u8 = 0x01;
const BOOSTER_ON: u8 = 0x03;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const INVERSION_OFF: u8 = 0x20;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const MEMORY_ACCESS: u8 = 0x36;
const IDLE_MODE_OFF: u8 = 0x38;
const PIXEL_FORMAT: u8 = 0x3A;

/// The sheet gives no waits. This is what comparable controllers need after a reset or a wake-up.
const SETTLE_MS: u64 = 120;

/// Rows 8 to 25 of the sheet's initialisation table.
const PANEL_REGISTERS: &[Step<'static>] = &[
    Send(0xB0, &[0x32]),                                                 // VLCD 4.0 V
    Send(0xB1, &[0xAC]),                                                 // gate voltages 15 V and -11.66 V
    Send(0xB2, &[0x41]),                                                 // VCOMH 3.3 V
    Send(0xB3, &[0x23]),                                                 // VCOML1 -0.7 V
    Send(0xB4, &[0x00]),                                                 // VCOML2 0 V
    Send(0xC2, &[0x09]),                                                 // booster factors
    Send(0xC3, &[0xDC]),                                                 // driving scheme
    Send(0xC4, &[0x00]),                                                 // use VCOML1
    Send(0xC5, &[0x00]),                                                 // first gate line
    Send(0xC9, &[0x81]),                                                 // one-line inversion
    Send(0xD4, &[0x00]),                                                 // 240 lines
    Send(0xD5, &[0x00]),                                                 // 320 columns
    Send(0xD6, &[0x1B]),                                                 // horizontal back porch 27
    Send(0xD7, &[0x06]),                                                 // vertical back porch 6
    Send(0xD8, &[0x00]),                                                 // driver configuration
    Send(0xD9, &[0x04]),                                                 // normally white
    Send(0xD2, &[0x23, 0x29, 0x21, 0x21, 0x00, 0x02, 0x01, 0x2B, 0x36]), // gamma
    Send(0xD3, &[0x25]),                                                 // gamma ratio
];

/// The sheet's table from its second row on.
fn configure(link: &mut Link, is_18_bit: bool) -> Result<()> {
    link.run(&[
        Send(SLEEP_OUT, &[]),
        WaitMs(SETTLE_MS),
        Send(BOOSTER_ON, &[]),
        WaitMs(20),
        Send(INVERSION_OFF, &[]),
        Send(MEMORY_ACCESS, &[0x00]),
        Send(IDLE_MODE_OFF, &[]),
        Send(PIXEL_FORMAT, &[if is_18_bit { 0x60 } else { 0x50 }]),
    ])?;
    link.run(PANEL_REGISTERS)?;
    link.command(DISPLAY_ON, &[])?;
    link.bus.flush()
}

/// The driver.
pub struct Wintek {
    link: Arc<parking_lot::Mutex<Link>>,
    /// Healing the registers is mostly waiting, and pixels do not need the link, so it has a thread.
    healing: Option<JoinHandle<Result<()>>>,
    clock: Arc<dyn Clock>,
    reset: Option<Box<dyn Lines>>,
    framebuffer: Box<dyn Framebuffer>,
    layout: FramebufferLayout,
    row_bytes: usize,
    is_18_bit: bool,
    held: Vec<u8>,
    pixel_bytes_sent: u64,
}

impl Wintek {
    /// `layout` is the framebuffer's, which must be at least `width` pixels wide.
    pub fn new(
        bus: Box<dyn Bus>,
        clock: Arc<dyn Clock>,
        reset: Option<Box<dyn Lines>>,
        (framebuffer, layout): (Box<dyn Framebuffer>, FramebufferLayout),
        width: usize,
        is_18_bit: bool,
    ) -> Self {
        let link = Arc::new(parking_lot::Mutex::new(Link::new(bus)));
        let row_bytes = width * layout.bytes_per_pixel;
        Self {
            link,
            healing: None,
            clock,
            reset,
            framebuffer,
            layout,
            row_bytes,
            is_18_bit,
            held: Vec::new(),
            pixel_bytes_sent: 0,
        }
    }

    fn write_pixels(&mut self, frame: &Frame) -> Result<()> {
        let (row_bytes, stride) = (self.row_bytes, self.layout.stride);
        let rows = frame.bytes.len() / row_bytes;
        let everything = self.held.is_empty();
        self.held.resize(frame.bytes.len(), 0);
        let span = |row: usize| row * row_bytes..(row + 1) * row_bytes;
        let mut row = 0;
        while row < rows {
            let is_changed = |row: &usize| everything || self.held[span(*row)] != frame.bytes[span(*row)];
            // Without padding between them, neighbouring rows go in one call.
            let count =
                (row..rows).take_while(is_changed).take(if stride == row_bytes { rows } else { 1 }).count();
            if count > 0 {
                let bytes = row * row_bytes..(row + count) * row_bytes;
                self.framebuffer.write(self.layout.origin + row * stride, &frame.bytes[bytes.clone()])?;
                self.pixel_bytes_sent += bytes.len() as u64;
                self.held[bytes.clone()].copy_from_slice(&frame.bytes[bytes]);
            }
            row += count.max(1);
        }
        Ok(())
    }
}

impl Controller for Wintek {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.write_pixels(frame)?;
        let settle = Duration::from_millis(SETTLE_MS);
        match &mut self.reset {
            Some(line) => pulse_reset(line.as_mut(), self.clock.as_ref(), Duration::from_millis(1), settle)?,
            None => self.clock.wait(settle),
        }
        let mut link = self.link.lock();
        link.run(&[Send(SOFTWARE_RESET, &[]), WaitMs(SETTLE_MS)])?;
        configure(&mut link, self.is_18_bit)
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        if self.healing.as_ref().is_some_and(JoinHandle::is_finished) {
            self.finish_healing()?;
        }
        self.write_pixels(frame)
    }

    fn heal(&mut self, frame: &Frame) -> Result<()> {
        self.finish_healing()?;
        if self.framebuffer.layout()? != self.layout {
            return Err(DeviceError("another program changed the framebuffer's mode".to_owned()));
        }
        self.held.clear();
        self.write_pixels(frame)?;
        let (link, is_18_bit) = (Arc::clone(&self.link), self.is_18_bit);
        let spawned = std::thread::Builder::new()
            .name("heal".to_owned())
            .spawn(move || configure(&mut link.lock(), is_18_bit));
        self.healing = Some(spawned.map_err(|error| DeviceError(format!("cannot start a thread: {error}")))?);
        Ok(())
    }

    fn finish_healing(&mut self) -> Result<()> {
        let outcome = self.healing.take().map_or(Ok(Ok(())), JoinHandle::join);
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn sleep(&mut self) -> Result<()> {
        self.finish_healing()?;
        self.link.lock().run(&[Send(DISPLAY_OFF, &[]), Send(SLEEP_IN, &[]), WaitMs(SETTLE_MS)])
    }

    fn take_bytes_sent(&mut self) -> u64 {
        let over_link = self.link.try_lock().map_or(0, |mut link| std::mem::take(&mut link.bytes_sent));
        over_link + std::mem::take(&mut self.pixel_bytes_sent)
    }
}

impl Drop for Wintek {
    fn drop(&mut self) {
        // The thread holds the lines, and the next driver needs them.
        drop(self.healing.take().map(JoinHandle::join));
    }
}
