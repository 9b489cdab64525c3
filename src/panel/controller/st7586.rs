//! The ST7586S. A frame is rows of bytes, each byte three pixels.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::Step::{Send, WaitMs};
use super::{Controller, Frame, Link, differences, pulse_reset};
use crate::panel::plan::{Window, WindowPlanner};
use crate::wire::bus::Bus;
use crate::wire::bus::parallel::Timing;
use crate::wire::port::{Clock, Lines, Result};

/// A 240 ns cycle with 100 ns in each state.
pub const TIMING: Timing = Timing {
    setup: Duration::from_nanos(40),
    pulse: Duration::from_nanos(120),
    rest: Duration::from_nanos(120),
};

/// The clock must stay high for 140 ns, so an even one is too fast above this.
pub const FASTEST_SERIAL_HZ: u32 = 3_570_000;

const SOFTWARE_RESET: u8 = 0x01;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const PARTIAL_MODE_OFF: u8 = 0x13;
const INVERSE_OFF: u8 = 0x20;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const COLUMN_WINDOW: u8 = 0x2A;
const ROW_WINDOW: u8 = 0x2B;
const WRITE_RAM: u8 = 0x2C;
const SCAN_DIRECTION: u8 = 0x36;
const START_LINE: u8 = 0x37;
const GRAY_MODE: u8 = 0x38;
const MONOCHROME_MODE: u8 = 0x39;
const RAM_INTERFACE: u8 = 0x3A;
const DUTY: u8 = 0xB0;
const FIRST_COM: u8 = 0xB1;
const OSCILLATOR_DIVIDER: u8 = 0xB3;
const LINE_INVERSION: u8 = 0xB5;
const READ_MODIFY_WRITE_OFF: u8 = 0xB9;
const VOP: u8 = 0xC0;
const BIAS: u8 = 0xC3;
const BOOSTER: u8 = 0xC4;
const VOP_OFFSET: u8 = 0xC7;
const ANALOG: u8 = 0xD0;
const OTP_AUTO_READ: u8 = 0xD7;
const OTP_ACCESS: u8 = 0xE0;
const OTP_LEAVE: u8 = 0xE1;
const OTP_LOAD: u8 = 0xE3;
const GRAY_FRAME_RATE: u8 = 0xF0;
const MONOCHROME_FRAME_RATE: u8 = 0xF1;

const RESET_RECOVERY_MS: u64 = 120;

/// How a module's glass is attached to the chip, and the values of its sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glass {
    /// Bytes in a row.
    pub columns: usize,
    /// Rows.
    pub rows: usize,
    /// The RAM column and row of the top left byte.
    pub origin: (usize, usize),
    /// The parameter of the scan direction command.
    pub scan_direction: u8,
    /// The Vop codes for a contrast of 0, 50 and 100. One byte each, so bit 8 (10 V more) is never set.
    pub vop: [u8; 3],
    /// The bias code.
    pub bias: u8,
    /// The booster's level while powering up, and after.
    pub booster: [u8; 2],
    /// The oscillator's divider code.
    pub divider: u8,
    /// Four grays, or else black and white.
    pub is_gray: bool,
    /// Frame rate codes for four temperature bands, cold to hot.
    pub frame_rates: [u8; 4],
}

/// The driver.
pub struct St7586 {
    link: Link,
    clock: Arc<dyn Clock>,
    reset: Option<Box<dyn Lines>>,
    glass: Glass,
    vop: u8,
    held: Vec<u8>,
    /// The window that the chip is known to have.
    window: Window,
    planner: WindowPlanner,
}

/// The first and last of `range`, moved by `origin`, as a window command's parameters.
fn bounds(range: &Range<usize>, origin: usize) -> [u8; 4] {
    [0, (origin + range.start) as u8, 0, (origin + range.end - 1) as u8]
}

impl St7586 {
    /// Sends nothing yet.
    pub fn new(
        bus: Box<dyn Bus>,
        clock: Arc<dyn Clock>,
        reset: Option<Box<dyn Lines>>,
        glass: Glass,
    ) -> Self {
        let held = vec![0; glass.columns * glass.rows];
        let (window, planner) = Default::default();
        Self { link: Link::new(bus), clock, reset, glass, vop: glass.vop[1], held, window, planner }
    }

