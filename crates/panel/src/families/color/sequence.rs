//! What is sent at the start and at each healing, given a module's own start sequence.

use std::time::Duration;

use super::commands::*;
use super::init::Line;
use crate::controller::Command;

/// lcdd sends these itself, when it is time.
const RESERVED: [u8; 6] = [DISPLAY_OFF, DISPLAY_ON, COLUMNS, ROWS, WRITE_RAM, NO_OPERATION];
/// These would show on lit glass, or pass through a value that lcdd then overrides.
const ONLY_WHEN_DARK: [u8; 7] =
    [SOFTWARE_RESET, SLEEP_IN, SLEEP_OUT, MEMORY_ACCESS, PIXEL_FORMAT, INVERSION_OFF, INVERSION_ON];

/// Commands, and the wait after them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Group {
    pub commands: Vec<Command>,
    pub wait: Duration,
}

/// The commands of one panel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    /// From a reset to an awake chip.
    pub start: Vec<Group>,
    /// What can be sent again unseen.
    pub again: Vec<Group>,
}

/// `lines` without the commands in `unwanted` and their delays, and then `last`.
fn groups(lines: &[Line], unwanted: &[u8], last: &[Command]) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut group = Group::default();
    let mut is_kept = false;
    for line in lines {
        match line {
            Line::DelayMs(milliseconds) if is_kept => group.wait += Duration::from_millis(*milliseconds),
            Line::DelayMs(_) => {}
            Line::Send(command) => {
                is_kept = !is_any_of(command, unwanted);
                if is_kept && (!group.wait.is_zero() || group.needs_settling()) {
                    groups.push(std::mem::take(&mut group).settled());
                }
                group.commands.extend(is_kept.then(|| command.clone()));
            }
        }
    }
    groups.extend([group.settled(), Group { commands: last.to_vec(), wait: Duration::ZERO }]);
    groups
}

/// `lines` without the early steps of a register that is raised bit by bit, which would dim lit glass.
fn without_ramps(lines: &[Line]) -> Vec<Line> {
    let mut kept = Vec::new();
    for line in lines {
        if let (Line::Send(next), [.., Line::Send(last), Line::DelayMs(_)]) = (line, kept.as_slice())
            && last.code == next.code
        {
            kept.truncate(kept.len() - 2);
        }
        kept.push(line.clone());
    }
    kept
}

impl Group {
    fn needs_settling(&self) -> bool {
        self.commands.last().is_some_and(|last| is_any_of(last, &[SOFTWARE_RESET, SLEEP_IN, SLEEP_OUT]))
    }

    /// With its wait made long enough, as vendors' sequences often cut it short.
    fn settled(self) -> Self {
        let least = Duration::from_millis(if self.needs_settling() { SETTLE_MS } else { 0 });
        Self { wait: self.wait.max(least), ..self }
    }
}

impl Sequence {
    /// `init` is the module's own, and `modes` are the registers that lcdd decides.
    pub fn new(mut init: Vec<Line>, modes: &[Command]) -> Self {
        let position = |codes: &[u8]| {
            init.iter().rposition(|line| matches!(line, Line::Send(command) if is_any_of(command, codes)))
        };
        let last_asleep = position(&[SOFTWARE_RESET, SLEEP_IN]);
        if position(&[SLEEP_OUT]) <= last_asleep {
            init.insert(last_asleep.map_or(0, |at| at + 1), Line::Send(Command::new(SLEEP_OUT, &[])));
        }
        Self {
            start: groups(&init, &RESERVED, modes),
            again: groups(&without_ramps(&init), &[&RESERVED[..], &ONLY_WHEN_DARK].concat(), modes),
        }
    }
}
