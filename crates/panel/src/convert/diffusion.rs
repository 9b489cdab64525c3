//! Serpentine Floyd-Steinberg error diffusion in linear light, steady from frame to frame.
//!
//! Plain diffusion reshuffles everything below a change, and all of that must be sent. Here a
//! pixel whose input is unchanged keeps its level unless the error around it has grown large. A
//! changed pixel has no such leaning, so nothing of an old picture can linger in a new one.

use lcdd_draw::canvas::color::to_light;

/// How far past halfway the error must go to move an unchanged pixel, in eighths of a level step.
const LEANING: i32 = 6;
/// When more than one pixel in this many changes, the whole picture starts afresh.
const SCENE_CUT: usize = 4;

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
    width: usize,
    /// The error for the row to come, with a spare place at each end.
    errors: Vec<i32>,
    previous: Vec<u8>,
}

impl Diffuser {
    /// `levels` pairs each level's brightness, in rising order, with the code to put out for it.
    pub fn new(levels: &[(u8, u8)], width: usize) -> Self {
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
        Self { table, width, errors: vec![0; width + 2], previous: Vec::new() }
    }

    /// Forgets the last frame.
    pub fn reset(&mut self) {
        self.previous.clear();
    }

    /// Dithers `input` into `codes`, which must still hold the last result.
    pub fn diffuse(&mut self, input: &[u8], codes: &mut [u8]) {
        let changed: u32 = input.iter().zip(&self.previous).map(|(new, old)| u32::from(new != old)).sum();
        let is_fresh = self.previous.is_empty() || changed as usize * SCENE_CUT > input.len();
        self.previous.resize(input.len(), 0);
        self.errors.fill(0);
        let rows = input.chunks_exact(self.width).zip(self.previous.chunks_exact(self.width));
        for (y, ((input, previous), codes)) in rows.zip(codes.chunks_exact_mut(self.width)).enumerate() {
            let row = match (y % 2 == 0, is_fresh) {
                (true, true) => diffuse_row::<true, false>,
                (true, false) => diffuse_row::<true, true>,
                (false, true) => diffuse_row::<false, false>,
                (false, false) => diffuse_row::<false, true>,
            };
            row(&self.table, input, previous, codes, &mut self.errors);
        }
        self.previous.copy_from_slice(input);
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
