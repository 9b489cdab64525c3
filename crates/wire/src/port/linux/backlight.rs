//! Backlights through sysfs.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use lcdd_base::folder::{entries, file_name};
use lcdd_base::text::printable;

use crate::port::{DeviceError, Dimmer, Pwm, Result};

fn try_store(path: &Path, value: impl Display) -> io::Result<()> {
    std::fs::File::options().write(true).open(path)?.write_all(value.to_string().as_bytes())
}

fn store(path: &Path, value: impl Display) -> Result<()> {
    try_store(path, value).map_err(|error| {
        let cure = match error.kind() {
            io::ErrorKind::PermissionDenied => {
                "the user needs write access, which the package's udev rules give"
            }
            _ => "check `backlight` in the configuration",
        };
        DeviceError::new(format!("{}: {error}; {cure}", path.display()))
    })
}

/// Finds an entry of a sysfs class by its own name or by its device's.
fn find(class: &str, name: &str, cure: &str) -> Result<PathBuf> {
    let members = entries(class);
    let is_wanted = |member: &&PathBuf| {
        file_name(member) == name
            || member.join("device").canonicalize().is_ok_and(|path| file_name(&path) == name)
    };
    members.iter().find(is_wanted).cloned().ok_or_else(|| {
        let names: Vec<String> = members.iter().map(|member| file_name(member)).collect();
        DeviceError::new(format!(
            "{class} has no {} (it has [{}]); {cure}",
            printable(name),
            names.join(", ")
        ))
    })
}

/// The sysfs folder of a PWM chip.
pub fn find_pwm_chip(name: &str) -> Result<PathBuf> {
    find("/sys/class/pwm", name, "enable PWM with `dtoverlay=pwm` in config.txt, and reboot")
}

/// The sysfs folder of a kernel backlight.
pub fn find_kernel_backlight(name: &str) -> Result<PathBuf> {
    find("/sys/class/backlight", name, "check the overlay that should provide it")
}

pub(super) struct PwmLight {
    output: PathBuf,
    period_ns: u64,
    active_low: bool,
}

impl PwmLight {
    pub(super) fn open(pwm: &Pwm) -> Result<Self> {
        let chip = find_pwm_chip(&pwm.chip)?;
        let output = chip.join(format!("pwm{}", pwm.channel));
        if !output.exists() {
            store(&chip.join("export"), pwm.channel)?;
        }
        // udev grants access only some time after the export.
        for _ in 0..100 {
            if ["duty_cycle", "period", "polarity", "enable"]
                .iter()
                .all(|file| rustix::fs::access(output.join(file), rustix::fs::Access::WRITE_OK).is_ok())
            {
                break;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        // The duty may never exceed the period. With no period set yet, the kernel refuses this.
        let _ = try_store(&output.join("duty_cycle"), 0);
        let period_ns = 1_000_000_000 / u64::from(pwm.frequency_hz);
        store(&output.join("period"), period_ns)?;
        // An output keeps the polarity that its last user gave it.
        if std::fs::read_to_string(output.join("polarity")).is_ok_and(|found| found.trim() != "normal") {
            store(&output.join("enable"), 0)?;
            store(&output.join("polarity"), "normal")?;
        }
        let mut light = Self { output, period_ns, active_low: pwm.active_low };
        light.set(0)?;
        store(&light.output.join("enable"), 1)?;
        Ok(light)
    }
}

impl Dimmer for PwmLight {
    fn set(&mut self, percent: u32) -> Result<()> {
        let high = if self.active_low { 100 - percent } else { percent };
        store(&self.output.join("duty_cycle"), self.period_ns * u64::from(high) / 100)
    }
}

pub(super) struct KernelLight {
    folder: PathBuf,
    brightest: u64,
}

impl KernelLight {
    pub(super) fn open(name: &str) -> Result<Self> {
        let folder = find_kernel_backlight(name)?;
        let limit = folder.join("max_brightness");
        let brightest = std::fs::read_to_string(&limit).ok().and_then(|text| text.trim().parse::<u32>().ok());
        let brightest =
            brightest.ok_or_else(|| DeviceError::new(format!("{} holds no number", limit.display())))?;
        Ok(Self { folder, brightest: brightest.into() })
    }
}

impl Dimmer for KernelLight {
    fn set(&mut self, percent: u32) -> Result<()> {
        // Rounded up, so that a light with few steps is off only at 0.
        store(&self.folder.join("brightness"), (self.brightest * u64::from(percent)).div_ceil(100))?;
        // gpio-backlight starts powered down, and is then dark at any brightness. Here 0 means on.
        let power = self.folder.join("bl_power");
        if percent > 0 && std::fs::read_to_string(&power).is_ok_and(|found| found.trim() != "0") {
            store(&power, 0)?;
        }
        Ok(())
    }
}
