//! Why a spidev or an i2c-dev node is not there, as sysfs tells it.

use std::fmt;
use std::path::Path;

use lcdd_base::folder::{entries, file_name};
use lcdd_base::text::printable;

const CONFIG: &str = "/boot/firmware/config.txt";

/// The reason for a missing node. It prints as the cause and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Missing {
    /// Its SPI bus, of this number, is switched off.
    SpiBus(u32),
    /// An overlay gave its chip select to the driver of this name.
    TakenBy(String),
    /// Its bus is on, but an overlay removed its chip select. These drivers have others of the bus.
    ChipSelect(Vec<String>),
    /// The kernel has no I2C bus of this number.
    I2cBus(u32),
    /// The kernel has the device, but this module has made no node for it.
    Module(&'static str),
    /// No such node ever has this name.
    Misnamed,
}

/// The driver of an SPI device, or else the one that it waits for.
fn driver_of(device: &Path) -> Option<String> {
    if let Ok(driver) = device.join("driver").read_link() {
        return Some(printable(&file_name(&driver)));
    }
    let alias = std::fs::read_to_string(device.join("modalias")).ok()?;
    Some(printable(alias.trim().trim_start_matches("spi:")))
}

impl Missing {
    /// Why this machine lacks `node`.
    pub fn of(node: &Path) -> Self {
        Self::by_sysfs(Path::new("/sys"), node)
    }

    /// The same, by the sysfs at `sys`.
    pub fn by_sysfs(sys: &Path, node: &Path) -> Self {
        let name = file_name(node);
        if let Some(Ok(bus)) = name.strip_prefix("i2c-").map(str::parse::<u32>) {
            let has_bus = sys.join("bus/i2c/devices").join(&name).exists();
            return if has_bus { Self::Module("i2c-dev") } else { Self::I2cBus(bus) };
        }
        let numbers = name.strip_prefix("spidev").and_then(|numbers| numbers.split_once('.'));
        match numbers.map(|(bus, select)| (bus.parse(), select.parse())) {
            Some((Ok(bus), Ok(select))) => Self::on_spi(sys, bus, select),
            _ => Self::Misnamed,
        }
    }

    fn on_spi(sys: &Path, bus: u32, select: u32) -> Self {
        if !sys.join(format!("class/spi_master/spi{bus}")).exists() {
            return Self::SpiBus(bus);
        }
        let devices = sys.join("bus/spi/devices");
        match driver_of(&devices.join(format!("spi{bus}.{select}"))) {
            Some(driver) if driver == "spidev" => Self::Module("spidev"),
            Some(driver) => Self::TakenBy(driver),
            None => {
                let mut others = entries(&devices);
                others.retain(|device| file_name(device).starts_with(&format!("spi{bus}.")));
                let drivers = others.iter().filter_map(|device| driver_of(device));
                Self::ChipSelect(drivers.filter(|driver| driver != "spidev").collect())
            }
        }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::SpiBus(0) => format!(
                "SPI is off. Run `sudo raspi-config nonint do_spi 0`, or add `dtparam=spi=on` to {CONFIG}, \
                 and reboot"
            ),
            Self::SpiBus(bus) => {
                format!(
                    "SPI bus {bus} is off. Add an overlay such as `dtoverlay=spi{bus}-2cs` to {CONFIG}, and reboot"
                )
            }
            Self::TakenBy(driver) => format!(
                "SPI is on, but an overlay gave this chip select to the kernel driver {driver}. Remove that \
                 `dtoverlay` line from {CONFIG}, and reboot. If the driver is the panel's, \
                 `module = \"framebuffer\"` draws through it instead"
            ),
            Self::ChipSelect(drivers) if drivers.is_empty() => format!(
                "SPI is on, but has no such chip select. Check `device`, and the `dtoverlay` lines of {CONFIG}"
            ),
            Self::ChipSelect(drivers) => format!(
                "SPI is on, but has no such chip select. The overlay of the kernel driver {} may have removed \
                 it: take that `dtoverlay` line out of {CONFIG}, and reboot. To keep a touch panel, see \
                 /usr/share/doc/lcdd/docs/input.md",
                drivers.join(" or ")
            ),
            Self::I2cBus(1) => format!(
                "I2C is off. Run `sudo raspi-config nonint do_i2c 0`, or add `dtparam=i2c_arm=on` to {CONFIG} \
                 and `i2c-dev` to /etc/modules, and reboot"
            ),
            Self::I2cBus(bus) => format!(
                "I2C bus {bus} needs an overlay of its own in {CONFIG}. `dtparam=i2c_arm=on` makes only the \
                 header's, /dev/i2c-1"
            ),
            Self::Module(module) => format!(
                "the bus is on, but has no node. Run `sudo modprobe {module}`, and add `{module}` to /etc/modules"
            ),
            Self::Misnamed => {
                "check `device`, which is a path such as /dev/spidev0.0 or /dev/i2c-1".to_owned()
            }
        };
        formatter.write_str(&text)
    }
}
