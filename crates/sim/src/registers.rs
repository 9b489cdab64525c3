//! Opcode tables, and the registers that tune a chip without moving its picture.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::observer::Observer;

/// Opcodes, and how many parameters follow each.
pub(super) type Opcodes = &'static [(RangeInclusive<u8>, usize)];

/// How many parameters `opcode` takes, by the first table that lists it.
pub(super) fn parameter_count(tables: &[Opcodes], opcode: u8) -> Option<usize> {
    tables.iter().copied().flatten().find(|(range, _)| range.contains(&opcode)).map(|&(_, count)| count)
}

/// The values written since the last reset.
#[derive(Debug, Default)]
pub(super) struct Registers(BTreeMap<u8, Vec<u8>>);

impl Registers {
    pub fn set(&mut self, opcode: u8, values: &[u8]) {
        let held = self.0.entry(opcode).or_default();
        held.clear();
        held.extend(values);
    }

    /// Sets a register that a start sequence may leave at its factory value. No command brings
    /// that value back, so noise lasts only in those that the host has set, and can set again.
    pub fn set_optional(&mut self, opcode: u8, values: &[u8], observer: &mut Observer) {
        if !observer.has_seen_noise {
            observer.host_registers.insert(opcode);
        }
        if observer.host_registers.contains(&opcode) {
            self.set(opcode, values);
        }
    }

    pub fn get(&self, opcode: u8, parameter: usize) -> Option<u8> {
        self.0.get(&opcode)?.get(parameter).copied()
    }

    pub fn forget(&mut self, opcode: u8) {
        self.0.remove(&opcode);
    }
}

/// A command that waits for its parameters.
#[derive(Default)]
pub(super) struct Pending {
    bytes: Vec<u8>,
    missing: usize,
}

impl Pending {
    pub fn is_waiting(&self) -> bool {
        self.missing > 0
    }

    /// Starts a command of `count` parameters, and returns it if it is thereby whole.
    pub fn begin(&mut self, opcode: u8, count: usize) -> Option<Vec<u8>> {
        self.bytes.clear();
        self.missing = count + 1;
        self.push(opcode)
    }

    /// Adds a parameter to a waiting command, and returns the command if it is now whole.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        self.bytes.push(byte);
        self.missing -= 1;
        (self.missing == 0).then(|| std::mem::take(&mut self.bytes))
    }
}
