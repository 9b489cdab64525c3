//! The fonts and margins with which a page may be set on a screen.

use lcdd_draw::canvas::Rect;
use lcdd_draw::font::bitmap::Face;

use crate::font::{Font, UnitPlace};
use crate::screen::Screen;

/// The heights of capitals in the outline font.
const CAPS: [i64; 22] =
    [8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 27, 30, 34, 38, 43, 48, 56, 64, 80];
/// Without colour, smaller text is crisper in a bitmap font.
const LEAST_PLAIN_CAP: i64 = 15;
/// In hundredths of a round glass's diameter: the heights that rows may fill, and the width that they count on.
const ROUND_HEIGHTS: [i64; 3] = [82, 72, 60];
const ROUND_WIDTH: i64 = 84;

/// When a style may be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    /// If it saves a sheet, or text from scrolling.
    Squeezed,
    Usual,
    /// If all fits, and nothing else wants the height.
    Enlarged,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub font: Font,
    pub grade: Grade,
    /// Where the rows go.
    pub frame: Rect,
    /// The width of a digit.
    pub em: i64,
    /// Between cells, and between the parts of one.
    pub space: i64,
    /// Between lines, if there is room.
    pub leading: i64,
    /// How much of the last line may lie below the frame: the tails of its letters, which are then tucked in.
    pub overhang: i64,
}

struct Graded {
    font: Font,
    grade: Grade,
}

fn margin(screen: &Screen) -> i64 {
    let side = screen.size().width.min(screen.size().height) as i64;
    if screen.has_color() || screen.is_round { side / 22 } else { 0 }
}

/// The part of `line` that is on the glass, within the margin.
pub fn chord(line: Rect, screen: &Screen) -> Rect {
    if !screen.is_round {
        return line;
    }
    let glass = screen.blank.rect();
    let radius = glass.width.min(glass.height) / 2 - margin(screen) / 2 - 1;
    let reach = (glass.height / 2 - line.y).max(line.y + line.height - glass.height / 2);
    let half = (radius * radius - reach * reach).max(0).isqrt();
    line.within(Rect { x: glass.width / 2 - half, width: 2 * half, ..line })
}

fn frames(screen: &Screen) -> Vec<Rect> {
    let glass = screen.blank.rect();
    if screen.is_round {
        let share = |hundredths: i64| glass.width.min(glass.height) * hundredths / 100;
        let centred = |width: i64, height: i64| Rect {
            x: (glass.width - width) / 2,
            y: (glass.height - height) / 2,
            width,
            height,
        };
        return ROUND_HEIGHTS.map(|height| centred(share(ROUND_WIDTH), share(height))).into();
    }
    // The screensaver moves a picture right and down by a pixel.
    let spare = i64::from(!screen.has_cells() && margin(screen) == 0);
    vec![Rect { width: glass.width - spare, height: glass.height - spare, ..glass }.inset(margin(screen))]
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
    let grade = |font: Font| match font {
        Font::Bitmap(Face::Tiny) => Grade::Squeezed,
        _ if font.height()
            <= (screen.size().width.min(screen.size().height) as i64 * 5 / 24).clamp(8, 20) =>
        {
            Grade::Usual
        }
        _ => Grade::Enlarged,
    };
    let faces = [Face::Tiny, Face::Lcd, Face::Small, Face::Medium, Face::Large, Face::Huge].map(Font::Bitmap);
    let outlines = CAPS.into_iter().filter(|&cap| cap >= LEAST_PLAIN_CAP).map(Font::outline);
    faces.into_iter().chain(outlines).map(|font| Graded { font, grade: grade(font) }).collect()
}

/// All that are worth trying, the largest first. There is at least one that is not enlarged.
pub fn styles(screen: &Screen) -> Vec<Style> {
    let fonts = match screen.has_color() {
        _ if screen.has_cells() => vec![Graded { font: Font::Cells, grade: Grade::Usual }],
        true => color_fonts(screen),
        false => plain_fonts(screen),
    };
    let style = |font: Font, grade: Grade, frame: Rect| {
        let (em, space, leading) = match font {
            Font::Cells | Font::Digits { .. } => (1, 1, 0),
            Font::Bitmap(face) => (face.width() as i64, face.width() as i64 - 1, 2),
            Font::Outline { outline, .. } => (outline.cap * 4 / 5, outline.cap * 2 / 3, outline.cap / 3),
        };
        let overhang = i64::from(matches!(font, Font::Bitmap(_)));
        Style { font, grade, frame, em, space, leading, overhang }
    };
    let frames = frames(screen);
    fonts
        .iter()
        .rev()
        .flat_map(|&Graded { font, grade }| frames.iter().map(move |&frame| style(font, grade, frame)))
        .collect()
}

/// The largest font in which `shapes` fit a box, for big text. It is never smaller than that of `style`.
pub fn big_font<'a>(
    shapes: impl Iterator<Item = &'a str>,
    room: Rect,
    style: &Style,
    screen: &Screen,
) -> Font {
    const LARGEST_CAP: i64 = 400;
    let shapes: Vec<&str> = shapes.collect();
    let fits = |font: &Font| {
        font.height() <= room.height && shapes.iter().all(|shape| font.width(shape, screen) <= room.width)
    };
    let all = shapes.concat();
    if screen.has_cells() {
        let has_digits = all.contains(['0', '-']);
        return (2..=4)
            .rev()
            .flat_map(|rows| [UnitPlace::Beside, UnitPlace::Stacked].map(|unit| Font::Digits { rows, unit }))
            .find(|font| has_digits && fits(font))
            .unwrap_or(style.font);
    }
    let least = (style.font.capitals().count() as i64 + 1).max(if screen.has_color() { 0 } else { 12 });
    let caps: Vec<i64> = (least..=room.height.min(LARGEST_CAP)).collect();
    let fitting = &caps[..caps.partition_point(|&cap| fits(&Font::snug(cap, &all)))];
    let bitmaps = [Face::Large, Face::Medium].map(Font::Bitmap).into_iter().filter(|_| !screen.has_color());
    let bitmap = || bitmaps.filter(|font| font.height() > style.font.height()).find(fits);
    fitting.last().map(|&cap| Font::snug(cap, &all)).or_else(bitmap).unwrap_or(style.font)
}
