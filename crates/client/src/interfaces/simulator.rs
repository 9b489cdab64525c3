//! `org.lcdd1.Simulator`: faults and input for a simulated module, and what it has counted.

use std::collections::BTreeMap;

use crate::names::interface::SIMULATOR;
use crate::{Fault, Phase};

interface! {
    impl Simulator for SIMULATOR;

    methods {
        /// Makes something go wrong with the module.
        InjectFault = fn inject_fault(fault: Fault);
        /// Touches it at a raw place, from 0 to 1 each way, which is then calibrated and rotated.
        InjectTouch = fn inject_touch(phase: Phase, x: f64, y: f64);
        /// Presses or releases a key, such as `Enter`.
        InjectKey = fn inject_key(key: &str, pressed: bool);
        /// Turns a knob by so many clicks clockwise, or below 0 anticlockwise.
        InjectKnob = fn inject_knob(clicks: i32);
    }

    properties in SimulatorProperties {
        /// How often each rule of the datasheet was broken.
        Breaches = breaches: BTreeMap<String, u64>;
        /// Counts such as `calls` to devices and `wire_us`.
        Counters = counters: BTreeMap<String, u64>;
        /// The backlight as the module sees it, in percent.
        Light = light: u32;
        /// The controller's settings, for people to read.
        Registers = registers: String;
    }
}
