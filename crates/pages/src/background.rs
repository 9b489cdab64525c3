//! The picture behind a page. It is scaled and dimmed once, and cells are drawn on pieces of it.

use std::sync::{Arc, Weak};

use image::DynamicImage;
use lcdd_draw::Paint;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Patch, Size};
use lcdd_draw::scale::{Fit, resample_image};

use crate::facts::{Facts, Seen};
use crate::screen::{Screen, mix};
use crate::template::Template;

/// How far the brightness of a background may be from that of the paper, so that dim text stays legible.
const MOST_CONTRAST: u32 = 76;
/// Of 255. Even a dark picture steps back.
const MOST_SHARE: u32 = 140;

#[derive(Default)]
pub struct Background {
    /// The value that holds the picture.
    pub name: Option<String>,
    /// The whole glass.
    pub patch: Option<Patch>,
    picture: Weak<DynamicImage>,
    seen: Seen,
}

fn dimmed(picture: &DynamicImage, screen: &Screen) -> Patch {
    let glass = screen.blank.rect();
    let size = Size { width: picture.width() as usize, height: picture.height() as usize };
    let mut scaled = screen.blank.patch(glass, 0, Blend::Over);
    resample_image(picture, Fit::Cover.place(size, glass), &mut scaled);
    let mut patch = screen.blank.fill(glass, Paint::Paper);
    patch.canvas.apply(&scaled);

    let paper = screen.blank.paper;
    let contrasts = patch.canvas.values().map(|pixel| Color(pixel).brightness().abs_diff(paper.brightness()));
    let contrast = u32::from(contrasts.max().unwrap_or(0)).max(1);
    let share = (255 * MOST_CONTRAST / contrast).min(MOST_SHARE) as u8;
    for pixel in patch.canvas.bytes.as_chunks_mut().0 {
        *pixel = mix(Color(u32::from_le_bytes(*pixel)), paper, share).0.to_le_bytes();
    }
    patch
}

impl Background {
    /// Follows the picture that `expression` names, and says whether that is another.
    pub fn update(&mut self, expression: &Template, facts: &Facts, screen: &Screen) -> bool {
        let mut is_new = false;
        if self.seen.update(&expression.needs, facts) {
            let name = expression.picture_name(facts.into());
            is_new = name != self.name;
            self.name = name;
        }
        let picture = self.name.as_ref().and_then(|name| facts.pushed_pictures.get(name));
        let wanted = picture.map(Arc::downgrade).unwrap_or_default();
        if !wanted.ptr_eq(&self.picture) {
            self.patch = picture.map(|picture| dimmed(picture, screen));
            self.picture = wanted;
            is_new = true;
        }
        is_new
    }
}
