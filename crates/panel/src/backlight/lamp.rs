//! A backlight with its device open.

use lcdd_wire::bus::Bus;
use lcdd_wire::port::{Dimmer, Host, I2c, Lines, Result};

use super::chips::LightChip;
use super::settings::Backlight;

/// How a backlight is to shine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Light {
    /// 0 to 100.
    pub percent: u32,
    /// Red, green and blue at full brightness, on a backlight that has colours.
    pub color: [u8; 3],
}

impl Light {
    /// No light.
    pub const OFF: Self = Self { percent: 0, color: [0; 3] };

    /// Rounded up, so that only 0 is dark.
    fn levels(self) -> [u8; 3] {
        self.color.map(|level| (u32::from(level) * self.percent).div_ceil(100) as u8)
    }

    /// For lights that only switch: the colours that have at least half of the strongest.
    fn switches(self) -> [bool; 3] {
        let strongest = self.color.into_iter().max().unwrap_or(0);
        self.color.map(|level| self.percent > 0 && level > strongest / 2)
    }
}

enum Device {
    Switch { line: Box<dyn Lines>, active_low: bool },
    Dimmer(Box<dyn Dimmer>),
    Chip { chip: LightChip, device: Box<dyn I2c>, has_complained: bool },
    Backpack,
}

/// An open backlight.
pub struct Lamp(Device);

impl Lamp {
    /// Takes its device. A GPIO line starts dark.
    pub fn open(backlight: &Backlight, gpiochip: Option<&str>, host: &dyn Host) -> Result<Self> {
        Ok(Self(match backlight {
            &Backlight::Pin { line, active_low } => {
                Device::Switch { line: host.lines(gpiochip, &[line], active_low.into())?, active_low }
            }
            Backlight::OpenDrain { line } => {
                Device::Switch { line: host.open_drain_line(gpiochip, *line)?, active_low: false }
            }
            Backlight::Pwm(pwm) => Device::Dimmer(host.pwm(pwm)?),
            Backlight::Kernel(name) => Device::Dimmer(host.kernel_backlight(name)?),
            Backlight::Chip { chip, device, address } => {
                Device::Chip { chip: *chip, device: host.i2c(device, *address)?, has_complained: false }
            }
            Backlight::Backpack => Device::Backpack,
        }))
    }

    /// Sets it. One that only switches is on above 0. `bus` is the panel's, which may carry it.
    pub fn set(&mut self, light: Light, bus: Option<&mut dyn Bus>) -> Result<()> {
        match &mut self.0 {
            Device::Switch { line, active_low } => line.set(u32::from((light.percent > 0) != *active_low)),
            Device::Dimmer(dimmer) => dimmer.set(light.percent),
            // Revisions of one board differ in this chip, and the wrong guess should not cost the text.
            Device::Chip { chip, device, has_complained } => {
                let outcome = chip.set(device.as_mut(), light.levels());
                if let (Err(error), false) = (&outcome, *has_complained) {
                    tracing::warn!(
                        "a backlight cannot be set: {error}. `lcdctl modules backlight` lists other revisions"
                    );
                }
                *has_complained = outcome.is_err();
                Ok(())
            }
            Device::Backpack => bus.map_or(Ok(()), |bus| bus.set_backlight(light.switches())),
        }
    }
}
