//! The client crate and its examples, against the real daemon.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]

mod calls;
mod examples;
mod waiting;

use lcdd_client::Bus;
use lcdd_client::blocking::Client;
use lcdd_rig::Rig;

fn bus_of(rig: &Rig) -> Bus {
    Bus::Address(rig.address())
}

fn connect(rig: &Rig) -> Client {
    Client::connect_to(&bus_of(rig)).unwrap()
}
