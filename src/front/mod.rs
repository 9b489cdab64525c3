//! The ways in. Each turns requests into patches and events, and knows nothing of panels.

pub mod dbus;
pub mod input;
pub mod lcdproc;
pub mod mirror;
