//! Devices that take everything at once, so that only lcdd's own work is left to time.

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use lcdd_wire::port::{
    Clock, Console, DeviceError, Dimmer, Framebuffer, Host, I2c, InputLine, Lines, Pull, Pwm, Result, Spi,
    SpiClock, Transfer,
};

pub struct Idle;

fn absent<T>() -> Result<T> {
    Err(DeviceError::new("the benchmark has only GPIO outputs, SPI and I2C".to_owned()))
}

impl Clock for Idle {
    fn wait(&self, _: Duration) {}
}

impl Lines for Idle {
    fn set(&mut self, _: u32) -> Result<()> {
        Ok(())
    }
}

impl Spi for Idle {
    fn send(&mut self, transfers: &[Transfer<'_>]) -> Result<()> {
        black_box(transfers);
        Ok(())
    }

    fn message_limit(&self) -> usize {
        4096
    }
}

impl I2c for Idle {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        black_box(bytes);
        Ok(())
    }

    fn read_register(&mut self, _: u8) -> Result<u8> {
        absent()
    }

    fn speed_hz(&self) -> Option<u32> {
        None
    }
}

impl Host for Idle {
    fn clock(&self) -> Arc<dyn Clock> {
        Arc::new(Self)
    }

    fn lines(&self, _: Option<&str>, _: &[u32], _: u32) -> Result<Box<dyn Lines>> {
        Ok(Box::new(Self))
    }

    fn open_drain_line(&self, _: Option<&str>, _: u32) -> Result<Box<dyn Lines>> {
        Ok(Box::new(Self))
    }

    fn input_line(&self, _: Option<&str>, _: u32, _: Pull) -> Result<Box<dyn InputLine>> {
        absent()
    }

    fn float_lines(&self, _: Option<&str>, _: &[u32]) -> Result<()> {
        Ok(())
    }

    fn spi(&self, _: &Path, _: SpiClock) -> Result<Box<dyn Spi>> {
        Ok(Box::new(Self))
    }

    fn i2c(&self, _: &Path, _: u16) -> Result<Box<dyn I2c>> {
        Ok(Box::new(Self))
    }

    fn framebuffer(&self, _: &Path, _: Console) -> Result<Box<dyn Framebuffer>> {
        absent()
    }

    fn pwm(&self, _: &Pwm) -> Result<Box<dyn Dimmer>> {
        absent()
    }

    fn kernel_backlight(&self, _: &str) -> Result<Box<dyn Dimmer>> {
        absent()
    }
}
