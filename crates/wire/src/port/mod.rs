//! The devices that a display is wired to. Linux provides them, or a simulated module does.

pub mod linux;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use lcdd_base::error::Error;

/// Why a device failed, as far as a program acts on the difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeviceCause {
    /// This user may not open the device's node.
    NoAccess,
    /// Anything else.
    Other,
}

/// A device failure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DeviceError {
    /// For programs.
    pub cause: DeviceCause,
    /// For people, in words that stand alone: the device, the cause and the likely cure.
    pub message: String,
}

impl DeviceError {
    /// A failure whose cause only people act on.
    pub fn new(message: String) -> Self {
        Self { cause: DeviceCause::Other, message }
    }
}

impl From<DeviceError> for Error {
    fn from(error: DeviceError) -> Self {
        Self::DeviceFailed(error.message)
    }
}

/// The outcome of talking to a device.
pub type Result<T> = std::result::Result<T, DeviceError>;

/// The only way in which a driver lets time pass.
pub trait Clock: Send + Sync {
    /// Returns no sooner than `duration` from now.
    fn wait(&self, duration: Duration);
}

/// A group of GPIO outputs.
pub trait Lines: Send {
    /// Drives line `n` of the group to bit `n` of `levels`. The lines move one after another.
    fn set(&mut self, levels: u32) -> Result<()>;
}

/// A GPIO input that a chip drives, such as a BUSY pin.
pub trait InputLine: Send {
    /// Its level now.
    fn is_high(&mut self) -> Result<bool>;
}

/// The level at which a resistor inside the Pi holds an open input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    /// High.
    Up,
    /// Low.
    Down,
}

/// One SPI transfer. Chip select rises after each.
#[derive(Clone, Copy, Debug)]
pub struct Transfer<'a> {
    /// Sent most significant bit first.
    pub bytes: &'a [u8],
    /// A wait between the last bit and the rise of chip select.
    pub delay_us: u16,
}

/// spidev charges each transfer against its buffer in units of the DMA alignment, at most this.
pub const SPI_ALIGNMENT: usize = 128;

/// A write-only SPI device with 8-bit words.
pub trait Spi: Send {
    /// Sends the transfers as one message.
    fn send(&mut self, transfers: &[Transfer<'_>]) -> Result<()>;
    /// The most bytes in one message, with each transfer rounded up to [`SPI_ALIGNMENT`].
    fn message_limit(&self) -> usize;
}

/// The clock of an SPI device. Data is always taken on the rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiClock {
    /// Mode 3 if set, otherwise mode 0.
    pub idles_high: bool,
    /// The highest rate.
    pub hz: u32,
}

/// One address on an I2C bus.
pub trait I2c: Send {
    /// Sends the bytes as one message.
    fn write(&mut self, bytes: &[u8]) -> Result<()>;
    /// Sends a register's number and, after a repeated start, reads one byte.
    fn read_register(&mut self, register: u8) -> Result<u8>;
    /// The bus's clock rate, where the system states it.
    fn speed_hz(&self) -> Option<u32>;
}

/// Where one colour sits in a framebuffer pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    /// Its lowest bit.
    pub offset: u32,
    /// How many bits it has.
    pub length: u32,
}

/// How a framebuffer stores its picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FramebufferLayout {
    /// Visible pixels across.
    pub width: usize,
    /// Visible rows.
    pub height: usize,
    /// 1 to 4, or 0 where a byte holds eight pixels.
    pub bytes_per_pixel: usize,
    /// Bytes from one row to the next.
    pub stride: usize,
    /// The byte at which the visible picture starts, after panning.
    pub origin: usize,
    /// Red, green and blue.
    pub channels: [Channel; 3],
}

impl FramebufferLayout {
    /// Two bytes a pixel, with no padding, as the Pi's video drivers make it.
    pub fn rgb565(width: usize, height: usize) -> Self {
        Self::packed(width, height, 2, [(11, 5), (5, 6), (0, 5)])
    }

