//! The WO24064B: an ST7586S whose glass uses SEG239 to SEG0 and COM63 to COM0.

use crate::observer::{Breach, Observer, Word};
use crate::pins::{Pin, Pins};
use crate::receiver::{Minimums, Parallel, ResetPin, Serial};
use crate::{Appearance, Interface, MICROSECOND, MILLISECOND};

const PARALLEL: Minimums =
    Minimums { cycle: 240, high: 100, low: 100, address_setup: 0, data_setup: 20, hold: 20 };
const SERIAL: Minimums =
    Minimums { cycle: 200, high: 140, low: 60, address_setup: 30, data_setup: 20, hold: 20 };
const RESET_RECOVERY: u64 = 120 * MILLISECOND;

/// 12.3 V, the most for this bias with four grays; below 7.44 V the glass shows nothing.
const HIGHEST_VOP: i32 = 217;
const LOWEST_VOP: i32 = 0x60;

#[derive(Debug, Default)]
struct Modes {
    awake: bool,
    display_on: bool,
    analog_on: bool,
    ram_enabled: bool,
    monochrome: bool,
    inverse: bool,
    partial: bool,
    all_pixels: Option<bool>,
    read_modify_write: bool,
    otp_open: bool,
    scan_direction: u8,
    start_line: usize,
    duty: usize,
    first_com: usize,
    vop: i32,
    vop_offset: i32,
    bias: u8,
    booster: u8,
    divider: u8,
    line_inversion: u8,
    /// The fixed rows at the top, those that scroll, and the fixed ones at the bottom.
    scroll_area: [u8; 3],
    temperature_ranges: [u8; 3],
    /// For gray, then for monochrome. Only the one in use shows in `settings`.
    frame_rates: [[u8; 4]; 2],
}

impl Modes {
    fn after_reset() -> Self {
        Self {
            duty: 0x9F,
            bias: 4,
            booster: 7,
            vop: 0x142,
            scroll_area: [0, 160, 0],
            temperature_ranges: [30, 40, 50],
            ..Self::default()
        }
    }

    fn is_lit(&self) -> bool {
        self.awake && self.display_on && self.analog_on
    }
}

/// The columns or the rows of a window.
#[derive(Default)]
struct Span {
    first: usize,
    last: usize,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    column: usize,
    row: usize,
}

struct Chip {
    modes: Modes,
    ram: Vec<u8>,
    columns: Span,
    rows: Span,
    cursor: Cursor,
    command: u8,
    parameters: Vec<u8>,
    ready_at: u64,
    awake_at: u64,
}

/// How many parameters a command takes, or None if there is no such command.
fn parameter_count(command: u8) -> Option<usize> {
    Some(match command {
        0x00 | 0x01 | 0x10..=0x13 | 0x20..=0x23 | 0x28 | 0x29 | 0x2C | 0x2E | 0x38 | 0x39 => 0,
        0xB8 | 0xB9 | 0xC1 | 0xC2 | 0xE1..=0xE3 => 0,
        0x36
        | 0x37
        | 0x3A
        | 0xB0
        | 0xB1
        | 0xB3..=0xB5
        | 0xC3
        | 0xC4
        | 0xC7
        | 0xD0
        | 0xD7
        | 0xE0
        | 0xE4
        | 0xE5 => 1,
        0xC0 => 2,
        0x33 | 0xF2 => 3,
        0x2A | 0x2B | 0x30 | 0xF0 | 0xF1 => 4,
        0xF4 => 8,
        _ => return None,
    })
}

impl Chip {
    fn reset(&mut self, now: u64) {
        self.modes = Modes::after_reset();
        self.columns = Span { first: 0, last: 127 };
        self.rows = Span { first: 0, last: 159 };
        self.command = 0;
        self.ready_at = now + RESET_RECOVERY;
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        let is_idle_word = !is_data && byte == 0;
        // The sheet's own sequence switches the display off while the chip is still waking.
        let may_come_while_waking = !is_data && byte == 0x28;
        let is_ready = now >= self.ready_at && (now >= self.awake_at || may_come_while_waking);
        if !is_idle_word && !observer.require(is_ready, Breach::WriteTooEarly) {
            return;
        }
        observer.record(is_data, byte);
        if is_data && self.command == 0x2C {
            return self.store(byte);
        }
        if is_data {
            self.parameters.push(byte);
        } else {
            self.command = byte;
            self.parameters.clear();
        }
        match parameter_count(self.command) {
            Some(count) if self.parameters.len() < count => {}
            Some(count) if self.parameters.len() == count => {
                let was_lit = self.modes.is_lit();
                self.execute(now, observer);
                observer.blanks += u64::from(was_lit && !self.modes.is_lit());
                let driving = self.modes.awake && self.modes.analog_on;
                observer.require(
                    !driving || self.modes.vop + self.modes.vop_offset <= HIGHEST_VOP,
                    Breach::VoltageTooHigh,
                );
            }
            _ => {
                self.parameters.truncate(8);
                observer.count(Breach::InvalidCommand);
            }
        }
    }

