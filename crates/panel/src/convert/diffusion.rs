//! Serpentine Floyd-Steinberg error diffusion in linear light, steady from frame to frame.
//!
//! Plain diffusion reshuffles everything below a change, and all of that must be sent. Here a
//! pixel whose input is unchanged keeps its level unless the error around it has grown large. A
//! changed pixel has no such leaning, so nothing of an old picture can linger in a new one.
//!
//! It follows that a band of rows gives its last result again if its input, and the errors that come
//! into it from above, are what they were. Such bands are left out.

use lcdd_draw::canvas::color::to_light;
use lcdd_draw::canvas::{Damage, Region, Size};

/// How far past halfway the error must go to move an unchanged pixel, in eighths of a level step.
const LEANING: i32 = 6;
/// When more than one pixel in this many changes, the whole picture starts afresh.
const SCENE_CUT: usize = 4;
/// The errors are kept for one row in this many.
const BAND_HEIGHT: usize = 8;

/// An input value between its two neighbouring levels, in linear light.
#[derive(Clone, Copy)]
struct Between {
    above_low: i32,
    /// 0 for a value that is a level. It then takes no error and passes none on.
    step: i32,
    /// The codes of the two levels.
    codes: [u8; 2],
}

pub struct Diffuser {
    table: Box<[Between; 256]>,
    size: Size,
    /// The error for the row to come, with a spare place at each end.
    errors: Vec<i32>,
    /// What `errors` last was at the top of each band, and below the last.
    band_errors: Vec<i32>,
    /// One row of input.
    row: Vec<u8>,
    /// The last input. Empty if there was none.
    previous: Vec<u8>,
}

impl Diffuser {
    /// `levels` pairs each level's brightness, in rising order, with the code to put out for it.
    pub fn new(levels: &[(u8, u8)], size: Size) -> Self {
        let table = Box::new(std::array::from_fn(|value| {
            let value = value as u8;
            let low = levels.iter().rev().find(|level| level.0 <= value).unwrap_or(&levels[0]);
            let high = levels.iter().find(|level| level.0 >= value).unwrap_or(low);
            let step = (to_light(high.0) - to_light(low.0)) as i32;
            Between {
                above_low: to_light(value) as i32 - to_light(low.0) as i32,
                step,
                codes: [low.1, high.1],
            }
        }));
        let errors = vec![0; size.width + 2];
        Self { table, size, errors, band_errors: Vec::new(), row: vec![0; size.width], previous: Vec::new() }
    }

    /// Forgets the last frame.
    pub fn reset(&mut self) {
        self.previous.clear();
    }

    /// Whether so much differs from the last input that the picture is to start afresh.
    fn is_scene_cut(&mut self, read_row: impl Fn(usize, &mut [u8]), damage: &Damage) -> bool {
        let Size { width, height } = self.size;
        let mut changed = 0;
        for y in damage.bounds().rows {
            if damage.columns_in_row(y).is_some() {
                read_row(y, &mut self.row);
                let pairs = self.row.iter().zip(&self.previous[y * width..]);
                changed += pairs.map(|(new, old)| u32::from(new != old)).sum::<u32>() as usize;
            }
        }
        changed * SCENE_CUT > width * height
    }

    /// Dithers the input, whose rows `read_row` gives and of which only `damage` changed, into `codes`.
    /// That must still hold the last result. Returns where it may have changed.
    pub fn diffuse(
        &mut self,
        read_row: impl Fn(usize, &mut [u8]),
        damage: &Damage,
        codes: &mut [u8],
    ) -> Damage {
        let Size { width, height } = self.size;
        let is_fresh = self.previous.is_empty() || self.is_scene_cut(&read_row, damage);
        let errors_of = |band: usize| band * (width + 2)..(band + 1) * (width + 2);
        self.previous.resize(width * height, 0);
        self.band_errors.resize(errors_of(height.div_ceil(BAND_HEIGHT)).end, 0);
        let mut changed = Damage::default();
        let mut has_new_errors = false;
        for (band, top) in (0..height).step_by(BAND_HEIGHT).enumerate() {
            let rows = top..height.min(top + BAND_HEIGHT);
            let is_damaged = rows.clone().any(|y| damage.columns_in_row(y).is_some());
            if !is_fresh && !has_new_errors && !is_damaged {
                continue;
            }
            self.errors.copy_from_slice(&self.band_errors[errors_of(band)]);
            for y in rows.clone() {
                let diffuse_row = match (y % 2 == 0, is_fresh) {
                    (true, true) => diffuse_row::<true, false>,
                    (true, false) => diffuse_row::<true, true>,
                    (false, true) => diffuse_row::<false, false>,
                    (false, false) => diffuse_row::<false, true>,
                };
                read_row(y, &mut self.row);
                let previous = &mut self.previous[y * width..][..width];
                diffuse_row(&self.table, &self.row, previous, &mut codes[y * width..], &mut self.errors);
                previous.copy_from_slice(&self.row);
            }
            let below = &mut self.band_errors[errors_of(band + 1)];
            has_new_errors = below[1..=width] != self.errors[1..=width];
            below.copy_from_slice(&self.errors);
            changed.add(Region { columns: 0..width, rows });
        }
        changed
    }
}

fn diffuse_row<const RIGHTWARDS: bool, const STEADY: bool>(
    table: &[Between; 256],
    input: &[u8],
    previous: &[u8],
    codes: &mut [u8],
    errors: &mut [i32],
) {
    let width = input.len();
    let previous = &previous[..width];
    let codes = &mut codes[..width];
    let errors = &mut errors[..width + 2];
    // Errors are kept in sixteenths: 7 go ahead, and 3, 5 and 1 to the row below.
    let (mut ahead, mut below_behind, mut below) = (0, 0, 0);
    for count in 0..width {
        let x = if RIGHTWARDS { count } else { width - 1 - count };
        let Between { above_low, step, codes: [low, high] } = table[usize::from(input[x])];
        let mut eighths = 4;
        if STEADY {
            let leaning = if codes[x] == high { -LEANING } else { LEANING };
            eighths += leaning * i32::from(input[x] == previous[x]);
        }
        let wanted = (above_low * 16 + errors[x + 1] + ahead) >> 4;
        let goes_up = wanted > (step * eighths) >> 3;
        // Noise is what a branch predictor cannot learn.
        let error = std::hint::select_unpredictable(goes_up, wanted - step, wanted) & -i32::from(step != 0);
        codes[x] = std::hint::select_unpredictable(goes_up, high, low);
        errors[if RIGHTWARDS { x } else { x + 2 }] = below_behind + 3 * error;
        (ahead, below_behind, below) = (7 * error, below + 5 * error, error);
    }
    errors[if RIGHTWARDS { width } else { 1 }] = below_behind;
}
