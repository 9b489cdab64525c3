//! Faults of a simulated module. Its glass can be read, so those who wait for a change are told of them.

use lcdd_sim::Fault;

use super::handle::Display;

impl Display {
    /// Disturbs its module, if that is simulated.
    pub fn inject_fault(&self, fault: Fault) {
        if let Some(simulator) = &self.simulator {
            simulator.board().inject(fault);
            self.count_change();
        }
    }

    /// A healing changes the glass only if a fault has spoilt it.
    pub(super) fn note_healing(&self) {
        if self.simulator.as_ref().is_some_and(|simulator| simulator.board().has_had_fault()) {
            self.count_change();
        }
    }
}
