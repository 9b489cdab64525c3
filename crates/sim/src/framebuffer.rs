//! A panel that the kernel drives: it shows its framebuffer, and has no pins or settings.

use lcdd_wire::port::{Channel, FramebufferLayout};

use crate::module::{Appearance, Module};
use crate::observer::Observer;
use crate::pins::Pins;
use crate::view::{Area, widen};

pub(super) struct Screen(pub FramebufferLayout);

fn level(stored: u64, Channel { offset, length }: Channel) -> u32 {
    if length == 0 || offset.saturating_add(length) > 32 {
        return 0;
    }
    widen((stored >> offset & ((1 << length) - 1)) as u32, length)
}

impl Module for Screen {
    fn pulled_high(&self) -> u32 {
        0
    }

    fn sense(&mut self, _pins: &Pins, _observer: &mut Observer) {}

    fn stray_strobe(&mut self, _pins: &Pins, _observer: &mut Observer) {}

    fn take(&mut self, _is_data: bool, _byte: u8, _now: u64, _observer: &mut Observer) {}

    fn glass(&self, video: &[u8]) -> Appearance {
        let FramebufferLayout { width, height, bytes_per_pixel, stride, origin, channels } = self.0;
        Appearance::Colors(Area { width, height, x: 0, y: 0 }.pixels(|x, y| {
            let at = origin + y * stride + x * bytes_per_pixel;
            let bytes = video.get(at..at + bytes_per_pixel).unwrap_or_default();
            let stored = bytes.iter().rev().fold(0, |all, &byte| all << 8 | u64::from(byte));
            channels.iter().fold(0, |rgb, &channel| rgb << 8 | level(stored, channel))
        }))
    }

    fn settings(&self) -> String {
        String::new()
    }
}
