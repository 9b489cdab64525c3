//! Asking whether a chip is at an I2C address, without writing a byte to it.

use std::io;
use std::ops::RangeInclusive;

/// A read can hang an AIP31068 until it loses power, and the OLEDs here cannot be read.
const NEVER_READ: RangeInclusive<u16> = 0x3C..=0x3E;
/// The expanders of backpacks, all of which can be read.
const ALWAYS_READABLE: RangeInclusive<u16> = 0x20..=0x27;

/// A way to ask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// A read of one byte. Chips that can only be written, such as the SN3218, ignore it.
    Read,
    /// The address alone. Some adapters cannot send it.
    EmptyWrite,
}

/// What asking has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// Something answers.
    Present,
    /// Nothing does.
    Absent,
    /// The adapter cannot ask in the way that would tell.
    Unknown,
}

impl Presence {
    /// What the outcome of one probe means.
    pub fn of(outcome: io::Result<()>) -> Self {
        match outcome {
            Ok(()) => Self::Present,
            Err(error) if error.raw_os_error() == Some(libc::EOPNOTSUPP) => Self::Unknown,
            Err(_) => Self::Absent,
        }
    }

    /// Finds out through `ask`. The read comes first, as an empty write can corrupt some EEPROMs.
    pub fn at(address: u16, mut ask: impl FnMut(Probe) -> Self) -> Self {
        if NEVER_READ.contains(&address) {
            return ask(Probe::EmptyWrite);
        }
        match ask(Probe::Read) {
            Self::Present => Self::Present,
            Self::Absent if ALWAYS_READABLE.contains(&address) => Self::Absent,
            Self::Absent | Self::Unknown => ask(Probe::EmptyWrite),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Presence::*;
    use super::Probe::*;
    use super::*;

    /// The verdict and the probes sent, given the error number of a read and of an empty write.
    fn probed(address: u16, read_error: i32, write_error: i32) -> (Presence, Vec<Probe>) {
        let mut sent = Vec::new();
        let presence = Presence::at(address, |probe| {
            sent.push(probe);
            Presence::of(match if probe == Read { read_error } else { write_error } {
                0 => Ok(()),
                number => Err(io::Error::from_raw_os_error(number)),
            })
        });
        (presence, sent)
    }

    #[test]
    fn a_chip_that_cannot_be_read_is_found_at_any_address() {
        for address in [0x30, 0x3F, 0x54, 0x68, 0x6B] {
            assert_eq!(probed(address, libc::EREMOTEIO, 0).0, Present);
            assert_eq!(probed(address, libc::EREMOTEIO, libc::ENXIO).0, Absent);
        }
    }

    #[test]
    fn no_chip_gets_the_probe_that_can_harm_it() {
        assert_eq!(probed(0x3E, 0, 0), (Present, vec![EmptyWrite]));
        assert_eq!(probed(0x54, 0, 0), (Present, vec![Read]));
    }

    #[test]
    fn a_probe_that_the_adapter_lacks_proves_nothing() {
        assert_eq!(probed(0x3C, 0, libc::EOPNOTSUPP).0, Unknown);
        assert_eq!(probed(0x6B, libc::ENXIO, libc::EOPNOTSUPP).0, Unknown);
        assert_eq!(probed(0x27, libc::EOPNOTSUPP, libc::EOPNOTSUPP).0, Unknown);
        assert_eq!(probed(0x27, libc::EOPNOTSUPP, 0).0, Present);
        assert_eq!(probed(0x27, libc::ENXIO, libc::EOPNOTSUPP).0, Absent);
    }
}
