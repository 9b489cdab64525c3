//! A panel whose kernel driver does all but the drawing. A frame is rows in the framebuffer's own format.

use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use crate::controller::{Controller, Frame, Healing, PixelMemory};

/// The driver.
pub struct KernelPanel {
    memory: PixelMemory,
    /// Each byte is XORed with this on its way.
    mask: u8,
    scratch: Vec<u8>,
}

impl KernelPanel {
    /// `mask` is 0xFF for a glass that needs its colours inverted, or else 0.
    pub fn new(memory: PixelMemory, mask: u8) -> Self {
        Self { memory, mask, scratch: Vec::new() }
    }

    fn write(&mut self, frame: &Frame, write: fn(&mut PixelMemory, &[u8]) -> Result<()>) -> Result<()> {
        self.scratch.clear();
        self.scratch.extend(frame.bytes.iter().map(|byte| byte ^ self.mask));
        write(&mut self.memory, &self.scratch)
    }
}

impl Controller for KernelPanel {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.write(frame, PixelMemory::restore)
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.write(frame, PixelMemory::write_changes)
    }

    fn heal(&mut self, _stage: usize, frame: &Frame) -> Result<Healing> {
        self.start(frame).map(|()| Healing::Done)
    }

    /// Many drivers cannot blank, and others undo it when the device is closed, so this draws black.
    fn sleep(&mut self) -> Result<()> {
        self.scratch.fill(self.mask);
        self.memory.write_changes(&self.scratch)
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        None
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.memory.take_bytes_sent()
    }
}
