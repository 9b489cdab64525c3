//! A chip's RAM that is written through a rectangular window.

use std::ops::Range;

use lcdd_wire::port::Result;

use super::wire::Wire;
use super::{Frame, HEALING_STAGE};
use crate::plan::{FramePlanner, Raster, Window};

/// The commands that open a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Addressing {
    /// Sets the first and the last column.
    pub columns: u8,
    /// Sets the first and the last row.
    pub rows: u8,
    /// Starts the pixels, on a chip that needs it.
    pub write: Option<u8>,
    /// Whether the bounds have 16 bits. Such a chip goes to the window's start with `write`, so
    /// bounds that it has already are left out.
    pub is_wide: bool,
}

impl Addressing {
    /// That of the MIPI display command set.
    pub const MIPI: Self = Self { columns: 0x2A, rows: 0x2B, write: Some(0x2C), is_wide: true };
}

/// Where the glass lies in the RAM, and the window that the chip is known to have.
struct Pointer {
    addressing: Addressing,
    origin: [usize; 2],
    window: Window,
}

impl Pointer {
    fn set_bounds(&self, wire: &mut Wire, command: u8, range: &Range<usize>, origin: usize) -> Result<()> {
        let [first, last] = [range.start, range.end - 1].map(|at| ((origin + at) as u16).to_be_bytes());
        if self.addressing.is_wide {
            wire.command(command, &[first[0], first[1], last[0], last[1]])
        } else {
            wire.command(command, &[first[1], last[1]])
        }
    }

    fn open(&mut self, wire: &mut Wire, window: &Window) -> Result<()> {
        let Addressing { columns, rows, is_wide, .. } = self.addressing;
        if !is_wide || window.columns != self.window.columns {
            self.set_bounds(wire, columns, &window.columns, self.origin[0])?;
        }
        if !is_wide || window.rows != self.window.rows {
            self.set_bounds(wire, rows, &window.rows, self.origin[1])?;
        }
        self.window = window.clone();
        Ok(())
    }

    fn write(&mut self, wire: &mut Wire, raster: Raster, window: &Window, frame: &[u8]) -> Result<()> {
        self.open(wire, window)?;
        wire.commands(self.addressing.write.as_slice())?;
        raster.spans(window).try_for_each(|span| wire.data(&frame[span]))
    }
}

/// What such a RAM holds.
pub struct WindowedRam {
    raster: Raster,
    pointer: Pointer,
    held: Vec<u8>,
    planner: FramePlanner,
}

fn remember(held: &mut [u8], raster: Raster, window: &Window, frame: &[u8]) {
    for span in raster.spans(window) {
        held[span.clone()].copy_from_slice(&frame[span]);
    }
}

impl WindowedRam {
    /// `origin` is the RAM column and row of the frame's first unit.
    pub fn new(raster: Raster, origin: [usize; 2], addressing: Addressing) -> Self {
        Self {
            raster,
            pointer: Pointer { addressing, origin, window: Window::default() },
            held: vec![0; raster.columns * raster.rows * raster.unit],
            planner: FramePlanner::default(),
        }
    }

    /// Stops trusting that the chip has the window that it was last given.
    pub fn distrust(&mut self) {
        self.pointer.window = Window::default();
    }

    /// Sets the window to the whole glass.
    pub fn open_whole(&mut self, wire: &mut Wire) -> Result<()> {
        self.distrust();
        self.pointer.open(wire, &self.raster.whole())
    }

    fn write_rows(&mut self, wire: &mut Wire, rows: Range<usize>, frame: &[u8]) -> Result<()> {
        let window = Window { rows, ..self.raster.whole() };
        self.pointer.write(wire, self.raster, &window, frame)?;
        remember(&mut self.held, self.raster, &window, frame);
        Ok(())
    }

    /// Writes all of `frame`.
    pub fn write_all(&mut self, wire: &mut Wire, frame: &[u8]) -> Result<()> {
        self.write_rows(wire, 0..self.raster.rows, frame)
    }

    /// Writes one of the bands that each fit a stage of healing. False if there is no such band.
    pub fn write_band(&mut self, wire: &mut Wire, band: usize, frame: &[u8]) -> Result<bool> {
        let Raster { columns, rows, unit } = self.raster;
        let height = (wire.bus.costs().bytes_within(HEALING_STAGE) / (columns * unit)).max(1);
        let top = band * height;
        if top >= rows {
            return Ok(false);
        }
        self.write_rows(wire, top..rows.min(top + height), frame)?;
        wire.bus.flush().map(|()| true)
    }

    /// Writes what differs in `frame`, in the cheapest windows.
    pub fn write_changes(&mut self, wire: &mut Wire, frame: &Frame) -> Result<()> {
        let Addressing { write, is_wide, .. } = self.pointer.addressing;
        let overhead = wire.cost_in_bytes(2 + u32::from(write.is_some()), 2, if is_wide { 8 } else { 4 });
        for window in self.planner.plan(self.raster, &self.held, &frame.bytes, &frame.unsent, overhead) {
            self.pointer.write(wire, self.raster, window, &frame.bytes)?;
            remember(&mut self.held, self.raster, window, &frame.bytes);
        }
        wire.bus.flush()
    }
}
