//! `org.lcdd1.Simulator`: faults and input for a simulated module, and what it has counted.

use std::collections::BTreeMap;
use std::time::{Instant, SystemTime};

use lcdd_base::error::Error;
use lcdd_base::keyword::Keyword;
use lcdd_base::keywords;
use lcdd_base::name::is_valid_name;
use lcdd_base::text::printable;
use lcdd_sim::{Fault, Simulator};

use crate::display::{Click, Input, Phase, Point, Touch};
use crate::front::dbus::call::Answer;
use crate::front::dbus::member::{Interface, Request, method, property};
use crate::front::dbus::object::Kind;

pub const SIMULATOR: Interface = Interface {
    name: lcdd_client::names::interface::SIMULATOR,
    found_on: &[Kind::SimulatedDisplay],
    methods: &[
        method!(InjectFault(fault: &str) = inject_fault),
        method!(InjectTouch(phase: &str, x: f64, y: f64) = inject_touch),
        method!(InjectKey(key: &str, pressed: bool) = inject_key),
        method!(InjectKnob(clicks: i32) = inject_knob),
    ],
    properties: &[
        property!(Silent Breaches: BTreeMap<String, u64> = |object| breaches(object.simulator()?)),
        property!(Silent Counters: BTreeMap<&str, u64> = |object| counters(object.simulator()?)),
        property!(Silent Light: u32 = |object| object.simulator()?.board().backlight()),
        property!(Silent Registers: String = |object| object.simulator()?.board().settings()),
    ],
    signals: &[],
};

/// A glitch strikes within this many strobes.
const GLITCH_WITHIN: u32 = 8;
/// The most clicks of a knob in one call.
const MOST_CLICKS: u32 = 100;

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

async fn inject_fault(request: &Request<'_>, name: &str) -> Answer {
    let name = FaultName::parse(name).map_err(Error::InvalidArgument)?;
    request.object.display()?.inject_fault(fault(name));
    Ok(())
}

/// Reports `inputs` to the display as it looks after all earlier calls, and waits for the pages to follow.
async fn inject(request: &Request<'_>, inputs: impl IntoIterator<Item = Input>) -> Answer {
    let display = request.object.settled_display().await?;
    for input in inputs {
        display.report_input(input);
    }
    request.object.settled_display().await?;
    Ok(())
}

async fn inject_touch(request: &Request<'_>, phase: &str, x: f64, y: f64) -> Answer {
    if ![x, y].iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
        let message = format!("the touch is at ({x}, {y}); both must be from 0 to 1");
        return Err(Error::InvalidArgument(message).into());
    }
    let phase = Phase::parse(phase).map_err(Error::InvalidArgument)?;
    let touch = Touch::new(&request.object.display()?.config, phase, Point { x, y });
    inject(request, [Input::Touch(touch)]).await
}

async fn inject_key(request: &Request<'_>, key: &str, pressed: bool) -> Answer {
    if !is_valid_name(key) {
        let message = format!("\"{}\" is not the name of a key, such as Up or Enter", printable(key));
        return Err(Error::InvalidArgument(message).into());
    }
    inject(request, [Input::key(key, pressed)]).await
}

async fn inject_knob(request: &Request<'_>, clicks: i32) -> Answer {
    if clicks.unsigned_abs() > MOST_CLICKS {
        let message = format!("the knob turns by {clicks} clicks; give from -{MOST_CLICKS} to {MOST_CLICKS}");
        return Err(Error::InvalidArgument(message).into());
    }
    let click = if clicks > 0 { Click::Clockwise } else { Click::Anticlockwise };
    inject(request, std::iter::repeat_n(Input::Knob(click), clicks.unsigned_abs() as usize)).await
}

fn breaches(simulator: &Simulator) -> BTreeMap<String, u64> {
    let board = simulator.board();
    board.tally().breaches.iter().map(|(breach, &count)| (format!("{breach:?}"), count)).collect()
}

fn counters(simulator: &Simulator) -> BTreeMap<&'static str, u64> {
    let pace = simulator.pace();
    let board = simulator.board();
    let tally = board.tally();
    let since_epoch =
        |time: Instant| (SystemTime::now() - time.elapsed()).duration_since(SystemTime::UNIX_EPOCH).ok();
    BTreeMap::from([
        ("blanks", tally.blanks),
        ("calls", tally.calls),
        ("wire_us", tally.wire_ns / 1000),
        ("simulating_us", pace.spent.as_micros() as u64),
        ("quiet_since_us", pace.quiet_since.and_then(since_epoch).unwrap_or_default().as_micros() as u64),
    ])
}
