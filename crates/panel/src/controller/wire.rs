//! The one way from a driver to its bus, which counts and traces.

use std::sync::Arc;
use std::time::Duration;

use lcdd_wire::bus::{Bus, Register};
use lcdd_wire::port::{Clock, Lines, Result};

/// How a chip takes a command's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// As data.
    ParametersAsData,
    /// As more commands.
    ParametersAsCommands,
    /// As data, with a zero before each and before the command: shift registers feed a 16-bit bus.
    Words,
}

/// A row of a datasheet's initialisation table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// A command and its parameters.
    Send(u8, &'a [u8]),
    /// A pause.
    WaitMs(u64),
}

/// A command that is known only once the configuration has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    /// Its opcode.
    pub code: u8,
    /// What follows that.
    pub parameters: Vec<u8>,
}

impl Command {
    /// Copies `parameters`.
    pub fn new(code: u8, parameters: &[u8]) -> Self {
        Self { code, parameters: parameters.to_vec() }
    }
}

/// A bus, as one chip wants it used.
pub struct Wire {
    /// The bus.
    pub bus: Box<dyn Bus>,
    framing: Framing,
    bytes_sent: u64,
}

impl Wire {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, framing: Framing) -> Self {
        Self { bus, framing, bytes_sent: 0 }
    }

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        self.bytes_sent += bytes.len() as u64;
        if bytes.is_empty() { Ok(()) } else { self.bus.write(register, bytes) }
    }

    /// Sends a command.
    pub fn command(&mut self, command: u8, parameters: &[u8]) -> Result<()> {
        tracing::trace!("command {command:02X} {parameters:02X?}");
        if self.framing == Framing::Words {
            self.write(Register::Command, &[0, command])?;
            return parameters.iter().try_for_each(|&parameter| self.data(&[0, parameter]));
        }
        self.write(Register::Command, &[command])?;
        let are_data = self.framing == Framing::ParametersAsData;
        self.write(if are_data { Register::Data } else { Register::Command }, parameters)
    }

    /// Sends commands that have no parameters.
    pub fn commands(&mut self, commands: &[u8]) -> Result<()> {
        commands.iter().try_for_each(|&command| self.command(command, &[]))
    }

    /// Sends pixels or characters.
    pub fn data(&mut self, bytes: &[u8]) -> Result<()> {
        self.write(Register::Data, bytes)
    }

    /// Sends each of `commands`.
    pub fn send_all(&mut self, commands: &[Command]) -> Result<()> {
        commands.iter().try_for_each(|command| self.command(command.code, &command.parameters))
    }

    /// Goes through a table.
    pub fn run(&mut self, steps: &[Step<'_>]) -> Result<()> {
        steps.iter().try_for_each(|step| match *step {
            Step::Send(command, parameters) => self.command(command, parameters),
            Step::WaitMs(milliseconds) => self.bus.pause(Duration::from_millis(milliseconds)),
        })
    }

    /// How many data bytes take as long as `commands` commands with `parameters` parameters in
    /// all, of which `with_parameters` have any, and the return to data.
    pub fn cost_in_bytes(&self, commands: u32, with_parameters: u32, parameters: u32) -> usize {
        let width = if self.framing == Framing::Words { 2 } else { 1 };
        let changes = if self.framing == Framing::ParametersAsCommands { 0 } else { 2 * with_parameters };
        self.bus.costs().in_bytes(width * (commands + parameters), 2 + changes)
    }

    /// The bytes sent since the last call.
    pub fn take_bytes_sent(&mut self) -> u64 {
        std::mem::take(&mut self.bytes_sent)
    }
}

/// An active-low reset line, which rests high.
pub struct ResetLine {
    line: Box<dyn Lines>,
    clock: Arc<dyn Clock>,
}

impl ResetLine {
    /// `line` must start high.
    pub fn new(line: Box<dyn Lines>, clock: Arc<dyn Clock>) -> Self {
        Self { line, clock }
    }

    /// Pulls it low for `low`, and waits `recovery` after that.
    pub fn pulse(&mut self, low: Duration, recovery: Duration) -> Result<()> {
        self.line.set(0)?;
        self.clock.wait(low);
        self.line.set(1)?;
        self.clock.wait(recovery);
        Ok(())
    }
}
