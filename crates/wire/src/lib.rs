//! Buses, and under them the ports. Neither knows which chip listens.

pub mod bus;
pub mod header;
pub mod port;
pub mod probe;
