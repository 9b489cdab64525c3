//! Builds the converter, controller, bus and backlight that a configuration describes, on any host.

use std::ops::Range;

use crate::display::config::{Backlight, DisplayConfig, Link, Panel};
use crate::panel::catalogue::Role;
use crate::panel::controller::hd44780::{self, Hd44780};
use crate::panel::controller::sbn1661::{self, Sbn1661};
use crate::panel::controller::st7586::{self, St7586};
use crate::panel::controller::wintek::Wintek;
use crate::panel::controller::{Controller, Frame};
use crate::panel::convert::{ColorConverter, Converter, Dither, GrayConverter, Packing, TextConverter};
use crate::scene::canvas::glyph_table::GlyphTable;
use crate::scene::canvas::{Canvas, Size};
use crate::wire::bus::Bus;
use crate::wire::bus::backpack::{Backpack, Expander};
use crate::wire::bus::parallel::Parallel;
use crate::wire::bus::serial::{BitBang, FourLine, ThreeLine};
use crate::wire::port::{DeviceError, Dimmer, FramebufferLayout, Host, Lines, Result, SpiClock};

/// The speed of an I2C bus that states none, unless the configuration does.
pub const DEFAULT_I2C_HZ: u32 = 100_000;

struct Switch {
    line: Box<dyn Lines>,
    active_low: bool,
}

impl Dimmer for Switch {
    fn set(&mut self, percent: u32) -> Result<()> {
        self.line.set(u32::from((percent > 0) != self.active_low))
    }
}

/// A panel with its devices open. After an error, drop it and open a new one.
pub struct Driver {
    /// The chip's driver.
    pub controller: Box<dyn Controller>,
    /// From a canvas to `frame`.
    pub converter: Converter,
    /// The last converted picture.
    pub frame: Frame,
    dimmer: Option<Box<dyn Dimmer>>,
    light_is_on_backpack: bool,
}

fn open_bus(config: &DisplayConfig, host: &dyn Host) -> Result<Box<dyn Bus>> {
    let (timing, serial_hz, idles_high) = match config.panel {
        Panel::Hd44780 { .. } => (hd44780::TIMING, 1_000_000, false),
        Panel::Sbn1661 { .. } => (sbn1661::TIMING, 0, false),
        Panel::St7586 { .. } => (st7586::TIMING, 3_000_000, true),
        // Only a few dozen registers go this way, and through level shifters.
        Panel::Wintek { clock_idles_high, .. } => (st7586::TIMING, 1_000_000, clock_idles_high),
    };
    let (chip, hz) = (config.gpiochip.as_deref(), config.speed_hz.unwrap_or(serial_hz));
    let spi = |device| host.spi(device, SpiClock { idles_high, hz });
    Ok(match &config.link {
        Link::Parallel(wiring) => {
            Box::new(Parallel::open(host, chip, wiring, timing.at_most(config.speed_hz))?)
        }
        Link::I2c(device, address, map) => Box::new(Backpack::new(
            Expander::I2c(host.i2c(device, *address)?),
            host.clock(),
            *map,
            config.speed_hz.unwrap_or(DEFAULT_I2C_HZ),
        )),
        Link::Shift(device, map) => {
            Box::new(Backpack::new(Expander::Shift(spi(device)?), host.clock(), *map, hz))
        }
        Link::FourLine(device, dc) => {
            Box::new(FourLine::new(spi(device)?, host.lines(chip, &[*dc], 0)?, host.clock(), hz))
        }
        Link::ThreeLine(device) => Box::new(ThreeLine::new(spi(device)?, host.clock(), hz)),
        Link::BitBang(wiring) => Box::new(BitBang::open(host, chip, *wiring, idles_high, hz)?),
    })
}

fn open_dimmer(config: &DisplayConfig, host: &dyn Host) -> Result<Option<Box<dyn Dimmer>>> {
    Ok(Some(match &config.backlight {
        Some(Backlight::Pin { line, active_low }) => Box::new(Switch {
            line: host.lines(config.gpiochip.as_deref(), &[*line], (*active_low).into())?,
            active_low: *active_low,
        }),
        Some(Backlight::Pwm(pwm)) => host.pwm(pwm)?,
        Some(Backlight::Kernel(name)) => host.kernel_backlight(name)?,
        Some(Backlight::Backpack) | None => return Ok(None),
    }))
}

