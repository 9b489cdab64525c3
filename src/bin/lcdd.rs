//! The lcdd command.

fn main() {}