    fn store(&mut self, byte: u8) {
        let Cursor { column, row } = self.cursor;
        if self.modes.ram_enabled {
            self.ram[row * 128 + column] = byte;
        }
        self.cursor = match (column >= self.columns.last, row >= self.rows.last) {
            (false, _) => Cursor { column: column + 1, row },
            (true, false) => Cursor { column: self.columns.first, row: row + 1 },
            (true, true) => Cursor { column: self.columns.first, row: self.rows.first },
        };
    }

    fn window(&self, last: usize, observer: &mut Observer) -> Span {
        let [start, end] =
            [0, 2].map(|at| usize::from(self.parameters[at]) << 8 | usize::from(self.parameters[at + 1]));
        observer.require(start <= end && end <= last, Breach::InvalidAddress);
        Span { first: start.min(last), last: end.min(last) }
    }

    fn execute(&mut self, now: u64, observer: &mut Observer) {
        let first = self.parameters.first().copied().unwrap_or(0);
        let odd = self.command & 1 == 1;
        let modes = &mut self.modes;
        match self.command {
            0x01 => {
                let scan_direction = modes.scan_direction;
                self.reset(now);
                self.modes.scan_direction = scan_direction;
            }
            0x10 => {
                observer.require(!modes.display_on, Breach::PowerOrder);
                modes.awake = false;
            }
            0x11 if !modes.awake => (modes.awake, self.awake_at) = (true, now + 50 * MILLISECOND),
            0x12 | 0x13 => (modes.partial, modes.all_pixels) = (!odd, None),
            0x20 | 0x21 => modes.inverse = odd,
            0x22 | 0x23 => modes.all_pixels = Some(odd),
            0x28 | 0x29 => modes.display_on = odd,
            0x2A => self.columns = self.window(127, observer),
            0x2B => self.rows = self.window(159, observer),
            0x2C => self.cursor = Cursor { column: self.columns.first, row: self.rows.first },
            0x36 => {
                observer.require([0x00, 0x48, 0x80, 0xC8].contains(&first), Breach::InvalidCommand);
                modes.scan_direction = first;
            }
            0x33 => modes.scroll_area.copy_from_slice(&self.parameters),
            0xF2 => modes.temperature_ranges.copy_from_slice(&self.parameters),
            0x37 => modes.start_line = first.into(),
            0x38 | 0x39 => modes.monochrome = odd,
            0x3A => modes.ram_enabled = observer.require(first == 0x02, Breach::InvalidCommand),
            0xB0 => modes.duty = first.into(),
            0xB1 => modes.first_com = first.into(),
            0xB3 => modes.divider = first & 3,
            0xB5 => modes.line_inversion = first,
            0xB8 | 0xB9 => modes.read_modify_write = !odd,
            0xC0 => modes.vop = i32::from(self.parameters[1] & 1) << 8 | i32::from(first),
            0xC1 | 0xC2 => modes.vop += if odd { 1 } else { -1 },
            0xC3 => modes.bias = first & 7,
            0xC4 => modes.booster = first & 7,
            0xC7 => modes.vop_offset = i32::from((first << 1) as i8 >> 1),
            0xD0 => modes.analog_on = first == 0x1D,
            0xE0 => {
                observer.require(first == 0, Breach::OtpBurn);
                (modes.otp_open, self.ready_at) = (true, now + 10 * MILLISECOND);
            }
            0xE1 => modes.otp_open = false,
            0xE3 => {
                // No sheet says what loading the trim does to a lit glass, so it counts as a flicker.
                observer.blanks += u64::from(modes.is_lit());
                (modes.vop_offset, self.ready_at) = (0, now + 20 * MILLISECOND);
            }
            0xE2 | 0xE4 | 0xE5 => observer.count(Breach::OtpBurn),
            0xF0 | 0xF1 => modes.frame_rates[usize::from(odd)].copy_from_slice(&self.parameters),
            // The rest set up the partial area and Vop's response to temperature, which are not modelled.
            _ => {}
        }
    }

