//! Noise to draw: any shift, mirror or exchange of colours changes it.

use lcdd_sim::{Appearance, Cell};

pub struct Picture {
    /// What the witness is given.
    pub rgb: Vec<u8>,
    /// What the glass must then show.
    pub glass: Appearance,
}

/// One of the levels of `bits` bits, stretched to eight.
fn level(random: &mut fastrand::Rng, bits: u32) -> u8 {
    let top = random.u8(..) >> (8 - bits) << (8 - bits);
    (0..8).step_by(bits as usize).fold(0, |level, shift| level | top >> shift)
}

pub fn grays([width, height]: [usize; 2], bits: u32) -> Picture {
    let mut random = fastrand::Rng::with_seed(1);
    let levels: Vec<u8> = (0..width * height).map(|_| level(&mut random, bits)).collect();
    Picture { rgb: levels.iter().flat_map(|&level| [level; 3]).collect(), glass: Appearance::Drive(levels) }
}

pub fn colors([width, height]: [usize; 2], bits: [u32; 3]) -> Picture {
    let mut random = fastrand::Rng::with_seed(1);
    let pixels: Vec<[u8; 3]> =
        (0..width * height).map(|_| bits.map(|bits| level(&mut random, bits))).collect();
    let packed = pixels.iter().map(|&[red, green, blue]| u32::from_be_bytes([0, red, green, blue]));
    Picture { rgb: pixels.concat(), glass: Appearance::Colors(packed.collect()) }
}

/// Rows of letters and digits that no font draws alike.
pub fn text([columns, rows]: [usize; 2]) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut letter = || char::from(*random.choice(b"DFGJLNQRUWZbdfhkmnrtuwz23456789").unwrap());
    (0..rows).map(|_| (0..columns).map(|_| letter()).collect()).collect()
}

pub fn cells(rows: &[String]) -> Appearance {
    Appearance::Cells(rows.concat().chars().map(Cell::Rom).collect())
}