    /// The same with four bytes a pixel.
    pub fn xrgb8888(width: usize, height: usize) -> Self {
        Self::packed(width, height, 4, [(16, 8), (8, 8), (0, 8)])
    }

    fn packed(width: usize, height: usize, bytes_per_pixel: usize, channels: [(u32, u32); 3]) -> Self {
        let channels = channels.map(|(offset, length)| Channel { offset, length });
        Self { width, height, bytes_per_pixel, stride: width * bytes_per_pixel, origin: 0, channels }
    }

    /// Whether each colour has bits of its own within the pixel, as opposed to a palette or gray.
    pub fn is_true_color(&self) -> bool {
        let mut taken = 0_u64;
        self.channels.iter().all(|&Channel { offset, length }| {
            let fits = (1..=16).contains(&length)
                && offset.saturating_add(length) as usize <= self.bytes_per_pixel * 8;
            fits && {
                let mask = ((1_u64 << length) - 1) << offset;
                let free = taken & mask == 0;
                taken |= mask;
                free
            }
        })
    }
}

/// The memory that a video output scans.
pub trait Framebuffer: Send {
    /// The layout as it is now. Another program can pan or change the mode at any time.
    fn layout(&self) -> Result<FramebufferLayout>;
    /// Stores `bytes` at `offset`.
    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()>;
    /// Switches the video output on, if it can be switched.
    fn unblank(&mut self) {}
}

/// A light with a brightness.
pub trait Dimmer: Send {
    /// Sets the brightness, 0 to 100.
    fn set(&mut self, percent: u32) -> Result<()>;
}

/// One hardware PWM output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pwm {
    /// A name under /sys/class/pwm, or the name of the device behind it.
    pub chip: String,
    /// The output on that chip.
    pub channel: u32,
    /// Pulses per second.
    pub frequency_hz: u32,
    /// Whether the light is on while the output is low.
    pub active_low: bool,
}

/// Opens devices. Dropping a device releases it.
pub trait Host: Send + Sync {
    /// The clock that the devices live by.
    fn clock(&self) -> Arc<dyn Clock>;
    /// Takes GPIO lines as outputs, starting at `levels`. `chip` is a path or a label.
    fn lines(&self, chip: Option<&str>, offsets: &[u32], levels: u32) -> Result<Box<dyn Lines>>;
    /// Takes a GPIO line as an output that starts low. Set high, it is not driven, but left to a pull-up.
    fn open_drain_line(&self, chip: Option<&str>, offset: u32) -> Result<Box<dyn Lines>>;
    /// Takes a GPIO line as an input. `pull` decides what it reads with nothing wired to it.
    fn input_line(&self, chip: Option<&str>, offset: u32, pull: Pull) -> Result<Box<dyn InputLine>>;
    /// Makes GPIO lines inputs, and lets go of them. A Pi drives a released output at its last level.
    fn float_lines(&self, chip: Option<&str>, offsets: &[u32]) -> Result<()>;
    /// Opens a spidev node.
    fn spi(&self, device: &Path, clock: SpiClock) -> Result<Box<dyn Spi>>;
    /// Opens one address of an i2c-dev node.
    fn i2c(&self, device: &Path, address: u16) -> Result<Box<dyn I2c>>;
    /// Opens a framebuffer.
    fn framebuffer(&self, device: &Path, console: Console) -> Result<Box<dyn Framebuffer>>;
    /// Opens a PWM output.
    fn pwm(&self, pwm: &Pwm) -> Result<Box<dyn Dimmer>>;
    /// Opens a light under /sys/class/backlight.
    fn kernel_backlight(&self, name: &str) -> Result<Box<dyn Dimmer>>;
}

/// What becomes of the kernel's text console while a framebuffer is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Console {
    /// It is kept off the framebuffer.
    Hidden,
    /// It may go on drawing there.
    LeftAlone,
}
