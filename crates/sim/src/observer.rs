//! What a module notes about its treatment, and the noise on its wires.

use std::collections::{BTreeMap, BTreeSet};

/// A way to break a datasheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breach {
    /// A write before the previous instruction had finished. It is lost.
    WriteWhileBusy,
    /// A write too soon after power-up, a reset or a wake-up. It is lost.
    WriteTooEarly,
    /// A strobe or clock level held too briefly. The edge is lost.
    ShortPulse,
    /// Strobes or clock edges too close together. The edge is lost.
    ClockTooFast,
    /// Data that moved too shortly before it was taken. The old level is taken.
    DataSetup,
    /// RS, A0 or chip select moved too shortly before the strobe, or during it.
    AddressSetup,
    /// A line that moved too soon after data was taken.
    Hold,
    /// The module drove the data lines against the host.
    BusContention,
    /// Chip select rose in the middle of a word. The word is lost.
    PartialWord,
    /// A reset pulse too short to count.
    ShortReset,
    /// An address outside the RAM.
    InvalidAddress,
    /// A command or parameter that the datasheet does not list.
    InvalidCommand,
    /// A command that programs the one-time memory.
    OtpBurn,
    /// More voltage on the glass than it is made for.
    VoltageTooHigh,
    /// Supplies and display switched in the wrong order.
    PowerOrder,
    /// A command with too many parameters, or cut short by the next.
    ParameterCount,
    /// A write to a chip that needs a reset pulse after power-up, and has had none.
    MissingReset,
    /// A clock that idles low, on a module without chip select. The byte is lost.
    ClockPolarity,
    /// A read from a chip that can only be written.
    InvalidRead,
}

/// What noise does to one strobe.
#[derive(Clone, Copy, Debug)]
pub(super) enum Glitch {
    Double,
    Lose,
    Flip(u8),
}

/// A byte as a chip takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// Whether it is data, or else a command.
    pub is_data: bool,
    /// Its value.
    pub byte: u8,
}

/// A glitch that is yet to strike.
pub(super) struct Coming {
    pub strobes_before: u32,
    pub glitch: Glitch,
}

/// What a chip makes of one strobe.
pub(super) struct Strobe {
    pub times: usize,
    pub levels: u16,
}

#[derive(Default)]
pub(super) struct Observer {
    pub breaches: BTreeMap<Breach, u64>,
    /// How often a lit picture was switched off or cleared.
    pub blanks: u64,
    /// How often a CGRAM row changed while a visible cell showed it.
    pub glyph_swaps: u64,
    /// Each byte taken while recording is on.
    pub transcript: Option<Vec<Word>>,
    pub pending: Option<Coming>,
    /// Whether noise has been injected, so that a byte may not be the host's.
    pub has_seen_noise: bool,
    /// The optional registers that were set before any noise.
    pub host_registers: BTreeSet<u8>,
}

impl Observer {
    pub fn count(&mut self, breach: Breach) {
        *self.breaches.entry(breach).or_default() += 1;
    }

    /// Counts `breach` unless `holds`, and returns `holds`.
    pub fn require(&mut self, holds: bool, breach: Breach) -> bool {
        if !holds {
            self.count(breach);
        }
        holds
    }

    pub fn record(&mut self, is_data: bool, byte: u8) {
        if let Some(transcript) = &mut self.transcript {
            transcript.push(Word { is_data, byte });
        }
    }

    pub fn record_data(&mut self, bytes: &[u8]) {
        if let Some(transcript) = &mut self.transcript {
            transcript.extend(bytes.iter().map(|&byte| Word { is_data: true, byte }));
        }
    }

    /// Passes a strobe over `width` lines through the noise.
    pub fn disturb(&mut self, levels: u16, width: u8) -> Strobe {
        let clean = Strobe { times: 1, levels };
        match self.pending.take() {
            None => clean,
            Some(Coming { strobes_before: 0, glitch }) => match glitch {
                Glitch::Double => Strobe { times: 2, ..clean },
                Glitch::Lose => Strobe { times: 0, ..clean },
                Glitch::Flip(line) => Strobe { levels: levels ^ 1 << (line % width), ..clean },
            },
            Some(Coming { strobes_before, glitch }) => {
                self.pending = Some(Coming { strobes_before: strobes_before - 1, glitch });
                clean
            }
        }
    }
}
