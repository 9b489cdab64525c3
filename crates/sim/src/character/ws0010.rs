//! What Winstar's WS0010 adds: a resynchronisation, a supply, four fonts and a graphics mode.

use crate::masks::Mask;

const DOTS_ACROSS: usize = 100;
const FONTS: [Mask; 4] =
    [Mask::WinstarJapanese, Mask::WinstarEuropeanOne, Mask::WinstarRussian, Mask::WinstarEuropeanTwo];

#[derive(Debug)]
struct Modes {
    font: Mask,
    graphics: bool,
    powered: bool,
}

pub(super) struct Ws0010 {
    modes: Modes,
    zero_nibbles: u8,
    /// Two pages of bytes, each eight dots high.
    dots: [[u8; DOTS_ACROSS]; 2],
    x: usize,
    page: usize,
}

impl Ws0010 {
    pub fn new(random: &mut fastrand::Rng) -> Self {
        let mut dots = [[0; DOTS_ACROSS]; 2];
        random.fill(dots.as_flattened_mut());
        let modes = Modes { font: FONTS[0], graphics: false, powered: true };
        Self { modes, zero_nibbles: 0, dots, x: 0, page: 0 }
    }

    /// Whether this strobe is the fifth, or a later one, of a run of zero nibbles with RS low.
    pub fn counts_to_five(&mut self, is_data: bool, lines: u8) -> bool {
        self.zero_nibbles = if is_data || lines >> 4 != 0 { 0 } else { self.zero_nibbles.saturating_add(1) };
        self.zero_nibbles >= 5
    }

    pub fn instruction(&mut self, byte: u8) -> bool {
        match byte {
            0x00 => {}
            0x13 | 0x17 | 0x1B | 0x1F => {
                (self.modes.graphics, self.modes.powered) = (byte & 8 != 0, byte & 4 != 0)
            }
            0x20..=0x3F => {
                self.modes.font = FONTS[usize::from(byte & 3)];
                return false;
            }
            0x40..=0x7F if self.modes.graphics => self.page = usize::from(byte & 1),
            0x80..=0xFF if self.modes.graphics => self.x = usize::from(byte & 127),
            _ => return false,
        }
        true
    }

    pub fn store(&mut self, byte: u8) -> bool {
        if self.modes.graphics {
            if let Some(column) = self.dots[self.page].get_mut(self.x) {
                *column = byte;
            }
            self.x = (self.x + 1) % 128;
        }
        self.modes.graphics
    }

    pub fn is_powered(&self) -> bool {
        self.modes.powered
    }

    pub fn font(&self) -> Mask {
        self.modes.font
    }

    /// In graphics mode, the dots that fall on a cell of the glass.
    pub fn graphic_cell(&self, line: usize, position: usize) -> Option<[u8; 8]> {
        let columns = || self.dots[line].iter().skip(5 * position).take(5);
        let row = |row: usize| columns().fold(0, |dots, column| dots << 1 | column >> row & 1);
        self.modes.graphics.then(|| std::array::from_fn(row))
    }

    pub fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