/// Refuses a framebuffer that cannot feed a panel of `size`. A larger one can: a Pi 4 shares it with HDMI.
pub fn check_framebuffer(path: &std::path::Path, layout: &FramebufferLayout, size: Size) -> Result<()> {
    let (path, Size { width, height }) = (path.display(), size);
    if layout.width < width || layout.height < height {
        return Err(DeviceError(format!(
            "{path} is {}x{}, but the panel is {width}x{height}; set hactive={width} and vactive={height} in config.txt, \
             or find the right framebuffer in /proc/fb",
            layout.width, layout.height
        )));
    }
    if !layout.is_true_color() {
        return Err(DeviceError(format!(
            "{path} has a palette or no colour; give it 16, 24 or 32 bits a pixel"
        )));
    }
    Ok(())
}

impl Driver {
    /// Takes the devices. The panel is not started yet.
    pub fn open(config: &DisplayConfig, host: &dyn Host) -> Result<Self> {
        let (size, clock) = (config.native_size, host.clock());
        let mut reset = config
            .line(Role::Reset)
            .map(|line| host.lines(config.gpiochip.as_deref(), &[line], 1))
            .transpose()?;
        let (controller, converter): (Box<dyn Controller>, Converter) = match &config.panel {
            Panel::Hd44780 { geometry, rom, waits } => (
                Box::new(Hd44780::new(open_bus(config, host)?, *geometry, *waits)),
                Converter::Text(Box::new(TextConverter::new(*rom))),
            ),
            Panel::Sbn1661 { mirrored } => {
                if let (Some(line), Link::Parallel(wiring)) = (&mut reset, &config.link) {
                    host.float_lines(config.gpiochip.as_deref(), &wiring.data)?;
                    sbn1661::reset(line.as_mut(), clock.as_ref())?;
                }
                let converter = GrayConverter::new(size, Packing::Pages, &[0, 255], config.is_negative);
                (
                    Box::new(Sbn1661::new(open_bus(config, host)?, reset, *mirrored)),
                    Converter::Gray(converter),
                )
            }
            Panel::St7586 { glass, levels } => {
                let converter = GrayConverter::new(size, Packing::Triples, levels, config.is_negative);
                (
                    Box::new(St7586::new(open_bus(config, host)?, clock, reset, *glass)),
                    Converter::Gray(converter),
                )
            }
            Panel::Wintek { framebuffer: path, is_18_bit, hide_console, .. } => {
                let framebuffer = host.framebuffer(path, *hide_console)?;
                let layout = framebuffer.layout()?;
                check_framebuffer(path, &layout, size)?;
                let converter =
                    ColorConverter::new(size, &layout, if *is_18_bit { [6, 6, 6] } else { [5, 6, 5] });
                let controller = Wintek::new(
                    open_bus(config, host)?,
                    clock,
                    reset,
                    (framebuffer, layout),
                    size.width,
                    *is_18_bit,
                );
                (Box::new(controller), Converter::Color(converter))
            }
        };
        let light_is_on_backpack = config.backlight == Some(Backlight::Backpack);
        Ok(Self {
            controller,
            converter,
            frame: Frame::default(),
            dimmer: open_dimmer(config, host)?,
            light_is_on_backpack,
        })
    }

    /// Brings `frame` up to date with `canvas`, of which only `rows` changed. It sends nothing.
    pub fn convert(&mut self, canvas: &Canvas, rows: Range<usize>, glyphs: &GlyphTable, dither: Dither) {
        self.converter.convert(canvas, rows, glyphs, dither, &mut self.frame);
    }

    /// Sets the backlight. One that only switches is on above 0.
    pub fn set_backlight(&mut self, percent: u32) -> Result<()> {
        match &mut self.dimmer {
            Some(dimmer) => dimmer.set(percent),
            None if self.light_is_on_backpack => self.controller.set_backlight(percent > 0),
            None => Ok(()),
        }
    }
}
