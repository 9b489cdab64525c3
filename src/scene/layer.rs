//! A canvas that floats above the base, and the shared buffers through which it can be animated.

use std::collections::BTreeMap;
use std::io;
use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::time::Instant;

use lcdd_base::error::{Error, Result};
use lcdd_draw::canvas::{Blend, Canvas, Format, Rect, Region, Size};

use super::buffer::Buffer;
use super::live_canvas::LiveCanvas;

/// The daemon's own layers, from the bottom up. Those of clients lie between the pages and the urgent pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// An ordinary page.
    Page,
    /// The sign that a key holds it.
    PageMark,
    /// A screen or a menu of LCDproc.
    Lcdproc,
    /// An urgent page.
    UrgentPage,
    /// The sign that a key holds that.
    UrgentPageMark,
    /// A message.
    Message,
    /// A question or a progress bar.
    Dialog,
}

/// Where a layer floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// Its left edge.
    pub x: i32,
    /// Its top edge.
    pub y: i32,
    /// Among the layers of clients, higher is nearer. Among equals, the newer is nearer.
    pub z: i32,
    /// Whether it shows.
    pub is_visible: bool,
}

/// What a client has asked of its layer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClientLayer {
    /// Unique on its display.
    pub name: String,
    /// The client's name on the bus.
    pub maker: String,
    /// Whether it goes when that client does.
    pub is_owned: bool,
    /// Whether it takes keys and touches.
    pub takes_input: bool,
}

/// Whose a layer is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// The daemon's. Clients cannot reach it.
    Daemon(Level),
    /// A client's.
    Client(ClientLayer),
}

/// What a new layer is to be.
#[derive(Clone, Debug)]
pub struct LayerSpec {
    /// Whose it is.
    pub role: Role,
    /// Its size.
    pub size: Size,
    /// Where it floats.
    pub placement: Placement,
    /// When it goes by itself.
    pub expires: Option<Instant>,
    /// The format of its shared buffer.
    pub buffer_format: Format,
}

impl LayerSpec {
    /// A visible layer at the top left, which stays until it is removed.
    pub fn new(role: Role, size: Size) -> Self {
        let placement = Placement { x: 0, y: 0, z: 0, is_visible: true };
        Self { role, size, placement, expires: None, buffer_format: Format::Argb8888 }
    }

    /// Its name, if it is a client's.
    pub fn name(&self) -> Option<&str> {
        match &self.role {
            Role::Client(layer) => Some(&layer.name),
            Role::Daemon(_) => None,
        }
    }
}

/// A layer.
pub struct Layer {
    /// What it is.
    pub spec: LayerSpec,
    /// What is drawn on it.
    pub live_canvas: LiveCanvas,
    /// By the clients that have opened them.
    buffers: BTreeMap<String, Buffer>,
}

fn buffer_failed(error: io::Error) -> Error {
    Error::LimitExceeded(format!("the layer's buffer is not available: {error}"))
}

impl Layer {
    /// A transparent layer.
    pub fn new(spec: LayerSpec, format: Format) -> Self {
        Self {
            live_canvas: LiveCanvas::new(Canvas::filled(spec.size, format, 0)),
            spec,
            buffers: BTreeMap::new(),
        }
    }

    /// Where it lies on the display.
    pub fn rect(&self) -> Rect {
        Rect::at(self.spec.placement.x.into(), self.spec.placement.y.into(), self.spec.size)
    }

    /// The size of one of its buffers.
    pub(super) fn buffer_bytes(&self) -> usize {
        self.spec.size.area() * self.spec.buffer_format.bytes()
    }

    /// The clients that have a buffer.
    pub(super) fn buffer_owners(&self) -> impl Iterator<Item = &str> {
        self.buffers.keys().map(String::as_str)
    }

    /// The buffer of `client`. A new one starts as the layer's picture, on `paper` if it is opaque.
    pub(super) fn open_buffer(&mut self, client: &str, paper: u32) -> Result<OwnedFd> {
        if !self.buffers.contains_key(client) {
            let LayerSpec { size, buffer_format: format, .. } = self.spec;
            let ground = if format == format.with_transparency() { 0 } else { paper };
            let mut start = Canvas::filled(size, format, ground);
            start.blit(&self.live_canvas.canvas, (0, 0), Blend::Over);
            self.buffers.insert(client.to_owned(), Buffer::new(&start).map_err(buffer_failed)?);
        }
        self.buffers[client].share().map_err(buffer_failed)
    }

    /// Copies `regions` of the buffer of `client` to the canvas. A client that has none means the layer's only one.
    pub(super) fn copy_from_buffer(&mut self, client: &str, regions: &[Region]) -> Result<()> {
        let only = if self.buffers.len() == 1 { self.buffers.values().next() } else { None };
        let Some(buffer) = self.buffers.get(client).or(only) else {
            let message = "this connection has no buffer on this layer; call OpenBuffer first";
            return Err(Error::InvalidArgument(message.to_owned()));
        };
        buffer.copy_to(Arc::make_mut(&mut self.live_canvas.canvas), regions).map_err(buffer_failed)
    }

    /// Closes the buffer of a client that has left.
    pub fn close_buffer_of(&mut self, client: &str) {
        self.buffers.remove(client);
    }
}
