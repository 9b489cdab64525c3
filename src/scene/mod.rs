//! All that one display is to show: the base canvas, the layers, and where they have changed.

mod buffer;
mod cover;
mod drawing;
pub mod layer;
mod layers;
pub mod live_canvas;
mod sight;
mod stack;
pub mod surface;
mod timing;

use std::path::Path;
use std::sync::Arc;

use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage, Format, Rect, Region};
use lcdd_draw::{Paint, Painter};

pub use layer::Level;
pub use sight::Sight;
pub use stack::{Height, Placed};

use cover::Cover;
use layer::{Layer, Role};
use live_canvas::LiveCanvas;
use surface::Surface;

/// The name of a client's layer, or None for the base canvas.
pub type Target<'a> = Option<&'a str>;

/// What has come or gone.
pub enum LayerNews {
    /// The client's layer of this name has come.
    Added(String),
    /// It has gone.
    Removed(String),
    /// A message or a dialog has come or gone.
    Message,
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
    /// Takes up the surface called `name` in `folder`, or starts it as blank paper.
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

    /// All of the display.
    pub fn rect(&self) -> Rect {
        Rect::at(0, 0, self.base.canvas.size)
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
        let index = self.layers.iter().position(|layer| layer.spec.name() == Some(name));
        index.ok_or_else(|| Error::InvalidArgument(format!("the layer \"{}\" is gone", printable(name))))
    }

    fn index_of_level(&self, level: Level) -> Option<usize> {
        self.layers.iter().position(|layer| layer.spec.role == Role::Daemon(level))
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
        if index.is_none()
            && !region.is_empty()
            && let Some(cover) = &mut self.cover
        {
            cover.note_change();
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
}
