//! A frame is rows of bytes, each byte two pixels.

use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use super::chips::Chip;
use crate::controller::Step::{Send, WaitMs};
use crate::controller::{Addressing, Contrast, Controller, Frame, Healing, ResetLine, WindowedRam, Wire};
use crate::glass::Glass;
use crate::plan::Raster;

const COLUMNS: u8 = 0x15;
const ROWS: u8 = 0x75;
const DISPLAY_OFF: u8 = 0xAE;
const DISPLAY_ON: u8 = 0xAF;

/// The datasheets' wait from power to the first command.
const POWER_UP: Duration = Duration::from_millis(300);

/// The driver.
pub struct GrayOled {
    wire: Wire,
    reset: Option<ResetLine>,
    chip: &'static Chip,
    contrast: Contrast,
    last_row: u8,
    ram: WindowedRam,
}

impl GrayOled {
    /// Sends nothing yet.
    pub fn new(
        bus: Box<dyn Bus>,
        reset: Option<ResetLine>,
        chip: &'static Chip,
        glass: Glass,
        contrast: Contrast,
    ) -> Self {
        let Glass { size, offset: [left, top], .. } = glass;
        let raster = Raster {
            columns: size.width / chip.column_pixels,
            rows: size.height,
            unit: chip.column_pixels / 2,
        };
        let addressing = Addressing { columns: COLUMNS, rows: ROWS, write: chip.write, is_wide: false };
        Self {
            wire: Wire::new(bus, chip.framing),
            reset,
            chip,
            contrast,
            // The chips scan no fewer than 16 rows.
            last_row: ((top + size.height).max(16) - 1) as u8,
            ram: WindowedRam::new(raster, [left / chip.column_pixels, top], addressing),
        }
    }

    fn configure(&mut self) -> Result<()> {
        self.wire.run(self.chip.registers)?;
        self.wire.command(self.chip.last_row, &[self.last_row])?;
        self.send_contrast()
    }

    fn switch_on(&mut self) -> Result<()> {
        self.wire.command(DISPLAY_ON, &[])?;
        self.wire.bus.flush()
    }
}

impl Controller for GrayOled {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        match &mut self.reset {
            Some(line) => line.pulse(Duration::from_millis(10), POWER_UP)?,
            None => self.wire.bus.pause(POWER_UP)?,
        }
        self.wire.run(self.chip.resynchronise)?;
        self.wire.command(DISPLAY_OFF, &[])?;
        self.configure()?;
        self.ram.write_all(&mut self.wire, &frame.bytes)?;
        self.switch_on()
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.ram.write_changes(&mut self.wire, frame)
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        match stage {
            0 => {
                self.wire.run(self.chip.resynchronise)?;
                self.configure().map(|()| Healing::GOES_ON)
            }
            _ if self.ram.write_band(&mut self.wire, stage - 1, &frame.bytes)? => Ok(Healing::GOES_ON),
            _ => self.switch_on().map(|()| Healing::Done),
        }
    }

    fn sleep(&mut self) -> Result<()> {
        // The glass must be dark for 100 ms before the supply goes.
        self.wire.run(&[Send(DISPLAY_OFF, &[]), WaitMs(100)])
    }

    fn choose_contrast(&mut self, percent: u32) {
        self.contrast.choose(percent);
    }

    fn send_contrast(&mut self) -> Result<()> {
        self.wire.command(self.chip.contrast, &[self.contrast.code()])?;
        self.wire.bus.flush()
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
