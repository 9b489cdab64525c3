//! A picture in which every usual wiring or set-up fault looks different. docs/troubleshooting.md reads it.

use super::{Page, Paint, TextStyle};
use crate::base::error::Result;
use crate::scene::canvas::color::Color;
use crate::scene::canvas::{Patch, Rect};

impl Page {
    /// The test card, with `title` on it if it is made of pixels.
    pub fn test_card(&self, title: &str, has_color: bool) -> Result<Patch> {
        let mut card = self.fill(self.rect(), Paint::Paper);
        if self.has_cells() {
            self.cell_card(&mut card);
        } else {
            self.pixel_card(&mut card, title, has_color)?;
        }
        Ok(card)
    }

    /// Each row is its number, then letters that run on from the row above, then a custom glyph.
    fn cell_card(&self, card: &mut Patch) {
        let Rect { width, height, .. } = self.rect();
        let mut letters = ('A'..='Z').chain('a'..='z').cycle();
        for (y, number) in (0..height).zip('1'..) {
            card.plot(0, y, number.into());
            (1..width - 1).zip(&mut letters).for_each(|(x, letter)| card.plot(x, y, letter.into()));
            card.plot(width - 1, y, '▒'.into());
        }
    }

    fn pixel_card(&self, card: &mut Patch, title: &str, has_color: bool) -> Result<()> {
        let (inside, line) = (self.rect().inset(2), self.character_size().height as i64);
        let mut add = |patch: Patch| card.canvas.apply(&patch);
        let label = |x: i64, y: i64, text: &str, color: Paint| {
            self.text(x as i32, y as i32, text, &TextStyle { color: Some(color), ..TextStyle::default() })
        };
        add(self.outline(self.rect(), Paint::Ink));
        for row in 0..line {
            add(self.fill(Rect { y: inside.y + row, width: line - row, height: 1, ..inside }, Paint::Ink));
        }
        add(label(inside.x + line + 2, inside.y, title, Paint::Ink)?);
        let bands = if has_color { 3 } else { 2 };
        let band = |index: i64| {
            let edge = |index: i64| inside.y + line + 1 + (inside.height - line - 1) * index / bands;
            Rect { y: edge(index), height: edge(index + 1) - edge(index), ..inside }
        };
        let part = |band: Rect, index: i64, count: i64| {
            let edge = |index: i64| band.x + band.width * index / count;
            Rect { x: edge(index), width: edge(index + 1) - edge(index), ..band }
        };
        for x in 0..inside.width {
            add(self.fill(
                part(band(0), x, inside.width),
                Paint::Color(Color::gray((255 * x / (inside.width - 1).max(1)) as u8)),
            ));
        }
        for level in 0..4 {
            add(self.fill(part(band(1), level, 6), Paint::Color(Color::gray(85 * level as u8))));
        }
        let (upright, level) = (part(band(1), 4, 6), part(band(1), 5, 6));
        (1..upright.width)
            .step_by(2)
            .for_each(|x| add(self.fill(Rect { x: upright.x + x, width: 1, ..upright }, Paint::Ink)));
        (1..level.height)
            .step_by(2)
            .for_each(|y| add(self.fill(Rect { y: level.y + y, height: 1, ..level }, Paint::Ink)));
        for (index, name) in (0..).zip(["red", "green", "blue"]).filter(|_| has_color) {
            let bar = part(band(2), index, 3);
            add(self.fill(bar, Paint::parse(name)?));
            add(label(
                bar.x + 4,
                bar.y + 4,
                name,
                Paint::Color(if name == "green" { Color::BLACK } else { Color::WHITE }),
            )?);
        }
        Ok(())
    }
}
