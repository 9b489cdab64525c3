//! The order in which the canvases of a scene lie on each other.

use std::sync::Arc;

use lcdd_draw::canvas::{Canvas, Damage, Rect};
use lcdd_draw::{Paint, Painter};

use super::Scene;
use super::cover::Cover;
use super::layer::{Layer, Level, Role};

/// A client's layer covers LCDproc's screens, unless it asks for a `z` below this.
const LCDPROC_Z: i32 = -1;

/// From the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Base,
    Beneath(Level),
    /// The layers of clients and that of LCDproc, by their `z`.
    Shared(i32),
    Above(Level),
}

/// A place in the stack. The greater is nearer to the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Height {
    tier: Tier,
    /// Its position in the order of making, as the newer is nearer among equals.
    order: usize,
}

fn tier_of(level: Level) -> Tier {
    match level {
        Level::Page | Level::PageMark => Tier::Beneath(level),
        Level::Lcdproc => Tier::Shared(LCDPROC_Z),
        Level::UrgentPage | Level::UrgentPageMark | Level::Message | Level::Dialog => Tier::Above(level),
    }
}

/// A canvas and where its corner lies.
pub struct Placed {
    /// The canvas.
    pub canvas: Arc<Canvas>,
    /// Its left and top edges on the display.
    pub corner: (i64, i64),
    height: Height,
}

impl Scene {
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
        self.is_showing(Level::Page) || self.is_showing(Level::UrgentPage)
    }

    /// Where the daemon's layer at `level` lies, or would lie if it were made now.
    pub fn height_of(&self, level: Level) -> Height {
        Height { tier: tier_of(level), order: self.index_of_level(level).unwrap_or(self.layers.len()) }
    }

    /// The layers that are part of the picture, the oldest first.
    pub fn shown_layers(&self) -> impl Iterator<Item = (Height, &Layer)> {
        self.layers.iter().enumerate().filter_map(|(order, layer)| {
            let tier = match layer.spec.role {
                Role::Daemon(level) => tier_of(level),
                Role::Client(_) => Tier::Shared(layer.spec.placement.z),
            };
            let is_covered = matches!(tier, Tier::Beneath(_)) && self.is_covering_pages();
            (layer.spec.placement.is_visible && !is_covered).then_some((Height { tier, order }, layer))
        })
    }

    /// Returns what has changed since the last call, and lists what is to show, bottom first.
    pub fn take_changes(&mut self, stack: &mut Vec<Placed>) -> Damage {
        let height = Height { tier: Tier::Base, order: 0 };
        stack.push(Placed { canvas: Arc::clone(self.base.visible()), corner: (0, 0), height });
        for (height, layer) in self.shown_layers() {
            let Rect { x, y, .. } = layer.rect();
            stack.push(Placed { canvas: Arc::clone(layer.live_canvas.visible()), corner: (x, y), height });
        }
        stack.sort_unstable_by_key(|placed| placed.height);
        std::mem::take(&mut self.changed)
    }
}
