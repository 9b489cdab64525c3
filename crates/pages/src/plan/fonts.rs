//! Which fonts there are for a screen, and their smaller and larger relatives.

use lcdd_draw::canvas::Rect;
use lcdd_draw::font::bitmap::Face;

use crate::cell::TextSize;
use crate::font::{Font, UnitPlace};
use crate::screen::Screen;

/// The heights of capitals in the outline font.
const CAPS: [i64; 22] =
    [8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 27, 30, 34, 38, 43, 48, 56, 64, 80];
/// Without colour, smaller text is crisper in a bitmap font.
const LEAST_PLAIN_CAP: i64 = 15;

/// When a font may be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    /// If it saves a sheet, or text from scrolling.
    Squeezed,
    Usual,
    /// If all fits, and nothing else wants the height.
    Enlarged,
}

pub struct Graded {
    pub font: Font,
    pub grade: Grade,
}

fn color_fonts(screen: &Screen) -> Vec<Graded> {
    let size = screen.size();
    let side = size.width.min(size.height) as i64;
    let mean = size.area().isqrt() as i64;
    let usual = (side / if screen.is_round { 20 } else { 17 }).max((mean / 15).min(12)).clamp(9, 38);
    let grade = |cap: i64| match cap {
        _ if cap < usual => Grade::Squeezed,
        _ if cap <= usual * 4 / 3 => Grade::Usual,
        _ => Grade::Enlarged,
    };
    CAPS.into_iter()
        .filter(|&cap| cap >= usual * 2 / 3)
        .map(|cap| Graded { font: Font::outline(cap), grade: grade(cap) })
        .collect()
}

fn plain_fonts(screen: &Screen) -> Vec<Graded> {
    let highest_usual = (screen.size().width.min(screen.size().height) as i64 * 5 / 24).clamp(8, 20);
    let grade = |font: Font| match font {
        Font::Bitmap(Face::Tiny, _) => Grade::Squeezed,
        _ if font.height() <= highest_usual => Grade::Usual,
        _ => Grade::Enlarged,
    };
    let faces = [Face::Tiny, Face::Lcd, Face::Small, Face::Medium, Face::Large, Face::Huge].map(Font::bitmap);
    let outlines = CAPS.into_iter().filter(|&cap| cap >= LEAST_PLAIN_CAP).map(Font::outline);
    faces.into_iter().chain(outlines).map(|font| Graded { font, grade: grade(font) }).collect()
}

/// The smallest first. There is at least one that is not enlarged.
pub fn all(screen: &Screen) -> Vec<Graded> {
    match screen.has_color() {
        _ if screen.has_cells() => vec![Graded { font: Font::Cells, grade: Grade::Usual }],
        true => color_fonts(screen),
        false => plain_fonts(screen),
    }
}

/// For a footer. It is the same whatever the page's font.
pub fn for_notes(screen: &Screen) -> Font {
    let fonts = all(screen);
    let usual = fonts.iter().find(|font| font.grade == Grade::Usual).unwrap_or(&fonts[0]);
    sized(usual.font, TextSize::Small)
}

/// The font for text of `size` on a page that is set in `font`.
pub fn sized(font: Font, size: TextSize) -> Font {
    match (font, size) {
        (Font::Cells | Font::Digits { .. }, _) | (_, TextSize::Normal) => font,
        (Font::Outline { outline, .. }, TextSize::Small) => Font::outline((outline.cap * 4 / 5).max(CAPS[0])),
        (Font::Outline { outline, .. }, TextSize::Large) => Font::outline(outline.cap * 7 / 5),
        (Font::Bitmap(face, _), TextSize::Small) => Font::bitmap(match face {
            Face::Tiny => Face::Tiny,
            Face::Lcd | Face::Small | Face::Medium => Face::Lcd,
            Face::Large | Face::Huge => Face::Medium,
        }),
        (Font::Bitmap(face, _), TextSize::Large) => match face {
            Face::Tiny | Face::Lcd | Face::Small => Font::bitmap(Face::Medium),
            Face::Medium => Font::bitmap(Face::Large),
            Face::Large | Face::Huge => Font::outline(LEAST_PLAIN_CAP + face.height() as i64 / 5),
        },
    }
}

/// The same for an icon. The small bitmap fonts all have the same ones, so a large one is an outline.
pub fn sized_for_an_icon(font: Font, size: TextSize) -> Font {
    match (font, size) {
        (Font::Bitmap(face, _), TextSize::Large) => Font::snug(face.height() as i64 + 3, "☀"),
        (Font::Outline { outline, .. }, TextSize::Large) => Font::snug(outline.cap * 7 / 4, "☀"),
        _ => sized(font, size),
    }
}

/// `font`, and those a little smaller, the largest first.
pub fn shrinking(font: Font) -> Vec<Font> {
    let mut fonts = vec![font];
    match font {
        Font::Outline { outline, .. } => {
            let caps = (outline.cap * 3 / 4).max(CAPS[0])..outline.cap;
            fonts.extend(caps.rev().map(|cap| Font::outline(cap).with_weight(outline.weight)));
        }
        Font::Bitmap(own, weight) => {
            // Its bold form is the wider one.
            for face in [Face::Medium, Face::Lcd].into_iter().filter(|face| face.height() <= own.height()) {
                fonts.extend([Font::Bitmap(face, weight), Font::bitmap(face)]);
            }
        }
        Font::Cells | Font::Digits { .. } => {}
    }
    fonts
}

/// The sizes that big text may have.
#[derive(Clone, Copy)]
pub struct Growth {
    /// It has this font if no larger one fits.
    pub least: Font,
    /// The height of its capitals.
    pub most: i64,
}

/// The largest font in which `shapes` fit a box, for big text.
pub fn big<'a>(shapes: impl Iterator<Item = &'a str>, room: Rect, growth: Growth, screen: &Screen) -> Font {
    const LARGEST_CAP: i64 = 400;
    let Growth { least, most } = growth;
    let shapes: Vec<&str> = shapes.collect();
    let fits = |font: &Font| {
        font.height() <= room.height
            && font.cap_height() <= most
            && shapes.iter().all(|shape| font.width(shape, screen) <= room.width)
    };
    let all = shapes.concat();
    if screen.has_cells() {
        let has_digits = all.contains(['0', '-']);
        return (2..=4)
            .rev()
            .flat_map(|rows| [UnitPlace::Beside, UnitPlace::Stacked].map(|unit| Font::Digits { rows, unit }))
            .find(|font| has_digits && fits(font))
            .unwrap_or(least);
    }
    let snug = |cap: i64| Font::snug(cap, &all).with_weight(least.weight());
    let least_cap = (least.cap_height() + 1).max(if screen.has_color() { 0 } else { 12 });
    let caps: Vec<i64> = (least_cap..=room.height.min(LARGEST_CAP)).collect();
    if let Some(&cap) = caps[..caps.partition_point(|&cap| fits(&snug(cap)))].last() {
        return snug(cap);
    }
    let bitmaps = [Face::Large, Face::Medium].map(|face| Font::Bitmap(face, least.weight()));
    let is_larger = |font: &Font| !screen.has_color() && font.height() > least.height();
    bitmaps.into_iter().filter(is_larger).find(fits).unwrap_or(least)
}
