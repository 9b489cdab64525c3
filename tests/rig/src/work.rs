//! Typical changes to a picture, and what they cost on the simulated wire.

use fastrand::Rng;
use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::Rect;

use super::picture::{BLACK, Picture, WHITE};
use super::wired::*;

#[derive(Debug)]
pub struct Work {
    pub name: &'static str,
    pub cost: u64,
    pub budget: u64,
    pub unit: &'static str,
}

/// The mean and the most bytes of a frame, while an 8x8 sprite crosses a photograph on the WO24064B.
pub fn sprite(extra_keys: &str) -> (u64, u64) {
    let mut wired = Wired::new(&format!("{}\n{extra_keys}", ST7586[0]), 1);
    let ground = Picture::scene(240, 64, 1).bytes("gray8");
    let costs: Vec<u64> = (0..200)
        .map(|step| {
            wired.canvas.bytes.copy_from_slice(&ground);
            let shade = |dot: usize| if (dot % 8 / 2 + dot / 16).is_multiple_of(2) { 0 } else { 0xFF_FFFF };
            (0..64).for_each(|dot| wired.canvas.set(step + dot % 8, step / 4 + dot / 8, shade(dot)));
            wired.show().bytes
        })
        .skip(1)
        .collect();
    wired.assert_no_breach();
    (costs.iter().sum::<u64>().div_ceil(costs.len() as u64), costs.into_iter().max().unwrap())
}

fn cost(keys: &str, change: impl FnOnce(&mut Wired)) -> Cost {
    let mut wired = Wired::new(keys, 1);
    change(&mut wired);
    let cost = wired.show();
    assert!(wired.is_right());
    wired.assert_no_breach();
    cost
}

pub fn all() -> [Work; 7] {
    let cells = |name, budget, changes: &[(usize, usize, &str)]| {
        let cost = cost(BACKPACK, |wired| changes.iter().for_each(|&(x, y, text)| wired.write(x, y, text)));
        Work { name, cost: cost.wire_us, budget, unit: "µs" }
    };
    let pixels = |name, budget, keys, places: &[(usize, usize)]| {
        let cost = cost(keys, |wired| places.iter().for_each(|&(x, y)| wired.canvas.set(x, y, 0xFF_FFFF)));
        Work { name, cost: cost.bytes, budget, unit: "bytes" }
    };
    let row = "AbQ7z".repeat(4);
    [
        cells("20x4 on a PCF8574 at 100 kHz, one cell", 1200, &[(7, 1, "A")]),
        cells("the same, five cells in three places", 4200, &[(3, 0, "Ab"), (10, 1, "Q"), (17, 3, "7z")]),
        cells("the same, all 80 cells", 33_000, &[0, 1, 2, 3].map(|y| (0, y, row.as_str()))),
        pixels("WG12232A, one pixel", 3, SBN1661[0], &[(70, 12)]),
        pixels("WO24064B, one pixel", 12, ST7586[0], &[(100, 30)]),
        pixels("WO24064B, two opposite corners", 24, ST7586[0], &[(0, 0), (239, 63)]),
        Work {
            name: "WO24064B, an 8x8 sprite over a photograph, worst frame",
            cost: sprite("").1,
            budget: 64,
            unit: "bytes",
        },
    ]
}

/// What differs from one frame of a film to the next.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    OneCell,
    FiveCells,
    Sprite,
    Everything,
}

impl Change {
    pub const ALL: [Self; 4] = [Self::OneCell, Self::FiveCells, Self::Sprite, Self::Everything];

    pub fn name(self) -> &'static str {
        match self {
            Self::OneCell => "one character cell",
            Self::FiveCells => "five cells in three places",
            Self::Sprite => "a 16x16 sprite that moves by (2, 1)",
            Self::Everything => "everything",
        }
    }
}

/// A panel that many people own.
pub struct Screen {
    pub keys: &'static str,
    pub size: [usize; 2],
    cell: [usize; 2],
    /// A random pixel that the panel shows exactly.
    noise: fn(&mut Rng) -> u32,
}

pub const OLED_ON_I2C: Screen = Screen {
    keys: OLED,
    size: [128, 64],
    cell: [6, 8],
    noise: |random| if random.bool() { WHITE } else { BLACK },
};
pub const COLOR_ON_SPI: Screen = Screen {
    keys: ST7789,
    size: [240, 240],
    cell: [10, 20],
    noise: |random| {
        let mut channel = |bits: u32| (random.u32(..1 << bits) * ((1 << bits) + 1)) >> (2 * bits - 8);
        channel(5) << 16 | channel(6) << 8 | channel(5)
    },
};
/// It lies on its side, as such panels mostly do, so every frame is turned.
pub const LARGE_COLOR_ON_SPI: Screen = Screen {
    keys: "module = 'ST7796'\nrotation = 90\npins = { dc = 25, reset = 27 }",
    size: [480, 320],
    ..COLOR_ON_SPI
};

/// The column and the row of the cell that changes alone.
const LONE_CELL: [usize; 2] = [7, 3];

fn paste(frame: &mut Picture, part: &Picture, left: usize, top: usize) {
    for (y, row) in (top..).zip(part.pixels.chunks(part.width)) {
        frame.pixels[y * frame.width + left..][..row.len()].copy_from_slice(row);
    }
}

impl Screen {
    /// Where the frames of [`Change::OneCell`] differ.
    pub fn one_cell(&self) -> Rect {
        let [across, down] = self.cell;
        Rect::new((LONE_CELL[0] * across) as i32, (LONE_CELL[1] * down) as i32, across as u32, down as u32)
    }

    /// A first frame and `changes` more. All is noise, in which a planner finds no pattern.
    pub fn film(&self, change: Change, changes: usize) -> Vec<Picture> {
        let mut random = Rng::with_seed(1);
        let mut noise = |width, height| Picture::new(width, height, |_, _| (self.noise)(&mut random));
        let [width, height] = self.size;
        let [across, down] = self.cell;
        let ground = noise(width, height);
        let sprite = noise(16, 16);
        let frame = |step: usize| {
            let mut frame = ground.clone();
            let mut cells = |column, row, count| {
                paste(&mut frame, &noise(count * across, down), column * across, row * down)
            };
            match change {
                Change::OneCell => cells(LONE_CELL[0], LONE_CELL[1], 1),
                Change::FiveCells => {
                    cells(3, 1, 2);
                    cells(10, 4, 1);
                    cells(17, 7, 2);
                }
                Change::Sprite => paste(&mut frame, &sprite, 8 + 2 * step, 3 + step),
                Change::Everything => frame = noise(width, height),
            }
            frame
        };
        (0..=changes).map(frame).collect()
    }

    /// The microseconds on the wire for each frame of `film` after its first.
    pub fn wire_times(&self, film: &[Picture]) -> Vec<u64> {
        let mut wired = Wired::new(self.keys, 1);
        let show = |frame: &Picture| {
            wired.canvas.bytes = frame.bytes(wired.canvas.format.name());
            wired.show().wire_us
        };
        let mut times: Vec<u64> = film.iter().map(show).collect();
        assert!(wired.is_right());
        wired.assert_no_breach();
        times.split_off(1)
    }
}
