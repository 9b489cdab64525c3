//! GPIO lines through the character device.

use std::error::Error as _;
use std::io;
use std::path::{Path, PathBuf};

use gpio_cdev::{Chip, EventRequestFlags, LineEventHandle, LineRequestFlags, MultiLineHandle};
use lcdd_base::folder::{entries, file_name};
use lcdd_base::text::printable;

use super::Node;
pub use crate::port::Pull;
use crate::port::{DeviceError, InputLine, Lines, Result};

/// Starts the consumer label of every line that lcdd holds.
pub const CONSUMER_PREFIX: &str = "lcdd:";

/// The header's chip on a Pi 5, a Pi 4 and the earlier models. Its number varies between kernels.
const HEADER_LABELS: [&str; 3] = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

fn open_chip(path: &Path) -> Result<Chip> {
    Node::Gpio.open(path)?;
    Chip::new(path).map_err(|error| {
        DeviceError::new(format!(
            "{} does not answer as a GPIO chip: {error}; check `gpiochip`",
            path.display()
        ))
    })
}

/// Finds a chip by path or label, or else the Pi's header chip.
pub fn find_chip(wanted: Option<&str>) -> Result<Chip> {
    if let Some(path) = wanted.filter(|wanted| wanted.starts_with('/')) {
        return open_chip(Path::new(path));
    }
    let mut labels = Vec::new();
    let mut unopened = None;
    for path in entries("/dev").iter().filter(|path| file_name(path).starts_with("gpiochip")) {
        match open_chip(path) {
            Ok(chip) => {
                let is_wanted =
                    |name: &str| [chip.label(), chip.name()].iter().any(|own| own.eq_ignore_ascii_case(name));
                if wanted.map_or_else(|| HEADER_LABELS.contains(&chip.label()), is_wanted) {
                    return Ok(chip);
                }
                labels.push(format!("{} ({})", printable(chip.label()), path.display()));
            }
            Err(error) => unopened = Some(error),
        }
    }
    Err(unopened.unwrap_or_else(|| {
        DeviceError::new(format!(
            "no GPIO chip is labelled {}; found {}; set `gpiochip` to a label or a path",
            wanted.map_or_else(|| HEADER_LABELS.join(" or "), printable),
            if labels.is_empty() { "no /dev/gpiochip* at all".to_owned() } else { labels.join(", ") }
        ))
    }))
}

/// Who holds a line, if anyone does. Asking does not disturb it.
pub fn holder(chip: &mut Chip, offset: u32) -> Result<Option<String>> {
    let path = chip.path().display().to_string();
    let line = chip.get_line(offset).map_err(|_| {
        DeviceError::new(format!(
            "{path} has no line {offset}, only 0 to {}; pins are BCM numbers, not header positions",
            chip.num_lines().saturating_sub(1)
        ))
    })?;
    // gpio-cdev keeps the error's number to itself, but the ioctl was the last call to the system.
    let info = line.info().map_err(|_| line_info_failed(&path, offset, &io::Error::last_os_error()))?;
    Ok(info.is_kernel().then(|| info.consumer().map_or_else(|| "a kernel driver".to_owned(), printable)))
}

fn line_info_failed(path: &str, offset: u32, error: &io::Error) -> DeviceError {
    // The offset is in range, so these two mean that the kernel does not know the ioctl.
    DeviceError::new(if matches!(error.raw_os_error(), Some(libc::EINVAL | libc::ENOTTY)) {
        format!("{path}: this kernel lacks the v1 GPIO interface; use one built with CONFIG_GPIO_CDEV_V1")
    } else {
        format!("{path}, line {offset}: cannot ask who holds it: {error}")
    })
}

/// Says that a line is taken, by whom, and how to free it.
pub fn line_is_held(chip: &Chip, offset: u32, holder: &str) -> DeviceError {
    DeviceError::new(format!(
        "{}, line {offset}: held by \"{holder}\"; stop that program, remove its overlay from config.txt, \
         or use another pin",
        chip.path().display()
    ))
}

/// Lines that lcdd holds, as outputs or as one input.
pub(super) struct Held {
    handle: MultiLineHandle,
    chip: PathBuf,
    offsets: Vec<u32>,
}

fn spread(levels: u32) -> [u8; 32] {
    std::array::from_fn(|line| (levels >> line & 1) as u8)
}

