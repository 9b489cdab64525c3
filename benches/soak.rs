//! Five displays, fifty clients that come and go, and faults throughout. The argument is in seconds.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a benchmark fails by panicking")]

#[path = "../tests/rig/mod.rs"]
mod rig;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rig::*;

const CLIENTS: u64 = 50;
const ROUNDS: u32 = 10;
const FAULTS: [&str; 10] = [
    "stray-strobe",
    "doubled-strobe",
    "lost-strobe",
    "flipped-bit",
    "random-command",
    "power-loss",
    "unplug",
    "plug",
    "plug",
    "panic",
];

#[derive(Default)]
struct Counts {
    visits: AtomicU64,
    actions: AtomicU64,
    faults: AtomicU64,
}

/// One connection: some drawing, and then it leaves without tidying up.
fn visit(rig: &Rig, random: &mut fastrand::Rng, counts: &Counts) {
    let (client, display) = (rig.connect(), *random.choice(&NAMES).unwrap());
    let name = format!("l{}", counts.visits.fetch_add(1, Relaxed));
    let layer = format!("{display}/{name}");
    client.call(
        display,
        "Display.AddLayer",
        &(name, options!(owned = true, x = random.i32(-3..8), width = 60, height = 30, z = random.i32(..))),
    );
    for _ in 0..random.u32(1..30) {
        let target = if random.bool() { display } else { &layer };
        let text: String = (0..random.usize(..60))
            .map(|_| *random.choice(&['a', 'Z', ' ', '7', 'Ж', 'ő', '€', 'カ']).unwrap())
            .collect();
        match random.u8(..10) {
            0 => drop(client.call(
                target,
                "Canvas.DrawImage",
                &(Picture::scene(90, 70, random.u64(..)).png(), options!()),
            )),
            1 => drop(client.call(target, "Canvas.Freeze", &100_u32)),
            2 => drop(client.call(&layer, "Canvas.DrawBar", &(0, 0, 20_u32, 1_u32, random.f64()))),
            3 => drop(client.call(display, "Display.Notify", &(text, 100_u32))),
            4 => ["Layer.OpenBuffer", "Layer.Present"]
                .iter()
                .for_each(|method| drop(client.call(&layer, method, &()))),
            5 => std::fs::write(rig.surface(display), vec![random.u8(..); random.usize(..5000)]).unwrap(),
            6 => drop(client.call(display, "Canvas.ScrollLine", &(0_u32, text))),
            7 => client
                .try_call(display, "Display.Flush", &())
                .err()
                .iter()
                .for_each(|refusal| refusal.is("DeviceFailed", "")),
            _ => client.print(target, &text),
        }
        counts.actions.fetch_add(1, Relaxed);
        sleep(Duration::from_millis(random.u64(..300)));
    }
}

fn storm(rig: &Rig, length: Duration, round: u64, counts: &Counts) {
    let start = Instant::now();
    std::thread::scope(|scope| {
        for client in 0..CLIENTS {
            scope.spawn(move || {
                let mut random = fastrand::Rng::with_seed(round * CLIENTS + client);
                while start.elapsed() < length {
                    visit(rig, &mut random, counts);
                }
            });
        }
        let mut random = fastrand::Rng::with_seed(round);
        while start.elapsed() < length {
            rig.inject(random.choice(&NAMES).unwrap(), random.choice(&FAULTS).unwrap());
            counts.faults.fetch_add(1, Relaxed);
            sleep(Duration::from_millis(200));
        }
    });
}

fn main() {
    let seconds = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(600);
    let config = ALL.map(|display| [display, "heal_interval = 2"]).concat();
    let (mut rig, untroubled, counts) = (Rig::start(&config), Rig::start(&config), Counts::default());
    rig.expects_faults = true;
    let mut samples = Vec::new();
    for round in 1..=ROUNDS {
        storm(&rig, Duration::from_secs(seconds) / ROUNDS, round.into(), &counts);
        eventually_eq(|| rig.objects().len(), NAMES.len());
        // Nothing but the daemon's own retries and healing puts the glass right.
        for name in NAMES {
            rig.inject(name, "plug");
            [&rig, &untroubled].iter().for_each(|rig| rig.print(name, &format!("Größe {round}")));
        }
        for name in NAMES {
            let snapshot = |rig: &Rig| {
                rig.try_call(name, "Display.Snapshot", &())
                    .ok()
                    .map(|reply| Picture::decode(reply.body().deserialize().unwrap()))
            };
            eventually_eq(|| snapshot(&rig), snapshot(&untroubled));
        }
        let (descriptors, memory) = (rig.descriptors(), rig.figure("RssAnon"));
        println!(
            "round {round}: every glass right; {descriptors} descriptors; {memory} kB anonymous, {} kB resident",
            rig.figure("VmRSS")
        );
        samples.push((descriptors, memory));
    }
    let failures: u64 = NAMES.iter().map(|name| rig.statistic(name, "failures")).sum();
    let Counts { visits, actions, faults } = counts;
    println!(
        "{visits:?} connections, {actions:?} actions, {faults:?} injections, {failures} failures recovered from"
    );
    let (early, late) = samples.split_at(samples.len() / 2);
    let least = |samples: &[(usize, u64)]| samples.iter().map(|sample| sample.1).min().unwrap();
    assert!(samples.iter().all(|sample| sample.0 == samples[0].0), "descriptors leak");
    assert!(least(late) < least(early) + 1024, "memory grows");
}
