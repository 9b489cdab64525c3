//! The figures of docs/performance.md. Arguments choose among `wire`, `conversion` and `daemon`.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a benchmark fails by panicking")]

#[path = "../../tests/rig/mod.rs"]
mod rig;
#[path = "../../tests/rig/wired.rs"]
mod wired;
#[path = "../../tests/rig/work.rs"]
mod work;

mod conversion;
mod daemon;
mod peers;

fn wire() {
    for work in work::all() {
        println!("{:58} {:6} {} (target {})", work.name, work.cost, work.unit, work.budget);
    }
    for dither in ["blue-noise", "diffusion"] {
        let (mean, most) = work::sprite(&format!("dither = '{dither}'"));
        println!("the sprite with {dither}: {mean} bytes a frame, {most} at most");
    }
}

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, run) in [("wire", wire as fn()), ("conversion", conversion::run), ("daemon", daemon::run)] {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n# {name}");
            run();
        }
    }
}
