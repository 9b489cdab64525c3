//! Page addressing. A frame is pages of bytes, each byte eight pixels with the top one in bit 0.

use std::ops::Range;
use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use super::chips::{BASIC_SET, EXTENDED_SET, Kind};
use super::settings::Settings;
use crate::controller::{Controller, Frame, Framing, HEALING_STAGE, Healing, ResetLine, Wire};
use crate::glass::Glass;
use crate::plan::Line;

const COLUMN_LOW: u8 = 0x00;
const COLUMN_HIGH: u8 = 0x10;
const CONTRAST: u8 = 0x81;
const PAGE: u8 = 0xB0;
const PCD8544_PAGE: u8 = 0x40;
const PCD8544_COLUMN: u8 = 0x80;
const PCD8544_VOP: u8 = 0x80;

/// Enough for every chip: the datasheets ask for 3 to 10 µs low, and up to 100 ms for the supply.
const RESET_LOW: Duration = Duration::from_millis(10);
const RESET_RECOVERY: Duration = Duration::from_millis(100);
/// An SSD1315 needs this long between power and its reset.
const POWER_UP: Duration = Duration::from_millis(20);

/// Where the next byte goes, in the chip's RAM.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Pointer {
    page: usize,
    column: usize,
}

/// The driver.
pub struct PageChip {
    wire: Wire,
    reset: Option<ResetLine>,
    settings: Settings,
    glass: Glass,
    held: Vec<u8>,
    pointer: Option<Pointer>,
}

impl PageChip {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, reset: Option<ResetLine>, settings: Settings, glass: Glass) -> Self {
        let held = vec![0; glass.size.width * glass.size.height.div_ceil(8)];
        Self {
            wire: Wire::new(bus, Framing::ParametersAsCommands),
            reset,
            settings,
            glass,
            held,
            pointer: None,
        }
    }

    /// Sends those parts of an address that the chip does not have already.
    fn move_to(&mut self, to: Pointer) -> Result<()> {
        let commands = |Pointer { page, column }: Pointer| match self.settings.chip.kind {
            Kind::Pcd8544 => [Some(PCD8544_PAGE | page as u8), Some(PCD8544_COLUMN | column as u8), None],
            _ => [PAGE | page as u8, COLUMN_HIGH | (column >> 4) as u8, COLUMN_LOW | column as u8 & 15]
                .map(Some),
        };
        let wanted = commands(to);
        let known = self.pointer.map(commands).unwrap_or_default();
        // Clones differ on whether half a column address starts from the counter or from the last address.
        let keeps_column = known[1..] == wanted[1..];
        let is_needed = [known[0] != wanted[0], !keeps_column, !keeps_column];
        let mut needed = wanted
            .into_iter()
            .zip(is_needed)
            .filter_map(|(command, is_needed)| if is_needed { command } else { None });
        needed.try_for_each(|command| self.wire.command(command, &[]))
    }

    fn write_run(&mut self, page: usize, columns: Range<usize>, frame: &Frame) -> Result<()> {
        let [left, top] = self.glass.offset;
        let start = Pointer { page: top / 8 + page, column: left + columns.start };
        self.move_to(start)?;
        let first = page * self.glass.size.width;
        self.wire.data(&frame.bytes[first + columns.start..first + columns.end])?;
        // What follows the RAM's last column differs from chip to chip.
        let column = left + columns.end;
        self.pointer = (column < self.settings.chip.ram.width).then_some(Pointer { column, ..start });
        Ok(())
    }

    /// Writes the pages that lie in `pages` whole, as far as there are any.
    fn write_pages(&mut self, pages: Range<usize>, frame: &Frame) -> Result<()> {
        let width = self.glass.size.width;
        for page in pages.start..pages.end.min(self.held.len() / width) {
            self.write_run(page, 0..width, frame)?;
            self.held[page * width..][..width].copy_from_slice(&frame.bytes[page * width..][..width]);
        }
        Ok(())
    }

    fn write_contrast(&mut self) -> Result<()> {
        self.wire.send_all(self.settings.precharge().as_slice())?;
        let code = self.settings.contrast.code();
        match self.settings.chip.kind {
            Kind::Pcd8544 => self.wire.commands(&[EXTENDED_SET, PCD8544_VOP | code, BASIC_SET]),
            _ => self.wire.command(CONTRAST, &[code]),
        }
    }

    fn configure(&mut self) -> Result<()> {
        self.pointer = None;
        self.wire.run(self.settings.chip.registers)?;
        // The contrast comes first: with a high ratio, the volume of a reset chip is too much.
        self.write_contrast()?;
        self.wire.send_all(&self.settings.registers)
    }
}

impl Controller for PageChip {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        let chip = self.settings.chip;
        // A PCD8544 must have its reset within 30 ms of power.
        if chip.kind != Kind::Pcd8544 {
            self.wire.bus.pause(POWER_UP)?;
        }
        match &mut self.reset {
            Some(line) => line.pulse(RESET_LOW, RESET_RECOVERY)?,
            None => self.wire.bus.pause(RESET_RECOVERY)?,
        }
        self.wire.commands(chip.resynchronise)?;
        self.wire.run(chip.cold)?;
        self.configure()?;
        self.wire.run(chip.power_up)?;
        self.write_pages(0..usize::MAX, frame)?;
        self.wire.run(chip.on)?;
        self.wire.bus.flush()
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        let width = self.glass.size.width;
        let longest_gap = self.wire.cost_in_bytes(2, 0, 0);
        let mut held = std::mem::take(&mut self.held);
        for page in frame.unsent.bounds().rows {
            let Some(columns) = frame.unsent.columns_in_row(page) else { continue };
            let held = &mut held[page * width..][columns.clone()];
            let wanted = &frame.bytes[page * width..][columns.clone()];
            let line = Line { length: columns.len(), is_ring: false, longest_gap };
            for run in line.runs(|at| held[at] != wanted[at], None) {
                let start = columns.start + run.start;
                self.write_run(page, start..start + run.count, frame)?;
            }
            held.copy_from_slice(wanted);
        }
        self.held = held;
        self.wire.bus.flush()
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        let width = self.glass.size.width;
        let at_once = (self.wire.bus.costs().bytes_within(HEALING_STAGE) / width).max(1);
        let healing = match stage.checked_sub(1).map(|band| band * at_once) {
            None => {
                self.wire.commands(self.settings.chip.resynchronise)?;
                self.configure().map(|()| Healing::GOES_ON)?
            }
            Some(page) if page * width < self.held.len() => {
                self.write_pages(page..page + at_once, frame).map(|()| Healing::GOES_ON)?
            }
            Some(_) => self.wire.run(self.settings.chip.on).map(|()| Healing::Done)?,
        };
        self.wire.bus.flush().map(|()| healing)
    }

    fn sleep(&mut self) -> Result<()> {
        self.wire.run(self.settings.chip.sleep)?;
        self.wire.bus.flush()
    }

    fn choose_contrast(&mut self, percent: u32) {
        self.settings.contrast.choose(percent);
    }

    fn send_contrast(&mut self) -> Result<()> {
        self.write_contrast()?;
        self.wire.bus.flush()
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
