//! The figures of docs/performance.md. Arguments choose among the parts.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a benchmark fails by panicking")]

mod conversion;
mod daemon;
mod damage;
mod frames;
mod idle;
mod jpeg;
mod peers;
mod pipeline;
mod projects;
mod reload;
mod rest;
mod scroll;
mod table;

use table::{head, row};

const PARTS: [(&str, fn()); 11] = [
    ("luma", frames::run),
    ("damage", damage::run),
    ("scroll", scroll::run),
    ("wire", wire),
    ("conversion", conversion::run),
    ("jpeg", jpeg::run),
    ("daemon", daemon::run),
    ("reload", reload::run),
    ("rest", rest::run),
    ("pages", pages),
    ("projects", projects::run),
];

fn wire() {
    head(&["Change", "Costs"]);
    for work in lcdd_rig::work::all() {
        row(work.name, &[format!("{} {}", work.cost, work.unit)]);
    }
    for dither in ["blue-noise", "diffusion"] {
        let (mean, most) = lcdd_rig::work::sprite(&format!("dither = '{dither}'"));
        row(&format!("that sprite with `{dither}`"), &[format!("{mean} bytes a frame, {most} at most")]);
    }
}

fn pages() {
    println!();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/pages.py");
    assert!(frames::python_with_luma().args([script, lcdd_rig::lcdd_path()]).status().unwrap().success());
}

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no part \"{unknown}\"; the parts are {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, run) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n## {name}");
            run();
        }
    }
}
