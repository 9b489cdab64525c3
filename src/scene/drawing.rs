//! Drawing on the canvases of a scene, and freezing them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::Result;
use lcdd_base::limits;
use lcdd_draw::Ticker;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Damage, Patch, Rect, Region};
use lcdd_draw::font::cell::Dots;

use super::live_canvas::LiveCanvas;
use super::surface::Reread;
use super::{Scene, Target};

impl Scene {
    /// Notes what a program has changed on the base canvas through the surface.
    pub(super) fn take_from_surface(&mut self, written: &Damage) {
        self.base.stop_scrolling(&written.bounds().rows);
        self.note_all_drawn(None, written);
    }

    /// Returns the part of the canvas that `patch` covers.
    pub(super) fn apply(&mut self, index: Option<usize>, patch: &Patch) -> Region {
        let region = patch.rect().clip(self.live_canvas_at(index).canvas.size);
        if index.is_none() {
            let written = self.surface.draw(&mut self.base.canvas, patch);
            self.take_from_surface(&written);
        } else {
            Arc::make_mut(&mut self.live_canvas_at(index).canvas).apply(patch);
        }
        self.note_drawn(index, &region);
        region
    }

    /// Draws a patch. A line that scrolled through its rows stops.
    pub fn draw(&mut self, target: Target<'_>, patch: &Patch) -> Result<()> {
        let index = target.map(|name| self.index(name)).transpose()?;
        let region = self.apply(index, patch);
        self.live_canvas_at(index).stop_scrolling(&region.rows);
        Ok(())
    }

    /// Shows `rectangles` of the buffer that `client` has on the layer called `name`, as if it had drawn them.
    pub fn present(&mut self, name: &str, client: &str, rectangles: &[Rect]) -> Result<()> {
        let index = self.index(name)?;
        let layer = &mut self.layers[index];
        let regions: Vec<Region> = rectangles.iter().map(|rect| rect.clip(layer.spec.size)).collect();
        layer.copy_from_buffer(client, &regions)?;
        layer.live_canvas.note_drawing_by(client);
        for region in &regions {
            self.layers[index].live_canvas.stop_scrolling(&region.rows);
            self.note_drawn(Some(index), region);
        }
        Ok(())
    }

    /// Draws a patch in which the value `n`, from 1 up, stands for a cell that shows `icons[n - 1]`.
    pub fn draw_icon(&mut self, target: Target<'_>, mut patch: Patch, icons: &[Dots]) -> Result<()> {
        self.live_canvas(target)?;
        if icons.is_empty() {
            return self.draw(target, &patch);
        }
        let mut glyphs = GlyphTable::clone(self.glyphs());
        glyphs.forget_icons(
            self.live_canvases()
                .flat_map(|live_canvas| live_canvas.canvas.values().chain(live_canvas.visible().values())),
        );
        let characters: Vec<char> = icons.iter().map(|&dots| glyphs.icon(dots)).collect();
        for cell in patch.canvas.bytes.as_chunks_mut::<4>().0 {
            if let Some(&character) = characters.get((u32::from_le_bytes(*cell) as usize).wrapping_sub(1)) {
                *cell = u32::from(character).to_le_bytes();
            }
        }
        self.set_glyphs(glyphs);
        self.draw(target, &patch)
    }

    /// Starts a line scrolling. One that already scrolls there goes on undisturbed.
    pub fn scroll(&mut self, target: Target<'_>, ticker: Ticker) -> Result<()> {
        let live_canvas = self.live_canvas(target)?;
        if live_canvas.is_scrolling(&ticker) {
            return Ok(());
        }
        let replaced = live_canvas.scrolling_lines(None) - live_canvas.scrolling_lines(Some(ticker.strip.y));
        limits::SCROLLING_LINES.check(
            self.live_canvases().map(|live_canvas| live_canvas.scrolling_lines(None)).sum::<usize>()
                - replaced
                + 1,
        )?;
        self.draw(target, &ticker.strip)?;
        self.live_canvas(target).map(|live_canvas| live_canvas.scroll(ticker))
    }

    fn set_glyphs(&mut self, glyphs: GlyphTable) {
        if glyphs != **self.glyphs() {
            self.surface.set_glyphs(&self.base.canvas, Arc::new(glyphs));
            self.mark_whole(None);
        }
    }

    /// Gives `character` a bitmap, or takes it away.
    pub fn define_glyph(&mut self, character: char, dots: Option<Dots>) -> Result<()> {
        let mut glyphs = GlyphTable::clone(self.glyphs());
        glyphs.define(character, dots).map(|()| self.set_glyphs(glyphs))
    }

    /// Keeps a canvas on the panel as it is now, for at most `longest`.
    pub fn freeze(&mut self, target: Target<'_>, client: &str, longest: Duration) -> Result<()> {
        if target.is_none() {
            self.advance(Instant::now(), Reread::Now);
        }
        self.live_canvas(target).map(|live_canvas| live_canvas.freeze(client, longest))
    }

    /// Ends the freeze that `client` holds on a canvas.
    pub fn thaw(&mut self, target: Target<'_>, client: &str) -> Result<()> {
        let index = target.map(|name| self.index(name)).transpose()?;
        if let Some(held_back) = self.live_canvas_at(index).thaw(client) {
            self.note_all_drawn(index, &held_back);
        }
        Ok(())
    }

    /// When the oldest freeze that is still in force began.
    pub fn frozen_since(&self) -> Option<Instant> {
        self.live_canvases().filter_map(LiveCanvas::frozen_since).min()
    }
}
