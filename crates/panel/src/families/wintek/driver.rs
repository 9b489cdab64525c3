//! The WM-F3224V4's unnamed controller: registers over a serial link, pixels through a framebuffer.
//! A frame is rows of pixels in the framebuffer's own format, without padding.

use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use crate::controller::Step::{self, Send, WaitMs};
use crate::controller::{Controller, Frame, Framing, Healing, PixelMemory, ResetLine, Wire};

const SOFTWARE_RESET: u8 = 0x01;
const BOOSTER_ON: u8 = 0x03;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const INVERSION_OFF: u8 = 0x20;
const INVERSION_ON: u8 = 0x21;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const MEMORY_ACCESS: u8 = 0x36;
const IDLE_MODE_OFF: u8 = 0x38;
const PIXEL_FORMAT: u8 = 0x3A;

/// The sheet gives no waits. This is what comparable controllers need after a reset or a wake-up.
const SETTLE_MS: u64 = 120;
const BOOSTER_MS: u64 = 20;
/// The sheet's time for loading the factory's values.
const RELOAD_MS: u64 = 5;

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

/// The choices among the registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes {
    /// Whether the panel takes 18 bits a pixel, or 16.
    pub is_18_bit: bool,
    /// Whether it inverts them.
    pub is_inverted: bool,
}

/// The driver.
pub struct Wintek {
    wire: Wire,
    reset: Option<ResetLine>,
    memory: PixelMemory,
    modes: Modes,
    is_asleep: bool,
}

impl Wintek {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, reset: Option<ResetLine>, memory: PixelMemory, modes: Modes) -> Self {
        Self { wire: Wire::new(bus, Framing::ParametersAsData), reset, memory, modes, is_asleep: true }
    }

    /// The sheet's table from its fourth row on.
    fn configure(&mut self) -> Result<()> {
        self.wire.run(&[
            Send(if self.modes.is_inverted { INVERSION_ON } else { INVERSION_OFF }, &[]),
            Send(MEMORY_ACCESS, &[0x00]),
            Send(IDLE_MODE_OFF, &[]),
            Send(PIXEL_FORMAT, &[if self.modes.is_18_bit { 0x60 } else { 0x50 }]),
        ])?;
        self.wire.run(PANEL_REGISTERS)
    }

    fn switch_on(&mut self) -> Result<()> {
        self.configure()?;
        self.is_asleep = false;
        self.wire.command(DISPLAY_ON, &[])
    }
}

impl Controller for Wintek {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.memory.restore(&frame.bytes)?;
        let settle = Duration::from_millis(SETTLE_MS);
        match &mut self.reset {
            Some(line) => line.pulse(Duration::from_millis(1), settle)?,
            None => self.wire.bus.pause(settle)?,
        }
        self.wire.run(&[
            Send(SOFTWARE_RESET, &[]),
            WaitMs(SETTLE_MS),
            Send(SLEEP_OUT, &[]),
            WaitMs(SETTLE_MS),
            Send(BOOSTER_ON, &[]),
            WaitMs(BOOSTER_MS),
        ])?;
        self.switch_on()?;
        self.wire.bus.flush()
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.memory.write_changes(&frame.bytes, &frame.unsent)
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        let healing = match stage {
            0 => {
                self.memory.restore(&frame.bytes)?;
                // Only this wakes a panel that has lost power. Comparable chips ignore it when awake but
                // for reloading the factory's values, so ours go back at once, well within a video frame.
                self.wire.command(SLEEP_OUT, &[])?;
                if !self.is_asleep {
                    self.wire.run(&[WaitMs(RELOAD_MS)])?;
                    self.configure()?;
                }
                Healing::After(Duration::from_millis(SETTLE_MS))
            }
            1 => self
                .wire
                .command(BOOSTER_ON, &[])
                .map(|()| Healing::After(Duration::from_millis(BOOSTER_MS)))?,
            _ => self.switch_on().map(|()| Healing::Done)?,
        };
        self.wire.bus.flush().map(|()| healing)
    }

    fn sleep(&mut self) -> Result<()> {
        self.is_asleep = true;
        self.wire.run(&[Send(DISPLAY_OFF, &[]), Send(SLEEP_IN, &[]), WaitMs(SETTLE_MS)])
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent() + self.memory.take_bytes_sent()
    }
}
