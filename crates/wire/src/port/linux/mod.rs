//! The ports on real Linux devices.

mod backlight;
mod console;
pub mod framebuffer;
pub mod gpio;
pub mod i2c;
pub mod input;
mod missing;
mod spi;
pub mod sys;

pub use backlight::{find_kernel_backlight, find_pwm_chip};
pub use missing::Missing;

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{
    Clock, Console, DeviceCause, DeviceError, Dimmer, Framebuffer, Host, I2c, InputLine, Lines, Pull, Pwm,
    Result, Spi, SpiClock,
};

/// This machine's devices, opened on behalf of one display.
pub struct Linux {
    consumer: String,
}

impl Linux {
    /// `display` appears as the holder of the GPIO lines, as in `gpioinfo`.
    pub fn new(display: &str) -> Self {
        Self { consumer: format!("{}{display}", gpio::CONSUMER_PREFIX) }
    }
}

impl Host for Linux {
    fn clock(&self) -> Arc<dyn Clock> {
        Arc::new(SystemClock)
    }

    fn lines(&self, chip: Option<&str>, offsets: &[u32], levels: u32) -> Result<Box<dyn Lines>> {
        Ok(Box::new(gpio::Held::outputs(chip, offsets, levels, &self.consumer)?))
    }

    fn open_drain_line(&self, chip: Option<&str>, offset: u32) -> Result<Box<dyn Lines>> {
        Ok(Box::new(gpio::Held::open_drain(chip, offset, &self.consumer)?))
    }

    fn input_line(&self, chip: Option<&str>, offset: u32, pull: Pull) -> Result<Box<dyn InputLine>> {
        Ok(Box::new(gpio::Held::input(chip, offset, pull, &self.consumer)?))
    }

    fn float_lines(&self, chip: Option<&str>, offsets: &[u32]) -> Result<()> {
        gpio::float(chip, offsets, &self.consumer)
    }

    fn spi(&self, device: &Path, clock: SpiClock) -> Result<Box<dyn Spi>> {
        Ok(Box::new(spi::Device::open(device, clock)?))
    }

    fn i2c(&self, device: &Path, address: u16) -> Result<Box<dyn I2c>> {
        Ok(Box::new(i2c::Device::open(device, address)?))
    }

    fn framebuffer(&self, device: &Path, console: Console) -> Result<Box<dyn Framebuffer>> {
        Ok(Box::new(framebuffer::Output::open(device, console)?))
    }

    fn pwm(&self, pwm: &Pwm) -> Result<Box<dyn Dimmer>> {
        Ok(Box::new(backlight::PwmLight::open(pwm)?))
    }

    fn kernel_backlight(&self, name: &str) -> Result<Box<dyn Dimmer>> {
        Ok(Box::new(backlight::KernelLight::open(name)?))
    }
}

struct SystemClock;

impl Clock for SystemClock {
    fn wait(&self, duration: Duration) {
        // A sleep overshoots by the timer slack, 50 µs, which would swamp a strobe's timing.
        if duration >= Duration::from_micros(30) {
            return std::thread::sleep(duration);
        }
        let start = Instant::now();
        while start.elapsed() < duration {
            std::hint::spin_loop();
        }
    }
}

/// The kinds of device node that fail in their own ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// /dev/gpiochipN.
    Gpio,
    /// /dev/spidevB.C.
    Spi,
    /// /dev/i2c-N.
    I2c,
    /// /dev/fbN.
    Framebuffer,
}

impl Node {
    /// Opens `path` for reading and writing, which disturbs nothing.
    pub fn open(self, path: &Path) -> Result<File> {
        use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
        let explain = |error| self.explain(path, &error);
        if !path.metadata().map_err(explain)?.file_type().is_char_device() {
            return Err(DeviceError::new(format!("{} is not a device node; check the path", path.display())));
        }
        File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).map_err(explain)
    }

    /// Opens `path` and marks `unit` of it, such as an I2C address, as in use by this daemon.
    fn claim(self, path: &Path, unit: u16) -> Result<File> {
        let file = self.open(path)?;
        match sys::lock_byte(&file, unit) {
            Ok(true) => Ok(file),
            Ok(false) => {
                Err(DeviceError::new(format!("{} is in use by another lcdd display", path.display())))
            }
            Err(error) => Err(self.explain(path, &error)),
        }
    }

    /// Whether some daemon has claimed `unit` of `path`.
    pub fn is_claimed(self, path: &Path, unit: u16) -> bool {
        self.open(path).is_ok_and(|file| sys::is_byte_locked(&file, unit).unwrap_or(false))
    }

    /// Puts a failure to open or set up `path` into words, with the likely cure.
    pub fn explain(self, path: &Path, error: &io::Error) -> DeviceError {
        let cure = match (error.raw_os_error(), self) {
            (Some(libc::ENOENT), Self::Gpio) => {
                "list the chips with `ls /dev/gpiochip*` and correct `gpiochip`"
            }
            (Some(libc::ENOENT), Self::Spi | Self::I2c) => &Missing::of(path).to_string(),
            (Some(libc::ENOENT), Self::Framebuffer) => {
                "add the panel's overlay to config.txt and reboot; /proc/fb lists the framebuffers"
            }
            (Some(libc::EACCES | libc::EPERM), _) => {
                let message = format!(
                    "{}: {error}; the user needs read and write access, normally through the group `{}`",
                    path.display(),
                    self.group()
                );
                return DeviceError { cause: DeviceCause::NoAccess, message };
            }
            (Some(libc::ENOTTY), _) => "this is another kind of device; check the path",
            _ => "check the configuration and the kernel log",
        };
        DeviceError::new(format!("{}: {error}; {cure}", path.display()))
    }

    fn group(self) -> &'static str {
        match self {
            Self::Gpio => "gpio",
            Self::Spi => "spi",
            Self::I2c => "i2c",
            Self::Framebuffer => "video",
        }
    }
}

fn write_failed(path: &Path, error: &io::Error) -> DeviceError {
    DeviceError::new(format!("writing to {} failed: {error}; check the kernel log", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refused_permission_is_a_lack_of_access() {
        let cause =
            |path: &str, code| Node::Spi.explain(Path::new(path), &io::Error::from_raw_os_error(code)).cause;
        assert_eq!(cause("/dev/spidev0.0", libc::EACCES), DeviceCause::NoAccess);
        assert_eq!(cause("/dev/spidev0.0", libc::EPERM), DeviceCause::NoAccess);
        assert_eq!(cause("/the user needs read and write access", libc::EIO), DeviceCause::Other);
    }
}