    fn drive(&self, segment: usize, com: usize) -> u8 {
        let modes = &self.modes;
        let line = com.checked_sub(modes.first_com).filter(|&line| line <= modes.duty);
        if !modes.is_lit() || modes.partial || modes.vop + modes.vop_offset < LOWEST_VOP {
            return 0;
        }
        let Some(line) = line else {
            return 0;
        };
        if let Some(on) = modes.all_pixels {
            return 3 * u8::from(on);
        }
        let [top, scrolling, _] = modes.scroll_area.map(usize::from);
        let scrolls = (top..top + scrolling).contains(&line);
        let line = if scrolls { top + (line - top + modes.start_line) % scrolling } else { line } % 160;
        let row = if modes.scan_direction & 0x80 != 0 { 159 - line } else { line };
        let pixel = if modes.scan_direction & 0x40 != 0 { 383 - segment } else { segment };
        let shade = self.ram[row * 128 + pixel / 3] >> [6, 3, 0][pixel % 3] & 3;
        let shade = if modes.monochrome { 3 * (shade >> 1) } else { shade };
        if modes.inverse { 3 - shade } else { shade }
    }
}

enum Input {
    Parallel(Parallel),
    Serial(Serial),
}

pub(super) struct Module {
    chip: Chip,
    input: Input,
    interface: Interface,
    reset: ResetPin,
}

impl Module {
    pub fn new(interface: Interface, now: u64, random: &mut fastrand::Rng) -> Self {
        let mut ram = vec![0; 128 * 160];
        random.fill(&mut ram);
        let mut chip = Chip {
            modes: Modes::default(),
            ram,
            columns: Span::default(),
            rows: Span::default(),
            cursor: Cursor::default(),
            command: 0,
            parameters: Vec::new(),
            ready_at: 0,
            awake_at: 0,
        };
        chip.reset(now);
        let input = match interface {
            Interface::Intel => Input::Parallel(Parallel::intel(PARALLEL)),
            Interface::Motorola => Input::Parallel(Parallel::motorola(Pin::Enable, PARALLEL)),
            Interface::FourLine => Input::Serial(Serial::new(false, SERIAL, 30)),
            Interface::ThreeLine => Input::Serial(Serial::new(true, SERIAL, 30)),
        };
        Self { chip, input, interface, reset: ResetPin::default() }
    }
}

impl super::Module for Module {
    fn pulled_high(&self) -> u32 {
        Pin::Reset.bit()
            | match self.interface {
                Interface::Intel => Pin::ReadWrite.bit() | Pin::Enable.bit(),
                Interface::Motorola => 0,
                Interface::FourLine | Interface::ThreeLine => Pin::ChipSelect.bit() | Pin::Clock.bit(),
            }
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        let chip = &mut self.chip;
        if self.reset.released(pins, 10 * MICROSECOND, observer) {
            observer.blanks += u64::from(chip.modes.is_lit());
            chip.reset(pins.now);
        }
        match &mut self.input {
            _ if !pins.is_high(Pin::Reset) => {}
            Input::Parallel(_) if pins.is_high(Pin::ChipSelect) => {}
            Input::Parallel(receiver) => {
                receiver.sense(pins, observer, |is_data, byte, observer| {
                    chip.take(is_data, byte, pins.now, observer)
                });
            }
            Input::Serial(receiver) => {
                if let Some(Word { is_data, byte }) = receiver.sense(pins, observer) {
                    chip.take(is_data, byte, pins.now, observer);
                }
            }
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        let word = match &mut self.input {
            _ if pins.is_high(Pin::ChipSelect) => None,
            Input::Parallel(_) => Some(Word { is_data: pins.is_high(Pin::Select), byte: pins.levels as u8 }),
            Input::Serial(receiver) => receiver.shift(pins.is_high(Pin::SerialData).into(), pins),
        };
        if let Some(Word { is_data, byte }) = word {
            self.chip.take(is_data, byte, pins.now, observer);
        }
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        self.chip.take(is_data, byte, now, observer);
    }

    fn glass(&self, _video: &[u8]) -> Appearance {
        Appearance::Drive(
            (0..240 * 64).map(|pixel| 85 * self.chip.drive(239 - pixel % 240, 63 - pixel / 240)).collect(),
        )
    }

    fn settings(&self) -> String {
        let modes = &self.chip.modes;
        // The trim is left out: only a reset, or a load on dark glass, can restore it.
        format!(
            "{:?}",
            Modes {
                frame_rates: [modes.frame_rates[usize::from(modes.monochrome)]; 2],
                vop_offset: 0,
                ..*modes
            }
        )
    }
}
