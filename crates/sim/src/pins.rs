//! A module's pins: their levels, and when each last moved.

/// A pin of a module, by its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pin {
    /// DB0 to DB7.
    Data(u8),
    /// RS or A0: high for data, low for a command.
    Select,
    /// R/W, which is /WR on an 8080 bus.
    ReadWrite,
    /// E, or CS1 of the WG12232A; /RD on an 8080 bus.
    Enable,
    /// The second chip's E.
    SecondEnable,
    /// Chip select, active low.
    ChipSelect,
    /// Reset, active low.
    Reset,
    /// The serial clock.
    Clock,
    /// Serial data.
    SerialData,
    /// The switch of the backlight.
    Backlight,
}

pub(super) const DATA_PINS: u32 = 0xFF;

impl Pin {
    const fn index(self) -> usize {
        match self {
            Self::Data(bit) => bit as usize & 7,
            Self::Select => 8,
            Self::ReadWrite => 9,
            Self::Enable => 10,
            Self::SecondEnable => 11,
            Self::ChipSelect => 12,
            Self::Reset => 13,
            Self::Clock => 14,
            Self::SerialData => 15,
            Self::Backlight => 16,
        }
    }

    pub(super) const fn bit(self) -> u32 {
        1 << self.index()
    }
}

pub(super) struct Pins {
    /// Nanoseconds of simulated time.
    pub now: u64,
    pub levels: u32,
    /// The pins that the host drives.
    pub driven: u32,
    /// The pins that changed at `now`.
    pub moved: u32,
    moved_at: [u64; 17],
}

impl Pins {
    pub fn new(now: u64, levels: u32) -> Self {
        Self { now, levels, driven: 0, moved: 0, moved_at: [0; 17] }
    }

    pub fn change(&mut self, levels: u32) {
        self.moved = self.levels ^ levels;
        self.levels = levels;
        let mut rest = self.moved;
        while rest != 0 {
            self.moved_at[rest.trailing_zeros() as usize] = self.now;
            rest &= rest - 1;
        }
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        self.levels & pin.bit() != 0
    }

    pub fn just_moved(&self, pin: Pin) -> bool {
        self.moved & pin.bit() != 0
    }

    pub fn steady_for(&self, pin: Pin) -> u64 {
        self.now - self.moved_at[pin.index()]
    }
}
