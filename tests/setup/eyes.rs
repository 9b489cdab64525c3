//! Looks at the glass as a person would. It knows what the test card is like, and nothing of the panel.

use lcdd_rig::*;

const RED: u32 = 0xFF_0000;
const CYAN: u32 = 0x00_FFFF;
const BLUE: u32 = 0x00_00FF;

fn mirrored(picture: &Picture) -> Picture {
    Picture::new(picture.width, picture.height, |x, y| picture.at(picture.width - 1 - x, y))
}

fn turned(picture: &Picture) -> Picture {
    Picture::new(picture.height, picture.width, |x, y| picture.at(y, picture.height - 1 - x))
}

fn is_plain(part: &Picture, color: u32) -> bool {
    part.count(color) == part.pixels.len()
}

/// Whether the top row is ink from end to end, with paper below it.
fn has_top_line(picture: &Picture, ink: u32) -> bool {
    is_plain(&picture.crop(0, 0, picture.width, 1), ink)
        && is_plain(&picture.crop(1, 1, picture.width - 2, 1), ink ^ WHITE)
}

/// Whether a triangle of at least eight pixels a side fills the top left corner.
fn has_triangle(picture: &Picture, ink: u32) -> bool {
    let side = (2..picture.width).take_while(|&x| picture.at(x, 2) == ink).count();
    let is_right = |x: usize, y: usize| (picture.at(2 + x, 2 + y) == ink) == (x + y < side);
    (8..picture.height - 2).contains(&side) && (0..side).all(|y| (0..side).all(|x| is_right(x, y)))
}

/// Whether the title, and not the ramp, starts beside the triangle: the row below the two is empty.
fn reads_across(picture: &Picture, ink: u32) -> bool {
    let side = (2..picture.width).take_while(|&x| picture.at(x, 2) == ink).count();
    is_plain(&picture.crop(1, 2 + side, picture.width - 2, 1), ink ^ WHITE)
}

fn turns(picture: &Picture) -> Vec<Picture> {
    std::iter::successors(Some(picture.clone()), |picture| Some(turned(picture))).take(4).collect()
}

/// Whether a row and a column each have a long run of ink, a few pixels from their edge at most.
fn has_lines_near_a_corner(picture: &Picture) -> bool {
    let has_line = |picture: &Picture, y: usize, ink: u32| {
        picture.crop(0, y, picture.width, 1).count(ink) * 10 > picture.width * 9
    };
    let is_framed = |picture: &Picture, ink: u32| {
        let is_near_top = |picture: &Picture| {
            (0..5).any(|y| has_line(picture, y, ink) && has_line(picture, y + 1, ink ^ WHITE))
        };
        is_near_top(picture) && is_near_top(&turned(&turned(picture)))
    };
    [WHITE, BLACK].iter().any(|&ink| is_framed(picture, ink) || is_framed(&turned(picture), ink))
}

/// What is seen on a panel that has light ink.
pub fn pixels(picture: &Picture) -> &'static str {
    if is_plain(picture, picture.at(0, 0)) {
        return "nothing";
    }
    let ink = picture.at(0, 0);
    let (plain, reflected) = (turns(picture), turns(&mirrored(picture)));
    let is_upright = |picture: &Picture| has_triangle(picture, ink) && reads_across(picture, ink);
    if !plain.iter().all(|side| has_top_line(side, ink)) {
        let is_shifted = |side: &Picture| {
            let tops = (0..5).flat_map(|y| (0..5).map(move |x| (x, y)));
            let mut corners = tops.map(|(x, y)| side.crop(x, y, side.width - x, side.height - y));
            corners.any(|corner| has_triangle(&corner, WHITE) || has_triangle(&corner, BLACK))
        };
        let has_whole_triangle = plain.iter().chain(&reflected).any(is_shifted);
        return if has_whole_triangle || has_lines_near_a_corner(picture) && !is_squeezed(picture) {
            "edge"
        } else {
            "size"
        };
    }
    let bar = picture.at(picture.width / 4, picture.height - 4);
    match plain.iter().position(is_upright) {
        None if reflected.iter().any(is_upright) => "mirrored",
        None => "size",
        Some(2) => "upside-down",
        Some(1 | 3) => "sideways",
        _ if ink == BLACK || bar == CYAN => "negative",
        _ if bar == BLUE => "swapped",
        _ if bar == RED || bar == gray(bar as u8) => "right",
        _ => panic!("the first bar is {bar:06x}"),
    }
}

/// Whether both the left and the right line are in their place, so that the fault is in the rows.
fn is_squeezed(picture: &Picture) -> bool {
    [0, picture.width - 1].iter().all(|&x| is_plain(&picture.crop(x, 0, 1, picture.height), WHITE))
}

/// What is seen on a character module.
pub fn cells(rows: &[&str]) -> &'static str {
    let is_whole =
        |(row, number): (&&str, char)| row.starts_with(number) && row.ends_with('▒') && !row.contains(' ');
    match rows.iter().zip('1'..).filter(|&row| is_whole(row)).count() {
        _ if !rows[0].starts_with("1AB") => "nothing",
        whole if whole == rows.len() => "right",
        _ => "size",
    }
}

/// What is seen in the file of `--glass`.
pub fn glass(file: &[u8]) -> &'static str {
    match std::str::from_utf8(file) {
        Ok(text) => cells(&text.lines().collect::<Vec<_>>()),
        Err(_) => pixels(&Picture::decode(file)),
    }
}
