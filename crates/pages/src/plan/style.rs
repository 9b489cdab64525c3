//! The fonts and margins with which a page may be set on a screen.

use lcdd_draw::canvas::Rect;

use super::fonts::{self, Grade, Graded};
use crate::cell::Content;
use crate::font::Font;
use crate::page::Page;
use crate::screen::Screen;

/// In hundredths of a round glass's diameter: the heights that rows may fill, and the width that they count on.
const ROUND_HEIGHTS: [i64; 3] = [82, 72, 60];
/// Tiles fill a square best.
const COMPOSED_ROUND_HEIGHTS: [i64; 4] = [82, 74, 66, 58];
const ROUND_WIDTH: i64 = 84;
/// The width and the height of a box that lies wholly on the glass.
const ROUND_DIALOG: [i64; 2] = [70, 62];

const MANY_CELLS: usize = 128;

/// Between the edge of a tile and what is on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Padding {
    pub across: i64,
    pub down: i64,
}

impl Padding {
    pub fn inside(self, tile: Rect) -> Rect {
        Rect {
            x: tile.x + self.across,
            y: tile.y + self.down,
            width: tile.width - 2 * self.across,
            height: tile.height - 2 * self.down,
        }
    }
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
    /// Between tiles, across and down.
    pub gutter: i64,
    pub padding: Padding,
    /// Otherwise gauges are bars, and large numbers have one line.
    pub is_roomy: bool,
}

impl Style {
    pub fn new(font: Font, grade: Grade, frame: Rect) -> Self {
        let plain = Self {
            font,
            grade,
            frame,
            em: 1,
            space: 1,
            leading: 0,
            overhang: 0,
            gutter: 1,
            padding: Padding::default(),
            is_roomy: false,
        };
        match font {
            Font::Cells | Font::Digits { .. } => plain,
            Font::Bitmap(face, _) => Self {
                em: face.width() as i64,
                space: face.width() as i64 - 1,
                leading: 2,
                overhang: 1,
                gutter: 2,
                padding: Padding { across: face.width() as i64 / 2, down: 2 },
                is_roomy: true,
                ..plain
            },
            Font::Outline { outline, .. } => Self {
                em: outline.cap * 4 / 5,
                space: outline.cap * 2 / 3,
                leading: outline.cap / 3,
                gutter: outline.cap / 2,
                padding: Padding { across: outline.cap * 2 / 3, down: outline.cap * 2 / 5 },
                is_roomy: true,
                ..plain
            },
        }
    }
}

pub fn margin(screen: &Screen) -> i64 {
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

/// The middle of a round glass, in hundredths of its diameter.
pub fn round_frame(width: i64, height: i64, screen: &Screen) -> Rect {
    let glass = screen.blank.rect();
    let [width, height] = [width, height].map(|hundredths| glass.width.min(glass.height) * hundredths / 100);
    Rect { x: (glass.width - width) / 2, y: (glass.height - height) / 2, width, height }
}

pub fn frames(page: &Page, screen: &Screen) -> Vec<Rect> {
    if screen.is_round {
        let heights = if page.is_composed() { &COMPOSED_ROUND_HEIGHTS[..] } else { &ROUND_HEIGHTS };
        return heights.iter().map(|&height| round_frame(ROUND_WIDTH, height, screen)).collect();
    }
    vec![plain_frame(screen)]
}

/// The glass within its margin.
pub fn plain_frame(screen: &Screen) -> Rect {
    let glass = screen.blank.rect();
    // The screensaver moves a picture right and down by a pixel.
    let spare = i64::from(!screen.has_cells() && margin(screen) == 0);
    Rect { width: glass.width - spare, height: glass.height - spare, ..glass }.inset(margin(screen))
}

/// The styles for a dialog, each list with the largest first.
pub struct DialogStyles {
    pub comfortable: Vec<Style>,
    /// The last of those.
    pub usual: Style,
    pub tight: Vec<Style>,
}

pub fn dialog_styles(screen: &Screen) -> DialogStyles {
    let frame = if screen.is_round {
        round_frame(ROUND_DIALOG[0], ROUND_DIALOG[1], screen)
    } else {
        plain_frame(screen)
    };
    let all: Vec<Style> =
        fonts::all(screen).iter().rev().map(|font| Style::new(font.font, font.grade, frame)).collect();
    let of_grade =
        |grade: Grade| -> Vec<Style> { all.iter().filter(|style| style.grade == grade).copied().collect() };
    let comfortable = of_grade(Grade::Usual);
    DialogStyles {
        usual: *comfortable.last().unwrap_or(&all[0]),
        comfortable,
        tight: of_grade(Grade::Squeezed),
    }
}

/// All that are worth trying for `page` while it has so many `cells`, the largest first.
/// There is at least one that is not enlarged.
pub fn styles(page: &Page, cells: usize, screen: &Screen) -> Vec<Style> {
    let mut fonts = fonts::all(screen);
    if page.is_composed() {
        // Its spare room goes to its tiles, and its font stays as it is while a list grows.
        fonts.retain(|font| font.grade != Grade::Enlarged);
        if let Some(usual) = fonts.iter().position(|font| font.grade == Grade::Usual && screen.has_color()) {
            fonts.truncate(usual + 1);
        }
    }
    let mut frames = frames(page, screen);
    if page.is_composed() && cells > MANY_CELLS {
        // It takes several sheets in any style, and trying all would hold up the display.
        fonts.retain(|font| font.grade == Grade::Usual);
        fonts.truncate(1);
        frames = vec![frames[frames.len() / 2]];
    }
    let mut styles = Vec::new();
    for &Graded { font, grade } in fonts.iter().rev() {
        styles.extend(frames.iter().map(|&frame| Style::new(font, grade, frame)));
    }
    if !screen.has_cells()
        && page.cells.iter().any(|cell| matches!(cell.content, Content::Gauge(_)) || cell.is_large_number())
    {
        styles.extend(styles.clone().into_iter().map(|style| Style { is_roomy: false, ..style }));
    }
    styles
}
