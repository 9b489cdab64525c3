//! What can be seen of a scene, looking down through its layers.

use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Format, Rect};

use super::Scene;
use super::layer::Layer;
use super::stack::Height;

/// A look at one area of the display. It passes each layer once, however many questions it is asked.
pub struct Sight<'a> {
    area: Rect,
    /// For each pixel or cell of `area`, row by row, whether a layer that has been passed hides it.
    hidden: Vec<bool>,
    /// The layers that have not been passed, the highest last.
    ahead: Vec<(Height, &'a Layer)>,
}

/// The pixels of `rect` that lie in `area`: each one's place on the display, and its index in `area`.
fn pixels(rect: Rect, area: Rect) -> impl Iterator<Item = (i64, i64, usize)> {
    let part = rect.within(area);
    (part.y..part.y + part.height).flat_map(move |y| {
        (part.x..part.x + part.width).map(move |x| (x, y, ((y - area.y) * area.width + x - area.x) as usize))
    })
}

impl<'a> Sight<'a> {
    /// Starts above everything. `area` lies on the display.
    pub fn new(scene: &'a Scene, area: Rect) -> Self {
        let mut ahead: Vec<_> = scene.shown_layers().collect();
        ahead.sort_unstable_by_key(|(height, _)| *height);
        Self { area, hidden: vec![false; (area.width * area.height) as usize], ahead }
    }

    /// Only what is wholly opaque hides anything.
    fn pass(&mut self, layer: &Layer) {
        let (canvas, rect) = (layer.live_canvas.visible(), layer.rect());
        for (x, y, index) in pixels(rect, self.area) {
            let value = canvas.get((x - rect.x) as usize, (y - rect.y) as usize);
            self.hidden[index] |=
                if canvas.format == Format::Utf32 { value != 0 } else { Color(value).alpha() == u8::MAX };
        }
    }

    /// Whether any part of `rect` can be seen at `height`. Ask from the top downwards.
    pub fn reaches(&mut self, height: Height, rect: Rect) -> bool {
        while let Some((_, layer)) = self.ahead.pop_if(|(ahead, _)| *ahead > height) {
            self.pass(layer);
        }
        pixels(rect, self.area).any(|(.., index)| !self.hidden[index])
    }
}
