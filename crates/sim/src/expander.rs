//! The chips between a bus and a character module's pins.

use crate::pins::Pin;

/// The chip on a backpack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expander {
    /// A PCF8574 on I2C, or a 74HC595 on SPI: each byte goes to the outputs.
    Latch,
    /// An MCP23008.
    Mcp23008,
    /// An MCP23017 with the module on port A.
    Mcp23017A,
    /// An MCP23017 with the module on port B.
    Mcp23017B,
    /// Adafruit's plate: an MCP23017 with a wiring of its own, five keys and three colours.
    AdafruitPlate,
}

impl Expander {
    /// The module pin on each output, port A first.
    pub(super) fn wiring(self, backpack: Option<[Option<Pin>; 8]>) -> [Option<Pin>; 16] {
        use Pin::{Data, Enable, ReadWrite, Select};
        let mut wiring = [None; 16];
        let port = backpack.unwrap_or_default();
        match self {
            Self::Mcp23017B => wiring[8..].copy_from_slice(&port),
            Self::AdafruitPlate => wiring[9..]
                .copy_from_slice(&[Data(7), Data(6), Data(5), Data(4), Enable, ReadWrite, Select].map(Some)),
            _ => wiring[..8].copy_from_slice(&port),
        }
        wiring
    }
}

// The registers of one port, in the MCP23008's order.
const IODIR: usize = 0;
const IPOL: usize = 1;
const IOCON: usize = 5;
const GPPU: usize = 6;
const GPIO: usize = 9;
const OLAT: usize = 10;

const BANK: u8 = 0x80;
const SEQOP: u8 = 0x20;

/// The plate's red, green and blue, which light when low.
const PLATE_LIGHTS: [usize; 3] = [6, 7, 8];
const PLATE_KEYS: u8 = 0x1F;

/// An expander's state.
pub(super) struct Outputs {
    kind: Expander,
    ports: [[u8; OLAT + 1]; 2],
    pointer: u8,
    held_keys: u8,
}

impl Outputs {
    pub fn new(kind: Expander) -> Self {
        let mut port = [0; OLAT + 1];
        // A PCF8574 starts with every output high, an MCP with every pin an input.
        port[if kind == Expander::Latch { OLAT } else { IODIR }] = 0xFF;
        Self { kind, ports: [port; 2], pointer: 0, held_keys: 0 }
    }

    /// The level of an output, or None if it is an input.
    pub fn level(&self, output: usize) -> Option<bool> {
        let bit = |register: usize| self.ports[output / 8][register] >> (output % 8) & 1 == 1;
        (!bit(IODIR)).then(|| bit(OLAT))
    }

    fn is_paired(&self) -> bool {
        self.kind != Expander::Mcp23008 && self.ports[0][IOCON] & BANK == 0
    }

    /// The port and the register at an address.
    fn decode(&self, address: u8) -> Option<(usize, usize)> {
        let address = usize::from(address);
        let (port, register) =
            if self.is_paired() { (address & 1, address >> 1) } else { (address >> 4, address & 15) };
        let ports = if self.kind == Expander::Mcp23008 { 1 } else { 2 };
        (port < ports && register <= OLAT).then_some((port, register))
    }

    /// Takes the byte at `position` in a message.
    pub fn take(&mut self, position: usize, byte: u8) {
        if self.kind == Expander::Latch {
            self.ports[0][OLAT] = byte;
            return;
        }
        if position == 0 {
            self.pointer = byte;
            return;
        }
        match self.decode(self.pointer) {
            Some((_, IOCON)) => {
                for port in &mut self.ports {
                    port[IOCON] = byte;
                }
            }
            Some((port, GPIO)) => self.ports[port][OLAT] = byte,
            Some((port, register)) => self.ports[port][register] = byte,
            None => {}
        }
        self.pointer = match (self.ports[0][IOCON] & SEQOP != 0, self.is_paired(), self.pointer) {
            (true, true, pointer) => pointer ^ 1,
            (true, false, pointer) => pointer,
            (false, true, 0x15) | (false, false, 0x1A) => 0,
            (false, false, 0x0A) => {
                if self.kind == Expander::Mcp23008 {
                    0
                } else {
                    0x10
                }
            }
            (false, _, pointer) => pointer.wrapping_add(1),
        };
    }

    pub fn read(&self, address: u8) -> Option<u8> {
        if self.kind == Expander::Latch {
            return None;
        }
        Some(match self.decode(address) {
            Some((port, GPIO)) => {
                let registers = &self.ports[port];
                let grounded = if port == 0 { self.held_keys } else { 0 };
                // An input without its pull-up floats low, so that its key seems held.
                let inputs = (registers[GPPU] & !grounded) ^ registers[IPOL];
                inputs & registers[IODIR] | registers[OLAT] & !registers[IODIR]
            }
            Some((port, register)) => self.ports[port][register],
            None => 0,
        })
    }

    pub fn hold_keys(&mut self, keys: u8) {
        if self.kind == Expander::AdafruitPlate {
            self.held_keys = keys & PLATE_KEYS;
        }
    }

    pub fn light(&self) -> Option<[u8; 3]> {
        let level = |output| 255 * u8::from(self.level(output) == Some(false));
        (self.kind == Expander::AdafruitPlate).then(|| PLATE_LIGHTS.map(level))
    }

    pub fn settings(&self) -> String {
        if self.kind == Expander::Latch {
            return String::new();
        }
        format!(" expander {:02x?}", self.ports.each_ref().map(|port| &port[..=GPPU]))
    }
}
