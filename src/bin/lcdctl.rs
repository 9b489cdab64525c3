//! The lcdctl command.

fn main() {}
