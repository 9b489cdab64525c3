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

#[derive(Default)]
pub(super) struct Observer {
    pub breaches: BTreeMap<Breach, u64>,
    /// How often a lit picture was switched off or cleared.
    pub blanks: u64,
    /// How often a CGRAM row changed while a visible cell showed it.
    pub glyph_swaps: u64,
    /// Each byte taken, with whether it was data, while recording is on.
    pub transcript: Option<Vec<(bool, u8)>>,
    /// A glitch, and how many strobes pass before it.
    pub pending: Option<(u32, Glitch)>,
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
            transcript.push((is_data, byte));
        }
    }

    pub fn record_data(&mut self, bytes: &[u8]) {
        if let Some(transcript) = &mut self.transcript {
            transcript.extend(bytes.iter().map(|&byte| (true, byte)));
        }
    }

    /// Passes a strobe over `width` lines through the noise: how many times it counts, and with what.
    pub fn disturb(&mut self, value: u16, width: u8) -> (usize, u16) {
        match &mut self.pending {
            None => (1, value),
            Some((0, glitch)) => {
                let outcome = match *glitch {
                    Glitch::Double => (2, value),
                    Glitch::Lose => (0, value),
                    Glitch::Flip(line) => (1, value ^ 1 << (line % width)),
                };
                self.pending = None;
                outcome
            }
            Some((strobes, _)) => {
                *strobes -= 1;
                (1, value)
            }
        }
    }
}
