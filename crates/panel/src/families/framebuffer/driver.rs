//! A panel whose kernel driver does all but the drawing. A frame is rows in the framebuffer's own format.

use lcdd_draw::canvas::Damage;
use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use crate::controller::{Controller, Frame, Healing, PixelMemory};

/// The driver.
pub struct KernelPanel {
    memory: PixelMemory,
    /// Each byte is XORed with this on its way.
    mask: u8,
    /// The frame after that.
    masked: Vec<u8>,
}

impl KernelPanel {
    /// `mask` is 0xFF for a glass that needs its colours inverted, or else 0.
    pub fn new(memory: PixelMemory, mask: u8) -> Self {
        Self { memory, mask, masked: Vec::new() }
    }

    fn apply_mask(&mut self, frame: &Frame, damage: &Damage) {
        let row_bytes = self.memory.row_bytes();
        for span in damage.regions().iter().flat_map(|region| region.spans(row_bytes)) {
            for (masked, byte) in self.masked[span.clone()].iter_mut().zip(&frame.bytes[span]) {
                *masked = byte ^ self.mask;
            }
        }
    }
}

impl Controller for KernelPanel {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.masked.resize(frame.bytes.len(), 0);
        self.apply_mask(frame, &self.memory.all_of(&frame.bytes));
        self.memory.restore(&self.masked)
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.apply_mask(frame, &frame.unsent);
        self.memory.write_changes(&self.masked, &frame.unsent)
    }

    fn heal(&mut self, _stage: usize, frame: &Frame) -> Result<Healing> {
        self.start(frame).map(|()| Healing::Done)
    }

    /// Many drivers cannot blank, and others undo it when the device is closed, so this draws black.
    fn sleep(&mut self) -> Result<()> {
        self.masked.fill(self.mask);
        self.memory.write_changes(&self.masked, &self.memory.all_of(&self.masked))
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        None
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.memory.take_bytes_sent()
    }
}
