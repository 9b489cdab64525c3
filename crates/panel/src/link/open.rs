//! Opens the devices of a link, on any host.

use lcdd_wire::bus::Bus;
use lcdd_wire::bus::i2c::ControlByte;
use lcdd_wire::bus::parallel::{HeldLine, Parallel, Timing, Wiring};
use lcdd_wire::bus::serial::{BitBang, FourLine, ThreeLine};
use lcdd_wire::port::{DeviceError, Host, Result};

use super::attachment::{BusKind, Role};
use super::route::{Link, Route};
use crate::controller::ResetLine;

/// Short enough for an adapter's one-second timeout even at 10 kHz.
const LONGEST_I2C_PAYLOAD: usize = 1024;

impl Link {
    fn parallel_wiring(&self) -> Wiring {
        let lines = |roles: &[Role]| roles.iter().filter_map(|&role| self.line(role)).collect::<Vec<u32>>();
        // /RD comes before chip select, so that the chip is never selected while it would read.
        let held = [(Role::Rd, true), (Role::Rw, false), (Role::Cs, false)];
        Wiring {
            data: self.data_lines(),
            select: self.line(Role::Rs).or(self.line(Role::A0)).unwrap_or_default(),
            strobes: lines(&[Role::E, Role::E2, Role::Cs1, Role::Cs2, Role::Wr]),
            strobe_idles_high: self.bus == BusKind::Intel,
            held: held
                .iter()
                .filter_map(|&(role, is_high)| Some(HeldLine { line: self.line(role)?, is_high }))
                .collect(),
        }
    }

    /// Opens the bus of a chip that can be on a parallel one, with `timing`.
    pub fn open(&self, host: &dyn Host, timing: Timing) -> Result<Box<dyn Bus>> {
        if self.route != Route::Parallel {
            return self.open_serial(host);
        }
        let timing = timing.at_most(self.strobe_hz);
        Ok(Box::new(Parallel::open(host, self.gpiochip.as_deref(), &self.parallel_wiring(), timing)?))
    }

    /// Opens the bus of a chip that is on I2C or SPI.
    pub fn open_serial(&self, host: &dyn Host) -> Result<Box<dyn Bus>> {
        let chip = self.gpiochip.as_deref();
        let hz = self.clock.hz;
        Ok(match (&self.route, self.line(Role::Dc)) {
            (Route::I2c { device, address }, _) => {
                Box::new(ControlByte::new(host.i2c(device, *address)?, host.clock(), hz, LONGEST_I2C_PAYLOAD))
            }
            (Route::Spi(device), Some(dc)) => Box::new(FourLine::new(
                host.spi(device, self.clock)?,
                host.lines(chip, &[dc], 0)?,
                host.clock(),
                hz,
            )),
            (Route::Spi(device), None) => {
                Box::new(ThreeLine::new(host.spi(device, self.clock)?, host.clock(), hz))
            }
            (Route::BitBang(wiring), _) => Box::new(BitBang::open(host, chip, *wiring, self.clock)?),
            (Route::Parallel | Route::Kernel, _) => {
                return Err(DeviceError::new("this is no serial bus".to_owned()));
            }
        })
    }

    /// Takes the reset line, if there is one, and leaves it high.
    pub fn open_reset(&self, host: &dyn Host) -> Result<Option<ResetLine>> {
        let open =
            |line: u32| Ok(ResetLine::new(host.lines(self.gpiochip.as_deref(), &[line], 1)?, host.clock()));
        self.line(Role::Reset).map(open).transpose()
    }
}
