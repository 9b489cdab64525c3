//! Runs witness.py, and plays what its driver does into simulators.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use lcdd_sim::{Appearance, Breach, Harness, Model, Pin, Product, Simulator};
use lcdd_wire::port::{Clock, Host, SpiClock};
use serde_json::Value;

pub const SELECT: u32 = 24;
pub const RESET: u32 = 25;
pub const ENABLE: u32 = 26;
pub const FIRST_DATA: u32 = 10;

/// What a call from Python costs on a fast Pi.
const CALL: Duration = Duration::from_micros(10);
/// Longer than any wait that a command needs.
const PAUSE: Duration = Duration::from_millis(250);

pub fn product(name: &str, size: [usize; 2]) -> Product {
    Product::named(name, size).unwrap_or_else(|| panic!("no {name} of {size:?}"))
}

pub fn on_spi(product: Product) -> Harness {
    Harness { lines: vec![(SELECT, Pin::Select), (RESET, Pin::Reset)], ..Harness::new(Model::Panel(product)) }
}

pub fn on_i2c(model: Model, address: u16) -> Harness {
    Harness { i2c: Some((address, 100_000)), ..Harness::new(model) }
}

/// With the top `bits` data lines.
pub fn on_gpio(model: Model, bits: u8) -> Harness {
    let data = (8 - bits..8).map(|bit| (FIRST_DATA + u32::from(bit), Pin::Data(bit)));
    Harness {
        lines: data.chain([(SELECT, Pin::Select), (ENABLE, Pin::Enable)]).collect(),
        ..Harness::new(model)
    }
}

/// Two modules that were sent the same.
pub struct Testimony {
    label: String,
    /// With only the driver's own sleeps.
    hasty: Simulator,
    /// With a pause before every call, as on a very slow host.
    pub patient: Simulator,
    /// What the scenario reported.
    pub said: Vec<String>,
}

fn from_hex(text: &str) -> Vec<u8> {
    (0..text.len() / 2).map(|at| u8::from_str_radix(&text[2 * at..][..2], 16).unwrap()).collect()
}

/// Returns the answer to a read.
fn play(module: &Simulator, words: &[&str]) -> Option<u8> {
    let number = |index: usize| words[index].parse::<u32>().unwrap();
    let chip = || module.i2c(Path::new("/dev/i2c-1"), number(1) as u16).unwrap();
    match words[0] {
        "line" => module.board().drive_line(number(1), number(2) == 1),
        "spi" => {
            module.board().spi_transfer(&from_hex(words[2]), 0, SpiClock { idles_high: false, hz: number(1) })
        }
        "i2c" => chip().write(&from_hex(words[2])).unwrap(),
        "read" => return Some(chip().read_register(number(2) as u8).unwrap()),
        "sleep" => module.wait(Duration::from_nanos(words[1].parse().unwrap())),
        "press" => module.board().press_key(number(1) as u8),
        "release" => module.board().release_key(number(1) as u8),
        other => panic!("the witness printed {other:?}"),
    }
    None
}

/// Runs a scenario of witness.py on a module that has had power for a second.
pub fn witness(harness: &Harness, scenario: &str, options: &Value, picture: &[u8]) -> Testimony {
    witness_through(harness, scenario, options, picture, str::to_owned)
}

/// The same, with each call rewritten by `alter`.
pub fn witness_through(
    harness: &Harness,
    scenario: &str,
    options: &Value,
    picture: &[u8],
    mut alter: impl FnMut(&str) -> String,
) -> Testimony {
    let packages = Path::new(env!("CARGO_TARGET_TMPDIR")).join("witnesses");
    assert!(packages.join("installed").exists(), "the witnesses are missing: run scripts/witnesses");
    let mut python = Command::new("python3")
        .args(["-B", "-W", "ignore", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/witnesses/witness.py")])
        .args([scenario, &options.to_string()])
        .env("PYTHONPATH", packages)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3 runs");
    let mut answers = python.stdin.take().unwrap();
    answers.write_all(picture).unwrap();
    let [hasty, patient] = [1, 2].map(|seed| Simulator::new(harness.clone(), seed));
    hasty.wait(Duration::from_secs(1));
    patient.wait(Duration::from_secs(1));
    let mut said = Vec::new();
    for line in BufReader::new(python.stdout.take().unwrap()).lines() {
        let line = alter(&line.unwrap());
        if let Some(remark) = line.strip_prefix("say") {
            said.push(remark.trim().to_owned());
            continue;
        }
        let words: Vec<&str> = line.split(' ').collect();
        if words[0] != "sleep" {
            hasty.wait(CALL);
            patient.wait(PAUSE);
        }
        play(&hasty, &words);
        if let Some(answer) = play(&patient, &words) {
            writeln!(answers, "{answer}").unwrap();
        }
    }
    let label = format!("{scenario} {options}");
    assert!(python.wait().unwrap().success(), "{label} failed");
    Testimony { label, hasty, patient, said }
}

impl Testimony {
    pub fn glass(&self) -> Appearance {
        self.patient.board().glass()
    }

    /// Requires exactly these breaches at any pace, and these further kinds at the driver's own.
    #[track_caller]
    pub fn breaches(&self, always: &[(Breach, u64)], in_haste: &[Breach]) -> &Self {
        let [hasty, patient] = [&self.hasty, &self.patient].map(|module| module.board().tally().breaches);
        assert_eq!(patient, always.iter().copied().collect(), "{}", self.label);
        let mut further: Vec<Breach> =
            hasty.keys().copied().filter(|kind| !patient.contains_key(kind)).collect();
        if further.contains(&Breach::WriteTooEarly) {
            // A lost command orphans its parameters, or leaves the window outside the RAM.
            further.retain(|kind| !matches!(kind, Breach::ParameterCount | Breach::InvalidAddress));
        }
        assert_eq!(further, in_haste, "in haste, {}", self.label);
        // What breaks no wait must not depend on the pace, or on what the RAM held.
        assert!(
            !in_haste.is_empty() || self.hasty.board().glass() == self.glass(),
            "in haste, {}",
            self.label
        );
        self
    }

    #[track_caller]
    pub fn shows(&self, expected: &Appearance) -> &Self {
        match (self.glass(), expected) {
            (Appearance::Cells(shown), Appearance::Cells(expected)) => {
                assert_eq!(&shown, expected, "{}", self.label)
            }
            (shown, expected) => assert!(shown == *expected, "a wrong picture from {}", self.label),
        }
        self
    }
}
