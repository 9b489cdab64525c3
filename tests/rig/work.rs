//! Typical changes to a picture, and what they cost on the simulated wire.
#![allow(dead_code, reason = "the benchmark prints what the tests only compare")]

use super::wired::*;

#[derive(Debug)]
pub struct Work {
    pub name: &'static str,
    pub cost: u64,
    pub budget: u64,
    pub unit: &'static str,
}

/// Gray with smooth shapes and grain, like a photograph.
pub fn photograph(width: usize, height: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let shade = |at: usize| {
        let (x, y) = ((at % width) as f64, (at / width) as f64);
        (125.0 + 105.0 * (x / 23.0).sin() * (y / 11.0 + x / 60.0).cos() + 16.0 * random.f64()) as u8
    };
    (0..width * height).map(shade).collect()
}

/// The mean and the most bytes of a frame, while an 8x8 sprite crosses a photograph on the WO24064B.
pub fn sprite(extra_keys: &str) -> (u64, u64) {
    let (mut wired, ground) = (Wired::new(&format!("{}\n{extra_keys}", ST7586[0]), 1), photograph(240, 64));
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
