//! A picture in which every usual wiring or set-up fault looks different. docs/troubleshooting.md reads it.

use lcdd_base::error::Result;
use lcdd_base::keyword::Keyword;

use crate::canvas::color::Color;
use crate::canvas::{Patch, Rect, Size};
use crate::font::bitmap::Face;
use crate::{Align, Paint, Painter, TextStyle};

/// The width of a round card's ring, of which a bezel hides a little.
const RING: i64 = 3;

/// One of `count` parts of `band`, from the left.
fn part(band: Rect, index: i64, count: i64) -> Rect {
    let edge = |index: i64| band.x + band.width * index / count;
    Rect { x: edge(index), width: edge(index + 1) - edge(index), ..band }
}

impl Painter {
    /// The test card, with `title` on it if it is made of pixels.
    pub fn test_card(&self, title: &str, has_color: bool) -> Result<Patch> {
        let mut card = self.fill(self.rect(), Paint::Paper);
        if self.has_cells() {
            self.cell_card(&mut card);
        } else {
            card.canvas.apply(&self.outline(self.rect(), Paint::Ink));
            self.pixel_card(&mut card, self.rect().inset(2), title, has_color)?;
        }
        Ok(card)
    }

    /// The colour card for a glass without corners: a ring at its rim, and the rest within that.
    pub fn round_test_card(&self, title: &str) -> Result<Patch> {
        let mut card = self.fill(self.rect(), Paint::Paper);
        let Rect { width, height, .. } = self.rect();
        let diameter = width.min(height);
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            // In half pixels, as the centre lies between two.
            let distance = ((2 * x + 1 - width).pow(2) + (2 * y + 1 - height).pow(2)).isqrt();
            if (diameter - 2 * RING..diameter).contains(&distance) {
                card.plot(x, y, self.value(Paint::Ink));
            }
        }
        // The corners of a square touch the circle at a margin of 15%.
        self.pixel_card(&mut card, self.rect().inset(diameter * 15 / 100 + RING + 1), title, true)?;
        Ok(card)
    }

    /// Each row is its number, then letters that run on from the row above, then a custom glyph.
    fn cell_card(&self, card: &mut Patch) {
        let Rect { width, height, .. } = self.rect();
        let mut letters = ('A'..='Z').chain('a'..='z').cycle();
        for (y, number) in (0..height).zip('1'..) {
            card.plot(0, y, number.into());
            for (x, letter) in (1..width - 1).zip(&mut letters) {
                card.plot(x, y, letter.into());
            }
            card.plot(width - 1, y, '▒'.into());
        }
    }

    /// Writes `name` into `field`, in the largest font that fits, and not at all if none does.
    fn name_field(
        &self,
        card: &mut Patch,
        field: Rect,
        name: &str,
        color: Color,
        align: Align,
    ) -> Result<()> {
        let room = field.inset(1);
        let letters = name.len() as i64;
        let fits = |face: &&Face| {
            face.height() <= self.character_size().height
                && face.height() as i64 <= room.height
                && face.width() as i64 * letters <= room.width
        };
        let Some(face) = Face::ALL.iter().filter(fits).max_by_key(|face| face.height()) else {
            return Ok(());
        };
        let style = TextStyle {
            font: Some(face.name().to_owned()),
            color: Some(Paint::Color(color)),
            ..TextStyle::default()
        };
        let label =
            Rect::at(room.x, room.y, Size { width: face.width() * name.len(), height: face.height() });
        let label = if align == Align::Right {
            Rect { x: room.x + room.width - label.width, ..label }
        } else {
            label
        };
        // Dithering would eat into the letters, so they stand on the pure colour that they name.
        card.canvas.apply(&self.fill(label.inset(-1), Paint::parse(name)?));
        card.canvas.apply(&self.text(label.x as i32, label.y as i32, name, &style)?);
        Ok(())
    }

    /// The triangle, and as much of `title` as fits beside it.
    fn heading(&self, card: &mut Patch, inside: Rect, title: &str) -> Result<()> {
        let letter = self.character_size().width as i64;
        let line = self.character_size().height as i64;
        for row in 0..line {
            card.canvas.apply(
                &self.fill(Rect { y: inside.y + row, width: line - row, height: 1, ..inside }, Paint::Ink),
            );
        }
        let room = ((inside.width - line - 2) / letter).max(0) as usize;
        // The last word is the size, which says most.
        let short =
            if title.chars().count() > room { title.rsplit(' ').next().unwrap_or(title) } else { title };
        let text: String = short.chars().take(room).collect();
        card.canvas.apply(&self.text(
            (inside.x + line + 2) as i32,
            inside.y as i32,
            &text,
            &TextStyle::default(),
        )?);
        Ok(())
    }

    /// Four grays, and stripes of one pixel both ways.
    fn patterns(&self, card: &mut Patch, band: Rect) {
        let mut fill = |rect: Rect, paint: Paint| card.canvas.apply(&self.fill(rect, paint));
        for level in 0..4 {
            fill(part(band, level, 6), Paint::Color(Color::gray(85 * level as u8)));
        }
        let upright = part(band, 4, 6);
        let level = part(band, 5, 6);
        for x in (1..upright.width).step_by(2) {
            fill(Rect { x: upright.x + x, width: 1, ..upright }, Paint::Ink);
        }
        for y in (1..level.height).step_by(2) {
            fill(Rect { y: level.y + y, height: 1, ..level }, Paint::Ink);
        }
    }

    fn pixel_card(&self, card: &mut Patch, inside: Rect, title: &str, has_color: bool) -> Result<()> {
        self.heading(card, inside, title)?;
        let top = self.character_size().height as i64 + 1;
        let bands = if has_color { 3 } else { 2 };
        let band = |index: i64| {
            let edge = |index: i64| inside.y + top + (inside.height - top) * index / bands;
            Rect { y: edge(index), height: edge(index + 1) - edge(index), ..inside }
        };
        for x in 0..inside.width {
            let gray = Color::gray((255 * x / (inside.width - 1).max(1)) as u8);
            card.canvas.apply(&self.fill(part(band(0), x, inside.width), Paint::Color(gray)));
        }
        // The names may hang over into the next band, on a glass too low for them.
        let ends = Rect { height: band(0).height + band(1).height, ..band(0) };
        self.patterns(card, band(1));
        self.name_field(card, part(ends, 0, 2), "black", Color::WHITE, Align::Left)?;
        self.name_field(card, part(ends, 1, 2), "white", Color::BLACK, Align::Right)?;
        let bars = [("red", Color::WHITE), ("green", Color::BLACK), ("blue", Color::WHITE)];
        let bars = if has_color { &bars[..] } else { &[] };
        for (index, &(name, color)) in (0..).zip(bars) {
            let bar = part(band(2), index, 3);
            card.canvas.apply(&self.fill(bar, Paint::parse(name)?));
            self.name_field(card, bar, name, color, Align::Left)?;
        }
        Ok(())
    }
}
