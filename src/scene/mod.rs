//! All that one display is to show: the base canvas, the layers, and where they have changed.

mod buffer;
mod cover;
pub mod layer;
pub mod live_canvas;
pub mod surface;

use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_base::text::printable;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage, Format, Patch, Rect, Region};
use lcdd_draw::font::cell::Dots;
use lcdd_draw::{Paint, Painter, Ticker};

use cover::Cover;
use layer::{Layer, LayerSpec, MESSAGE, Maker, PAGE, Placement};
use live_canvas::LiveCanvas;
use surface::{Polling, Reread, Surface};

/// A layer's name, or None for the base canvas.
pub type Target<'a> = Option<&'a str>;

/// A canvas and where its corner lies.
pub struct Placed {
    /// The canvas.
    pub canvas: Arc<Canvas>,
    /// Its left and top edges on the display.
    pub corner: (i64, i64),
    /// Higher is nearer.
    depth: i64,
}

/// What has become of a client's layer, by its name.
pub enum LayerNews {
    /// It has come.
    Added(String),
    /// It has gone.
    Removed(String),
}

/// The content of a display.
pub struct Scene {
    /// The file behind the base canvas.
    pub surface: Surface,
    base: LiveCanvas,
    /// In the order of their making.
    layers: Vec<Layer>,
    /// Where the display may look different since the last frame.
    changed: Damage,
    /// What nobody has been told yet.
    news: Vec<LayerNews>,
    /// There is one if the base canvas hides the pages.
    cover: Option<Cover>,
    /// Whether the panel is on.
    has_power: bool,
}

impl Scene {
    /// Takes up the surface called `name` in `folder`, or starts it as a blank `page`.
    pub fn open(folder: &Path, name: &str, painter: &Painter, format: Format) -> std::io::Result<Self> {
        let mut canvas = Arc::new(Canvas::filled(painter.size, format, painter.value(Paint::Paper)));
        let surface = Surface::open(folder, name, painter, &mut canvas)?;
        Ok(Self {
            surface,
            base: LiveCanvas::new(Arc::unwrap_or_clone(canvas)),
            layers: Vec::new(),
            changed: Damage::whole(painter.size),
            news: Vec::new(),
            cover: None,
            has_power: true,
        })
    }

    /// The format of the base canvas, and so of the surface.
    pub fn format(&self) -> Format {
        self.base.canvas.format
    }

    /// Bytes in a row of the base canvas.
    pub fn stride(&self) -> usize {
        self.base.canvas.stride()
    }

    /// The layers, oldest first.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The glyphs that clients have given.
    pub fn glyphs(&self) -> &Arc<GlyphTable> {
        self.surface.glyphs()
    }

    fn index(&self, name: &str) -> Result<usize> {
        let index = self.layers.iter().position(|layer| layer.spec.name == name);
        index.ok_or_else(|| Error::InvalidArgument(format!("the layer \"{}\" is gone", printable(name))))
    }

    /// The layer called `name`.
    pub fn layer(&mut self, name: &str) -> Result<&mut Layer> {
        self.index(name).map(|index| &mut self.layers[index])
    }

    /// The base canvas or a layer's.
    pub fn live_canvas(&mut self, target: Target<'_>) -> Result<&mut LiveCanvas> {
        let index = target.map(|name| self.index(name)).transpose()?;
        Ok(self.live_canvas_at(index))
    }

    fn live_canvas_at(&mut self, index: Option<usize>) -> &mut LiveCanvas {
        index.map_or(&mut self.base, |index| &mut self.layers[index].live_canvas)
    }

    fn live_canvases(&self) -> impl Iterator<Item = &LiveCanvas> {
        std::iter::once(&self.base).chain(self.layers.iter().map(|layer| &layer.live_canvas))
    }

    fn indices(&self) -> impl Iterator<Item = Option<usize>> + use<> {
        std::iter::once(None).chain((0..self.layers.len()).map(Some))
    }

    /// Notes that `region` of a canvas looks different.
    fn mark(&mut self, index: Option<usize>, region: &Region) {
        let on_display = match index.map(|index| &self.layers[index]) {
            Some(layer) if !layer.spec.placement.is_visible => return,
            Some(layer) => region.moved(layer.rect().x, layer.rect().y).clip(self.base.canvas.size),
            None => region.clone(),
        };
        if index.is_none() && !region.is_empty() {
            self.cover.iter_mut().for_each(Cover::note_change);
        }
        self.changed.add(on_display);
    }

    fn mark_whole(&mut self, index: Option<usize>) {
        let size = self.live_canvas_at(index).canvas.size;
        self.mark(index, &Region::whole(size));
    }

    /// Notes that `region` of a canvas has new content, which shows unless the canvas is frozen.
    fn note_drawn(&mut self, index: Option<usize>, region: &Region) {
        if !self.live_canvas_at(index).hold_back(region) {
            self.mark(index, region);
        }
    }

    fn note_all_drawn(&mut self, index: Option<usize>, damage: &Damage) {
        for region in damage.regions() {
            self.note_drawn(index, region);
        }
    }

    /// Notes what a program has changed on the base canvas through the surface.
    fn take_from_surface(&mut self, written: &Damage) {
        self.base.stop_scrolling(&written.bounds().rows);
        self.note_all_drawn(None, written);
    }

