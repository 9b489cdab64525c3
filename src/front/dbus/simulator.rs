//! `org.lcdd1.Simulator`: faults and input for a simulated module, and what it has counted.

use std::collections::BTreeMap;
use std::time::{Instant, SystemTime};

use zbus::Variant;

use super::call::{Call, Outcome};
use crate::base::error::Error;
use crate::base::keyword::Keyword;
use crate::base::text::printable;
use crate::display::{Display, Event, Phase};
use crate::front::input::translate::touch;
use crate::sim::{Fault, Simulator};

/// A glitch strikes within this many strobes.
const GLITCH_WITHIN: u32 = 8;

keywords! {
    /// A fault by name.
    pub enum FaultName {
        /// One strobe out of nowhere.
        StrayStrobe = "stray-strobe",
        /// One of the next strobes counts twice.
        DoubledStrobe = "doubled-strobe",
        /// One of the next strobes is missed.
        LostStrobe = "lost-strobe",
        /// One of the next strobes reads a line wrongly.
        FlippedBit = "flipped-bit",
        /// A random command arrives.
        RandomCommand = "random-command",
        /// The supply drops out and returns.
        PowerLoss = "power-loss",
        /// Every device fails from now on.
        Unplug = "unplug",
        /// The devices are back.
        Plug = "plug",
        /// The next call to a device panics.
        Panic = "panic",
    }
}

fn fault(name: FaultName) -> Fault {
    let soon = fastrand::u32(..GLITCH_WITHIN);
    match name {
        FaultName::StrayStrobe => Fault::StrayStrobe,
        FaultName::DoubledStrobe => Fault::DoubledStrobe(soon),
        FaultName::LostStrobe => Fault::LostStrobe(soon),
        FaultName::FlippedBit => Fault::FlippedBit(soon),
        FaultName::RandomCommand => Fault::RandomCommand,
        FaultName::PowerLoss => Fault::PowerLoss,
        FaultName::Unplug => Fault::Unplug(0),
        FaultName::Plug => Fault::Plug,
        FaultName::Panic => Fault::Panic,
    }
}

pub(super) fn handle(call: &Call<'_>, method: &str, display: &Display, simulator: &Simulator) -> Outcome {
    match method {
        "InjectFault" => {
            let name = FaultName::parse(call.arguments()?).map_err(Error::InvalidArgument)?;
            simulator.board().inject(fault(name));
        }
        "InjectTouch" => {
            let (phase, x, y): (&str, f64, f64) = call.arguments()?;
            if ![x, y].iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
                Err(Error::InvalidArgument(format!("the touch is at ({x}, {y}); both must be from 0 to 1")))?;
            }
            display.report_input(touch(
                &display.config,
                Phase::parse(phase).map_err(Error::InvalidArgument)?,
                (x, y),
            ));
        }
        _ => {
            let (key, is_pressed): (&str, bool) = call.arguments()?;
            if !crate::base::name::is_valid_name(key) {
                Err(Error::InvalidArgument(format!(
                    "\"{}\" is not the name of a key, such as Up or Enter",
                    printable(key)
                )))?;
            }
            display.report_input(Event::Key(key.to_owned(), is_pressed));
        }
    }
    call.reply(&())
}

pub(super) fn property(simulator: &Simulator, name: &str) -> Variant<'static> {
    let (pace, board) = (simulator.pace(), simulator.board());
    let since_epoch =
        |time: Instant| (SystemTime::now() - time.elapsed()).duration_since(SystemTime::UNIX_EPOCH).ok();
    let tally = board.tally();
    match name {
        "Breaches" => tally
            .breaches
            .iter()
            .map(|(breach, &count)| (format!("{breach:?}"), count))
            .collect::<BTreeMap<_, _>>()
            .into(),
        "Counters" => BTreeMap::from([
            ("blanks", tally.blanks),
            ("calls", tally.calls),
            ("wire_us", tally.wire_ns / 1000),
            ("simulating_us", pace.spent.as_micros() as u64),
            ("quiet_since_us", pace.quiet_since.and_then(since_epoch).unwrap_or_default().as_micros() as u64),
        ])
        .into(),
        "Light" => board.backlight().into(),
        _ => board.settings().into(),
    }
}
