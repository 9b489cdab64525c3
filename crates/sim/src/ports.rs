//! The port traits on a simulated board, with a Raspberry Pi's limits.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_wire::port::{
    Clock, Console, DeviceError, Dimmer, Framebuffer, FramebufferLayout, Host, I2c, InputLine, Lines, Pull,
    Pwm, Result, Spi, SpiClock, Transfer,
};
use parking_lot::{Mutex, MutexGuard};

use crate::board::Board;
use crate::harness::Harness;

/// The unit in which an arm64 kernel charges a transfer against spidev's buffer.
const DMA_ALIGNMENT: usize = 128;
const I2C_DEV_LIMIT: usize = 8192;

/// A [`Host`] whose devices lead to one simulated module.
#[derive(Clone)]
pub struct Simulator {
    board: Arc<Mutex<Board>>,
    /// If the simulator keeps to real time.
    pace: Option<Arc<Mutex<Pace>>>,
}

/// How a simulator stands to real time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    /// Simulated time that has yet to be slept.
    owed: Duration,
    /// The time that simulating has taken, which a real module would not cost.
    pub spent: Duration,
    /// When the last transfer or wait ended on the wire.
    pub quiet_since: Option<Instant>,
}

impl Simulator {
    /// A module whose time passes only on paper. `seed` decides its random RAM and its faults.
    pub fn new(harness: Harness, seed: u64) -> Self {
        Self { board: Arc::new(Mutex::new(Board::new(harness, seed))), pace: None }
    }

    /// Makes waits and transfers take as long as they would on the wire.
    pub fn in_real_time(self) -> Self {
        Self { pace: Some(Arc::default()), ..self }
    }

    /// How it stands to real time.
    pub fn pace(&self) -> Pace {
        self.pace.as_ref().map_or_else(Pace::default, |pace| *pace.lock())
    }

    /// The module, to look at or to disturb.
    pub fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock()
    }

    fn timed<T>(&self, action: impl FnOnce(&mut Board) -> T) -> T {
        let mut board = self.board.lock();
        // Time passes for the module while nobody talks to it, too.
        board.pass(self.pace().quiet_since.map_or(0, |since| since.elapsed().as_nanos() as u64));
        let before = board.now();
        let started = self.pace.as_ref().map(|pace| (pace, Instant::now()));
        let outcome = action(&mut board);
        let simulated = Duration::from_nanos(board.now() - before);
        drop(board);
        if let Some((pace, started)) = started {
            let mut pace = pace.lock();
            let spent = started.elapsed();
            pace.owed += simulated;
            pace.spent += spent;
            pace.quiet_since = Some(started + pace.owed);
            // Sleeping off each strobe by itself would take far longer than the strobe.
            if pace.owed >= Duration::from_micros(500) {
                let due = std::mem::take(&mut pace.owed);
                drop(pace);
                std::thread::sleep(due.saturating_sub(spent));
            }
        }
        outcome
    }
}

impl Clock for Simulator {
    fn wait(&self, duration: Duration) {
        self.timed(|board| board.pass(duration.as_nanos() as u64));
    }
}

impl Host for Simulator {
    fn clock(&self) -> Arc<dyn Clock> {
        Arc::new(self.clone())
    }

    fn lines(&self, _chip: Option<&str>, offsets: &[u32], levels: u32) -> Result<Box<dyn Lines>> {
        let mut board = self.board();
        board.begin_call()?;
        board.hold_lines(offsets)?;
        // Taking lines is a system call that lasts microseconds even on the fastest Pi.
        board.pass(2_000);
        let mut order: Vec<(u32, usize)> = offsets.iter().copied().zip(0..).collect();
        order.sort_unstable();
        for &(line, bit) in &order {
            board.drive_line(line, levels >> bit & 1 == 1);
        }
        board.pass(2_000);
        Ok(Box::new(SimulatedLines { simulator: self.clone(), order }))
    }

    fn open_drain_line(&self, chip: Option<&str>, offset: u32) -> Result<Box<dyn Lines>> {
        let held = self.lines(chip, &[offset], 0)?;
        Ok(Box::new(OpenDrainLine { simulator: self.clone(), line: offset, _held: held }))
    }

    fn input_line(&self, _chip: Option<&str>, offset: u32, pull: Pull) -> Result<Box<dyn InputLine>> {
        let mut board = self.board();
        board.begin_call()?;
        board.hold_lines(&[offset])?;
        board.float_line(offset);
        Ok(Box::new(SimulatedInput { simulator: self.clone(), line: offset, pull }))
    }

    fn float_lines(&self, _chip: Option<&str>, offsets: &[u32]) -> Result<()> {
        let mut board = self.board();
        board.begin_call()?;
        for &line in offsets.iter() {
            board.float_line(line);
        }
        Ok(())
    }