    /// Returns the part of the canvas that `patch` covers.
    fn apply(&mut self, index: Option<usize>, patch: &Patch) -> Region {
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

    /// Adds a transparent layer. Only those of clients count towards the limits.
    pub fn add_layer(&mut self, spec: LayerSpec) -> Result<()> {
        if self.index(&spec.name).is_ok() {
            return Err(Error::InvalidArgument(format!(
                "a layer called \"{}\" exists; remove it, or choose another name",
                spec.name
            )));
        }
        if let Some(client) = spec.maker.client() {
            limits::LAYER_SIDE.check(spec.size.width.max(spec.size.height))?;
            let all = || {
                self.layers
                    .iter()
                    .map(|layer| &layer.spec)
                    .chain([&spec])
                    .filter(|spec| spec.maker != Maker::Daemon)
            };
            limits::LAYERS_PER_CLIENT
                .check(all().filter(|spec| spec.maker.client() == Some(client)).count())?;
            limits::LAYERS.check(all().count())?;
            limits::LAYER_BYTES.check(all().map(|spec| 4 * spec.size.area()).sum::<usize>())?;
            self.news.push(LayerNews::Added(spec.name.clone()));
        }
        self.layers.push(Layer::new(spec, self.base.canvas.format.with_transparency()));
        Ok(())
    }

    /// The buffer that `client` has on the layer called `name`. A new one that is opaque starts on `paper`.
    pub fn open_buffer(&mut self, name: &str, client: &str, paper: u32) -> Result<OwnedFd> {
        let index = self.index(name)?;
        let wanted = &self.layers[index];
        if wanted.buffer_owners().all(|owner| owner != client) {
            let mut sizes = vec![wanted.buffer_bytes()];
            for layer in &self.layers {
                sizes.extend(layer.buffer_owners().map(|_| layer.buffer_bytes()));
            }
            limits::BUFFERS.check(sizes.len())?;
            limits::BUFFER_BYTES.check(sizes.iter().sum::<usize>())?;
        }
        self.layers[index].open_buffer(client, paper)
    }

    /// Moves, raises, hides or shows a layer.
    pub fn place_layer(&mut self, name: &str, placement: Placement) -> Result<()> {
        let index = self.index(name)?;
        self.mark_whole(Some(index));
        self.layers[index].spec.placement = placement;
        self.mark_whole(Some(index));
        Ok(())
    }

    /// Removes the layers that are `unwanted`.
    pub fn remove_layers(&mut self, unwanted: impl Fn(&LayerSpec) -> bool) {
        while let Some(index) = self.layers.iter().position(|layer| unwanted(&layer.spec)) {
            self.mark_whole(Some(index));
            let spec = self.layers.remove(index).spec;
            self.news.extend((spec.maker != Maker::Daemon).then_some(LayerNews::Removed(spec.name)));
        }
    }

    /// The clients' layers that have come or gone since the last call, in order.
    pub fn take_news(&mut self) -> Vec<LayerNews> {
        std::mem::take(&mut self.news)
    }

    /// Lets go of all that a client held. True if the display has something to do about it.
    pub fn forget(&mut self, client: &str) -> bool {
        self.remove_layers(|spec| matches!(&spec.maker, Maker::Owner(owner) if owner == client));
        self.layers.iter_mut().for_each(|layer| layer.close_buffer_of(client));
        let freezes = self.indices().filter(|&index| self.live_canvas_at(index).forget(client)).count();
        freezes > 0 || !self.changed.is_empty()
    }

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

    /// From now on, the base canvas hides an ordinary page unless it is as `blank`. With None it never does.
    pub fn let_canvas_cover_pages(&mut self, blank: Option<&Painter>) {
        let new = |blank: &Painter| Cover::new(self.base.visible(), blank.value(Paint::Paper));
        self.cover = blank.map(|blank| self.cover.take().unwrap_or_else(|| new(blank)));
        self.mark_whole(None);
    }

    /// Whether the base canvas hides the ordinary pages.
    pub fn is_covering_pages(&self) -> bool {
        self.cover.as_ref().is_some_and(Cover::is_covering)
    }

    /// Whether a page is drawn on a layer.
    pub fn has_page(&self) -> bool {
        self.layers.iter().any(|layer| layer.spec.holds_page())
    }

    fn is_in_sight(&self, layer: &LayerSpec) -> bool {
        layer.placement.is_visible && !(layer.name == PAGE && self.is_covering_pages())
    }

    /// Returns what has changed since the last call, and lists what is to show, bottom first.
    pub fn take_changes(&mut self, stack: &mut Vec<Placed>) -> Damage {
        stack.push(Placed { canvas: Arc::clone(self.base.visible()), corner: (0, 0), depth: i64::MIN });
        for (age, layer) in self.layers.iter().enumerate().filter(|(_, layer)| self.is_in_sight(&layer.spec))
        {
            let Rect { x, y, .. } = layer.rect();
            let canvas = Arc::clone(layer.live_canvas.visible());
            stack.push(Placed { canvas, corner: (x, y), depth: layer.spec.depth() << 16 | age as i64 });
        }
        stack.sort_unstable_by_key(|placed| placed.depth);
        std::mem::take(&mut self.changed)
    }

    /// Shows `patch` above everything for `duration`, in place of any earlier message.
    pub fn notify(&mut self, patch: Option<&Patch>, duration: Duration) -> Result<()> {
        self.remove_layers(|spec| spec.name == MESSAGE);
        let Some(patch) = patch else { return Ok(()) };
        let spec = LayerSpec::internal(MESSAGE, self.base.canvas.size, i32::MAX);
        self.add_layer(LayerSpec { expires: Instant::now().checked_add(duration), ..spec })?;
        self.draw(Some(MESSAGE), patch)
    }
}
