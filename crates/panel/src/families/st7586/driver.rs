//! The ST7586S. A frame is rows of bytes, each byte three pixels.

use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::bus::parallel::Timing;
use lcdd_wire::port::Result;

use crate::controller::Step::{Send, WaitMs};
use crate::controller::{
    Addressing, Contrast, Controller, Frame, Framing, Healing, ResetLine, WindowedRam, Wire,
};
use crate::glass::Glass;
use crate::plan::Raster;

/// A 240 ns cycle with 100 ns in each state.
pub const TIMING: Timing = Timing {
    setup: Duration::from_nanos(40),
    pulse: Duration::from_nanos(120),
    rest: Duration::from_nanos(120),
};

const SOFTWARE_RESET: u8 = 0x01;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const PARTIAL_MODE_OFF: u8 = 0x13;
const INVERSE_OFF: u8 = 0x20;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const SCROLL_AREA: u8 = 0x33;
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
const ANALOG: u8 = 0xD0;
const OTP_AUTO_READ: u8 = 0xD7;
const OTP_ACCESS: u8 = 0xE0;
const OTP_LEAVE: u8 = 0xE1;
const OTP_LOAD: u8 = 0xE3;
const GRAY_FRAME_RATE: u8 = 0xF0;
const MONOCHROME_FRAME_RATE: u8 = 0xF1;
const TEMPERATURE_RANGES: u8 = 0xF2;

const RESET_RECOVERY: Duration = Duration::from_millis(120);
const WAKING: Duration = Duration::from_millis(50);
/// No fixed rows above or below the 160 that scroll.
const WHOLE_SCROLL_AREA: [u8; 3] = [0, 160, 0];
/// The bounds between the frame rates, as °C + 40. That a reset gives -10, 0 and 10 °C is inferred.
const USUAL_TEMPERATURES: [u8; 3] = [30, 40, 50];

/// The values of a module's sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers {
    /// The parameter of the scan direction command.
    pub scan_direction: u8,
    /// The low byte of Vop. Bit 8, which is 10 V more, is never set.
    pub contrast: Contrast,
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
    wire: Wire,
    reset: Option<ResetLine>,
    registers: Registers,
    rows: usize,
    ram: WindowedRam,
    is_asleep: bool,
}

impl St7586 {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, reset: Option<ResetLine>, glass: Glass, registers: Registers) -> Self {
        let raster = Raster { columns: glass.size.width / 3, rows: glass.size.height, unit: 1 };
        Self {
            wire: Wire::new(bus, Framing::ParametersAsData),
            reset,
            registers,
            rows: raster.rows,
            ram: WindowedRam::new(raster, [glass.offset[0] / 3, glass.offset[1]], Addressing::MIPI),
            is_asleep: true,
        }
    }

    /// Loads the factory's trim. The sheets do that only while the glass is dark, and so does lcdd.
    fn load_trim(&mut self) -> Result<()> {
        self.wire.run(&[
            Send(OTP_AUTO_READ, &[0x9F]),
            Send(OTP_ACCESS, &[0x00]),
            WaitMs(10),
            Send(OTP_LOAD, &[]),
            WaitMs(20),
            Send(OTP_LEAVE, &[]),
        ])
    }

    /// The module sheet's table from Vop on, with the booster at `first_boost` until its end.
    fn configure(&mut self, first_boost: u8) -> Result<()> {
        let registers = self.registers;
        self.wire.run(&[
            Send(VOP, &[registers.contrast.code(), 0]),
            Send(BIAS, &[registers.bias]),
            Send(BOOSTER, &[first_boost]),
            Send(ANALOG, &[0x1D]),
            Send(LINE_INVERSION, &[0x00]),
            Send(if registers.is_gray { GRAY_MODE } else { MONOCHROME_MODE }, &[]),
            Send(
                if registers.is_gray { GRAY_FRAME_RATE } else { MONOCHROME_FRAME_RATE },
                &registers.frame_rates,
            ),
            Send(RAM_INTERFACE, &[0x02]),
            Send(SCAN_DIRECTION, &[registers.scan_direction]),
            Send(DUTY, &[(self.rows - 1) as u8]),
            Send(INVERSE_OFF, &[]),
            Send(START_LINE, &[0x00]),
            Send(FIRST_COM, &[0x00]),
            Send(OSCILLATOR_DIVIDER, &[registers.divider]),
        ])?;
        self.ram.open_whole(&mut self.wire)?;
        self.wire.command(BOOSTER, &[registers.booster[1]])
    }

    fn switch_on(&mut self) -> Result<()> {
        self.is_asleep = false;
        self.wire.command(DISPLAY_ON, &[])
    }
}

impl Controller for St7586 {
    /// The module sheet's initialisation, with the RAM filled before the display comes on.
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.wire.bus.pause(RESET_RECOVERY)?;
        match &mut self.reset {
            Some(line) => line.pulse(Duration::from_millis(10), RESET_RECOVERY)?,
            None => {
                self.wire.command(SOFTWARE_RESET, &[]).and_then(|()| self.wire.bus.pause(RESET_RECOVERY))?
            }
        }
        self.load_trim()?;
        self.wire.commands(&[SLEEP_OUT, DISPLAY_OFF])?;
        self.wire.bus.pause(WAKING)?;
        self.configure(self.registers.booster[0])?;
        self.ram.write_all(&mut self.wire, &frame.bytes)?;
        self.switch_on()?;
        self.wire.bus.flush()
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.ram.write_changes(&mut self.wire, frame)
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        let healing = match stage {
            0 => {
                if self.is_asleep {
                    self.load_trim()?;
                }
                // Vop comes first, as a reset leaves it far too high for the glass.
                self.wire.command(VOP, &[self.registers.contrast.code(), 0])?;
                self.wire.commands(&[OTP_LEAVE, SLEEP_OUT])?;
                Healing::After(WAKING)
            }
            1 => {
                // These change only by a stray command.
                self.wire.run(&[
                    Send(PARTIAL_MODE_OFF, &[]),
                    Send(READ_MODIFY_WRITE_OFF, &[]),
                    Send(SCROLL_AREA, &WHOLE_SCROLL_AREA),
                    Send(TEMPERATURE_RANGES, &USUAL_TEMPERATURES),
                ])?;
                // A lit panel keeps the booster's final level, as the lower one could dim it.
                self.configure(self.registers.booster[1])?;
                Healing::GOES_ON
            }
            _ if self.ram.write_band(&mut self.wire, stage - 2, &frame.bytes)? => Healing::GOES_ON,
            _ => self.switch_on().map(|()| Healing::Done)?,
        };
        self.wire.bus.flush().map(|()| healing)
    }

    fn sleep(&mut self) -> Result<()> {
        self.is_asleep = true;
        // The wait lets the glass discharge, in case the supply goes next.
        self.wire.run(&[Send(DISPLAY_OFF, &[]), Send(SLEEP_IN, &[]), WaitMs(120)])
    }

    fn choose_contrast(&mut self, percent: u32) {
        self.registers.contrast.choose(percent);
    }

    fn send_contrast(&mut self) -> Result<()> {
        self.wire.command(VOP, &[self.registers.contrast.code(), 0])?;
        self.wire.bus.flush()
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