    /// The module sheet's initialisation, with the RAM filled before the display comes on.
    fn initialise(&mut self, frame: &Frame, is_cold: bool) -> Result<()> {
        let glass = self.glass;
        self.link.run(&[
            Send(OTP_AUTO_READ, &[0x9F]),
            Send(OTP_ACCESS, &[0x00]),
            WaitMs(10),
            Send(OTP_LOAD, &[]),
            WaitMs(20),
            Send(OTP_LEAVE, &[]),
            Send(SLEEP_OUT, &[]),
        ])?;
        if is_cold {
            self.link.command(DISPLAY_OFF, &[])?;
        }
        self.window = Window { columns: 0..glass.columns, rows: 0..glass.rows };
        self.link.run(&[
            WaitMs(50),
            Send(VOP, &[self.vop, 0]),
            Send(BIAS, &[glass.bias]),
            // A lit panel keeps its final level, as the lower one could dim it.
            Send(BOOSTER, &[glass.booster[usize::from(!is_cold)]]),
            Send(ANALOG, &[0x1D]),
            Send(LINE_INVERSION, &[0x00]),
            Send(if glass.is_gray { GRAY_MODE } else { MONOCHROME_MODE }, &[]),
            Send(if glass.is_gray { GRAY_FRAME_RATE } else { MONOCHROME_FRAME_RATE }, &glass.frame_rates),
            Send(RAM_INTERFACE, &[0x02]),
            Send(SCAN_DIRECTION, &[glass.scan_direction]),
            Send(DUTY, &[(glass.rows - 1) as u8]),
            Send(INVERSE_OFF, &[]),
            Send(START_LINE, &[0x00]),
            Send(FIRST_COM, &[0x00]),
            Send(OSCILLATOR_DIVIDER, &[glass.divider]),
            Send(COLUMN_WINDOW, &bounds(&self.window.columns, glass.origin.0)),
            Send(ROW_WINDOW, &bounds(&self.window.rows, glass.origin.1)),
            Send(BOOSTER, &[glass.booster[1]]),
            Send(WRITE_RAM, &frame.bytes),
            Send(DISPLAY_ON, &[]),
        ])?;
        self.held.copy_from_slice(&frame.bytes);
        self.link.bus.flush()
    }
}

impl Controller for St7586 {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        let recovery = Duration::from_millis(RESET_RECOVERY_MS);
        self.clock.wait(recovery);
        match &mut self.reset {
            Some(line) => {
                pulse_reset(line.as_mut(), self.clock.as_ref(), Duration::from_millis(10), recovery)?
            }
            None => self.link.run(&[Send(SOFTWARE_RESET, &[]), WaitMs(RESET_RECOVERY_MS)])?,
        }
        self.initialise(frame, true)
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        let Glass { columns, rows, origin, .. } = self.glass;
        let mut changed = [0; 128];
        for (changed, (held, wanted)) in
            changed.iter_mut().zip(self.held.chunks(columns).zip(frame.bytes.chunks(columns)))
        {
            *changed = differences(held, wanted);
        }
        // Three commands and eight parameters, with a switch before and after each command.
        let overhead = self.link.bus.costs().in_bytes(11, 6);
        for window in self.planner.plan(&changed[..rows], overhead) {
            if window.columns != self.window.columns {
                self.link.command(COLUMN_WINDOW, &bounds(&window.columns, origin.0))?;
            }
            if window.rows != self.window.rows {
                self.link.command(ROW_WINDOW, &bounds(&window.rows, origin.1))?;
            }
            self.window = window.clone();
            self.link.command(WRITE_RAM, &[])?;
            for row in window.rows.clone() {
                self.link.data(&frame.bytes[row * columns..][window.columns.clone()])?;
            }
        }
        self.held.copy_from_slice(&frame.bytes);
        self.link.bus.flush()
    }

    fn heal(&mut self, frame: &Frame) -> Result<()> {
        // What only a reset or a stray command changes. The OTP load then restores any factory offset.
        self.link.run(&[
            Send(VOP, &[self.vop, 0]),
            Send(VOP_OFFSET, &[0x00]),
            Send(PARTIAL_MODE_OFF, &[]),
            Send(READ_MODIFY_WRITE_OFF, &[]),
        ])?;
        self.initialise(frame, false)
    }

    fn sleep(&mut self) -> Result<()> {
        // The wait lets the glass discharge, in case the supply goes next.
        self.link.run(&[Send(DISPLAY_OFF, &[]), Send(SLEEP_IN, &[]), WaitMs(120)])
    }

    fn set_contrast(&mut self, percent: u32, is_awake: bool) -> Result<()> {
        let [low, middle, high] = self.glass.vop.map(u32::from);
        self.vop = match percent.min(100) {
            percent @ 0..50 => low + (middle - low) * percent / 50,
            percent => middle + (high - middle) * (percent - 50) / 50,
        } as u8;
        if is_awake {
            self.link.command(VOP, &[self.vop, 0])?;
        }
        self.link.bus.flush()
    }

    fn take_bytes_sent(&mut self) -> u64 {
        std::mem::take(&mut self.link.bytes_sent)
    }
}