    fn spi(&self, device: &Path, clock: SpiClock) -> Result<Box<dyn Spi>> {
        let mut board = self.board();
        board.begin_call()?;
        // A Pi's auxiliary SPI controller has no clock phase setting.
        if clock.idles_high && device.to_string_lossy().starts_with("/dev/spidev1.") {
            return Err(DeviceError::new(format!("the simulated {} refuses SPI mode 3", device.display())));
        }
        Ok(Box::new(SimulatedSpi { simulator: self.clone(), clock, buffer: board.harness.spi_buffer }))
    }

    fn i2c(&self, _device: &Path, address: u16) -> Result<Box<dyn I2c>> {
        self.board().begin_call()?;
        Ok(Box::new(SimulatedI2c { simulator: self.clone(), address }))
    }

    fn framebuffer(&self, _device: &Path, _console: Console) -> Result<Box<dyn Framebuffer>> {
        self.board().begin_call()?;
        Ok(Box::new(self.clone()))
    }

    fn pwm(&self, _pwm: &Pwm) -> Result<Box<dyn Dimmer>> {
        self.kernel_backlight("")
    }

    fn kernel_backlight(&self, _name: &str) -> Result<Box<dyn Dimmer>> {
        self.board().begin_call()?;
        Ok(Box::new(self.clone()))
    }
}

struct SimulatedLines {
    simulator: Simulator,
    /// Each line with its bit in the levels, in the rising order in which a Pi sets them.
    order: Vec<(u32, usize)>,
}

impl Lines for SimulatedLines {
    fn set(&mut self, levels: u32) -> Result<()> {
        let mut board = self.simulator.board();
        board.begin_call()?;
        for &(line, bit) in &self.order {
            board.drive_line(line, levels >> bit & 1 == 1);
        }
        Ok(())
    }
}

/// As on a Pi, a line that is let go stays an output at its last level.
impl Drop for SimulatedLines {
    fn drop(&mut self) {
        let mut board = self.simulator.board();
        for &(line, _) in &self.order {
            board.held_lines.retain(|&held| held != line);
        }
    }
}

struct SimulatedInput {
    simulator: Simulator,
    line: u32,
    pull: Pull,
}

impl InputLine for SimulatedInput {
    fn is_high(&mut self) -> Result<bool> {
        self.simulator.timed(|board| {
            board.begin_call()?;
            Ok(board.level_from_module(self.line).unwrap_or(self.pull == Pull::Up))
        })
    }
}

impl Drop for SimulatedInput {
    fn drop(&mut self) {
        self.simulator.board().held_lines.retain(|&held| held != self.line);
    }
}

struct OpenDrainLine {
    simulator: Simulator,
    line: u32,
    _held: Box<dyn Lines>,
}

impl Lines for OpenDrainLine {
    fn set(&mut self, levels: u32) -> Result<()> {
        let mut board = self.simulator.board();
        board.begin_call()?;
        if levels & 1 == 1 {
            board.leave_to_pull_up(self.line);
        } else {
            board.drive_line(self.line, false);
        }
        Ok(())
    }
}

struct SimulatedSpi {
    simulator: Simulator,
    clock: SpiClock,
    buffer: usize,
}

impl Spi for SimulatedSpi {
    fn send(&mut self, transfers: &[Transfer<'_>]) -> Result<()> {
        if transfers
            .iter()
            .map(|transfer| transfer.bytes.len().next_multiple_of(DMA_ALIGNMENT))
            .sum::<usize>()
            > self.buffer
        {
            return Err(DeviceError::new("the message is too long for the simulated spidev".to_owned()));
        }
        self.simulator.timed(|board| {
            board.begin_call()?;
            for transfer in transfers {
                board.spi_transfer(transfer.bytes, transfer.delay_us, self.clock);
            }
            Ok(())
        })
    }

    fn message_limit(&self) -> usize {
        self.buffer
    }
}

struct SimulatedI2c {
    simulator: Simulator,
    address: u16,
}

impl I2c for SimulatedI2c {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.simulator.timed(|board| {
            board.begin_call()?;
            // i2c-dev drops the rest of a longer write without a word.
            board.i2c_write(self.address, &bytes[..bytes.len().min(I2C_DEV_LIMIT)])
        })
    }

    fn read_register(&mut self, register: u8) -> Result<u8> {
        self.simulator.timed(|board| {
            board.begin_call()?;
            board.i2c_read(self.address, register)
        })
    }

    fn speed_hz(&self) -> Option<u32> {
        None
    }
}

impl Framebuffer for Simulator {
    fn layout(&self) -> Result<FramebufferLayout> {
        let layout = self.board().harness.model.framebuffer();
        layout.ok_or_else(|| DeviceError::new("this simulated module has no framebuffer".to_owned()))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.timed(|board| {
            board.begin_call()?;
            let room = board.video.get_mut(offset..offset + bytes.len());
            room.ok_or_else(|| {
                DeviceError::new("a write past the end of the simulated framebuffer".to_owned())
            })?
            .copy_from_slice(bytes);
            Ok(())
        })
    }
}

impl Dimmer for Simulator {
    fn set(&mut self, percent: u32) -> Result<()> {
        let mut board = self.board();
        board.begin_call()?;
        board.dimmer = Some(percent);
        Ok(())
    }
}
