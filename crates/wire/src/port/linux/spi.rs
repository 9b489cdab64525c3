//! SPI through spidev.

use std::path::{Path, PathBuf};

use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

use super::{Node, write_failed};
use crate::port::{Result, Spi, SpiClock, Transfer};

const BUFFER_SIZE_PARAMETER: &str = "/sys/module/spidev/parameters/bufsiz";
const DEFAULT_BUFFER_SIZE: usize = 4096;

pub(super) struct Device {
    spidev: Spidev,
    path: PathBuf,
    hz: u32,
    message_limit: usize,
}

impl Device {
    pub(super) fn open(path: &Path, clock: SpiClock) -> Result<Self> {
        let mut spidev = Spidev::new(Node::Spi.claim(path, 0)?);
        let mode = if clock.idles_high { SpiModeFlags::SPI_MODE_3 } else { SpiModeFlags::SPI_MODE_0 };
        spidev
            .configure(
                SpidevOptions::new().mode(mode).bits_per_word(8).lsb_first(false).max_speed_hz(clock.hz),
            )
            .map_err(|error| Node::Spi.explain(path, &error))?;
        let stated =
            std::fs::read_to_string(BUFFER_SIZE_PARAMETER).ok().and_then(|text| text.trim().parse().ok());
        Ok(Self {
            spidev,
            path: path.to_owned(),
            hz: clock.hz,
            message_limit: stated.unwrap_or(DEFAULT_BUFFER_SIZE),
        })
    }
}

impl Spi for Device {
    fn send(&mut self, transfers: &[Transfer<'_>]) -> Result<()> {
        let mut message: Vec<SpidevTransfer<'_, '_>> = transfers
            .iter()
            .enumerate()
            .map(|(index, transfer)| {
                let mut raw = SpidevTransfer::write(transfer.bytes);
                raw.speed_hz = self.hz;
                raw.delay_usecs = transfer.delay_us;
                // On the last transfer this flag means the opposite: keep the chip selected.
                raw.cs_change = u8::from(index + 1 < transfers.len());
                raw
            })
            .collect();
        self.spidev.transfer_multiple(&mut message).map_err(|error| write_failed(&self.path, &error))
    }

    fn message_limit(&self) -> usize {
        self.message_limit
    }
}
