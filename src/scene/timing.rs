//! What changes in a scene by itself: the surface, scrolling lines, and whatever runs out.

use std::time::Instant;

use lcdd_draw::canvas::Damage;

use super::Scene;
use super::cover::Cover;
use super::live_canvas::LiveCanvas;
use super::surface::{Polling, Reread};

impl Scene {
    /// While the panel is off, no line scrolls and the surface is not polled.
    pub fn set_power(&mut self, is_on: bool) {
        self.has_power = is_on;
        self.surface.set_polling(if is_on { Polling::On } else { Polling::Off });
    }

    /// When a line on a canvas next moves. One that cannot be seen rests, and catches up when it can.
    fn scrolls_at(&self, index: Option<usize>) -> Option<Instant> {
        match index.map(|index| &self.layers[index]) {
            _ if !self.has_power => None,
            None => self.base.scrolls_at(),
            Some(layer) if layer.spec.placement.is_visible => layer.live_canvas.scrolls_at(),
            Some(_) => None,
        }
    }

    /// Takes in what was written to the surface, and makes the changes that are due by `now`.
    pub fn advance(&mut self, now: Instant, reread: Reread) {
        let written = self.surface.synchronise(&mut self.base.canvas, reread);
        self.take_from_surface(&written);
        self.remove_layers(|spec| spec.expires.is_some_and(|expires| expires <= now));
        for index in self.indices() {
            if let Some(held_back) = self.live_canvas_at(index).expire(now) {
                self.note_all_drawn(index, &held_back);
            }
            if self.scrolls_at(index).is_none() {
                continue;
            }
            while let Some(patch) = self.live_canvas_at(index).next_step(now) {
                self.apply(index, &patch);
            }
        }
        if self.cover.as_mut().is_some_and(|cover| cover.advance(self.base.visible(), now)) {
            self.changed = Damage::whole(self.base.canvas.size);
        }
    }

    /// When `advance` next has work, given that the surface is not polled before `next_slot`.
    pub fn deadline(&self, next_slot: Instant) -> Option<Instant> {
        let expiries = self.layers.iter().filter_map(|layer| layer.spec.expires);
        self.live_canvases()
            .filter_map(LiveCanvas::thaws_at)
            .chain(self.indices().filter_map(|index| self.scrolls_at(index)))
            .chain(expiries)
            .chain(self.cover.as_ref().and_then(Cover::deadline))
            .chain(self.surface.deadline(next_slot))
            .min()
    }
}