fn request(
    chip: &mut Chip,
    offsets: &[u32],
    flags: LineRequestFlags,
    levels: u32,
    consumer: &str,
) -> Result<MultiLineHandle> {
    let requested = chip
        .get_lines(offsets)
        .and_then(|lines| lines.request(flags, &spread(levels)[..offsets.len()], consumer));
    requested.map_err(|error| refusal(chip, offsets, &error))
}

/// Why the kernel did not give `offsets`.
fn refusal(chip: &mut Chip, offsets: &[u32], error: &gpio_cdev::Error) -> DeviceError {
    for &offset in offsets {
        match holder(chip, offset) {
            Ok(None) => {}
            Ok(Some(holder)) => return line_is_held(chip, offset, &holder),
            Err(error) => return error,
        }
    }
    DeviceError::new(format!(
        "{}, lines {offsets:?}: {error}; check that config.txt gives these pins no other function",
        chip.path().display()
    ))
}

fn input_flags(pull: Pull) -> LineRequestFlags {
    // GPIOHANDLE_REQUEST_BIAS_PULL_UP and _DOWN of Linux 5.5, which gpio-cdev does not name.
    let bias = LineRequestFlags::from_bits_retain(if pull == Pull::Up { 1 << 5 } else { 1 << 6 });
    LineRequestFlags::INPUT | bias
}

/// Takes a line as an input that reports both edges, on behalf of `display`.
pub fn watch(chip: Option<&str>, offset: u32, pull: Pull, display: &str) -> Result<LineEventHandle> {
    let consumer = format!("{CONSUMER_PREFIX}{display}");
    let mut chip = find_chip(chip)?;
    chip.get_line(offset)
        .and_then(|line| line.events(input_flags(pull), EventRequestFlags::BOTH_EDGES, &consumer))
        .map_err(|error| refusal(&mut chip, &[offset], &error))
}

/// Whether reading an edge failed only because none has come.
pub fn has_no_event(error: &gpio_cdev::Error) -> bool {
    let cause = error.source().and_then(|source| source.downcast_ref::<std::io::Error>());
    cause.is_some_and(|cause| cause.kind() == std::io::ErrorKind::WouldBlock)
}

pub(super) fn float(chip: Option<&str>, offsets: &[u32], consumer: &str) -> Result<()> {
    request(&mut find_chip(chip)?, offsets, LineRequestFlags::INPUT, 0, consumer).map(drop)
}

impl Held {
    pub(super) fn input(chip: Option<&str>, offset: u32, pull: Pull, consumer: &str) -> Result<Self> {
        Self::open_as(input_flags(pull), chip, &[offset], 0, consumer)
    }

    pub(super) fn outputs(chip: Option<&str>, offsets: &[u32], levels: u32, consumer: &str) -> Result<Self> {
        Self::open_as(LineRequestFlags::OUTPUT, chip, offsets, levels, consumer)
    }

    /// A Pi has no such outputs, so the kernel makes the line an input while it is to be high.
    pub(super) fn open_drain(chip: Option<&str>, offset: u32, consumer: &str) -> Result<Self> {
        Self::open_as(LineRequestFlags::OUTPUT | LineRequestFlags::OPEN_DRAIN, chip, &[offset], 0, consumer)
    }

    fn open_as(
        flags: LineRequestFlags,
        chip: Option<&str>,
        offsets: &[u32],
        levels: u32,
        consumer: &str,
    ) -> Result<Self> {
        let mut chip = find_chip(chip)?;
        let handle = request(&mut chip, offsets, flags, levels, consumer)?;
        Ok(Self { handle, chip: chip.path().to_owned(), offsets: offsets.to_vec() })
    }

    fn failure(&self, error: &gpio_cdev::Error) -> DeviceError {
        let cause = error.source().map_or_else(|| error.to_string(), ToString::to_string);
        DeviceError::new(format!(
            "{}, lines {:?}: {cause}; check that the chip is still there",
            self.chip.display(),
            self.offsets
        ))
    }
}

impl Lines for Held {
    fn set(&mut self, levels: u32) -> Result<()> {
        self.handle.set_values(&spread(levels)[..self.offsets.len()]).map_err(|error| self.failure(&error))
    }
}

impl InputLine for Held {
    fn is_high(&mut self) -> Result<bool> {
        let levels = self.handle.get_values().map_err(|error| self.failure(&error))?;
        Ok(levels == [1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kernel_without_the_v1_interface_is_named() {
        let refused = io::Error::from_raw_os_error(libc::EINVAL);
        assert!(line_info_failed("/dev/gpiochip0", 4, &refused).message.contains("CONFIG_GPIO_CDEV_V1"));
    }
}
