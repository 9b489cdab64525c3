//! Five displays, fifty clients that come and go, and pages, values, reloads and faults throughout.
//! The argument is in seconds.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a benchmark fails by panicking")]

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::sleep;
use std::time::{Duration, Instant};

use lcdd_rig::*;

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
    reloads: AtomicU64,
}

const PAGES: &str = "
[page.values]
seconds = 1
rows = ['{{ word }}', { bar = 'level' }, [{ image = 'logo.png' }, { graph = 'level' }]]
[page.alarm]
urgent = true
when = 'alarm'
rows = ['{{ alarm }}']
[page.still]
rows = ['{{ word }}', { image = 'logo.png' }]
";
/// With the canvas among them, pages show whatever clients have drawn.
const STORMY_PAGES: [&str; 3] =
    ["['values', 'canvas', 'alarm']", "['status', 'values', 'clock', 'canvas']", "['still', 'alarm']"];

/// Each display lists `pages`. Another `heal_interval` makes a reload restart it.
fn configuration(mut keys: impl FnMut() -> (&'static str, u32)) -> String {
    let display = |display: &&str| {
        let (pages, heal_interval) = keys();
        format!("{display}pages = {pages}\nheal_interval = {heal_interval}\n")
    };
    ALL.iter().map(display).collect::<String>() + PAGES
}

fn calm_configuration() -> String {
    configuration(|| ("['still', 'canvas', 'alarm']", 2))
}

fn reload(rig: &Rig, config: &str) {
    rig.configure(&[config]);
    rig.call("", "Manager.Reload", &());
}

/// Changes the pages, and replaces, damages or removes their picture. Some of these reloads restart displays.
fn upset(rig: &Rig, random: &mut fastrand::Rng, may_restart: bool) {
    match random.u8(..4) {
        0 => drop(std::fs::remove_file(rig.path("logo.png"))),
        1 => std::fs::write(rig.path("logo.png"), "damaged").unwrap(),
        _ => std::fs::write(rig.path("logo.png"), Picture::scene(90, 70, random.u64(..)).png()).unwrap(),
    }
    if random.u8(..5) == 0 {
        rig.configure(&[&calm_configuration(), "nonsense = 1"]);
        return rig.refusal("", "Manager.Reload", &()).is("InvalidArgument", "stays in force");
    }
    let keys = || (*random.choice(&STORMY_PAGES).unwrap(), if may_restart { random.u32(2..=3) } else { 2 });
    reload(rig, &configuration(keys));
}

/// Waits until each glass of `rig` is as that of a daemon that has met no trouble.
fn await_same_glass(rig: &Rig, untroubled: &Rig, page: &str) {
    for name in NAMES {
        let snapshot = |rig: &Rig| {
            rig.call(name, "Display.ShowPage", &page);
            let reply = rig.try_call(name, "Display.Snapshot", &()).ok()?;
            Some(Picture::decode(reply.body().deserialize().unwrap()))
        };
        eventually(|| snapshot(rig).is_some_and(|glass| Some(glass) == snapshot(untroubled)));
        rig.call(name, "Display.ShowPage", &"");
    }
}

fn push(client: &Client, name: &str, value: &str, seconds: u32) {
    client.call("", "Manager.SetValue", &(name, value, seconds));
}

/// A layer goes when a reload restarts its display. A display never does.
fn draw(client: &Client, object: &str, method: &str, body: &(impl serde::Serialize + zbus::DynamicType)) {
    if let Err(refusal) = client.try_call(object, method, body) {
        assert!(object.contains('/'), "{object}: {refusal:?}");
        refusal.is("UnknownObject", "layers of that display");
    }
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
        match random.u8(..13) {
            0 => {
                let picture = Picture::scene(90, 70, random.u64(..)).png();
                draw(&client, target, "Canvas.DrawImage", &(picture, options!()))
            }
            1 => draw(&client, target, "Canvas.Freeze", &100_u32),
            2 => draw(&client, &layer, "Canvas.DrawBar", &(0, 0, 20_u32, 1_u32, random.f64())),
            3 => draw(&client, display, "Display.Notify", &(text, 100_u32)),
            4 => {
                draw(&client, &layer, "Layer.OpenBuffer", &());
                draw(&client, &layer, "Layer.Present", &());
            }
            5 => std::fs::write(rig.surface(display), vec![random.u8(..); random.usize(..5000)]).unwrap(),
            6 => draw(&client, display, "Canvas.ScrollLine", &(0_u32, text)),
            7 => {
                if let Err(refusal) = client.try_call(display, "Display.Flush", &()) {
                    refusal.is("DeviceFailed", "");
                }
            }
            8 => push(&client, "word", &text, 0),
            9 => push(&client, "level", &random.u8(..).to_string(), 2),
            10 if random.u8(..20) == 0 => push(&client, "alarm", &text, 1),
            _ => draw(&client, target, "Canvas.Print", &text),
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
        scope.spawn(move || {
            let mut random = fastrand::Rng::with_seed(!round);
            // A restart would mend the glass, so the second half of a round has none, and leaves that to healing.
            while start.elapsed() < length / 2 {
                upset(rig, &mut random, true);
                counts.reloads.fetch_add(1, Relaxed);
                sleep(Duration::from_millis(random.u64(..1000)));
            }
            loop {
                upset(rig, &mut random, false);
                counts.reloads.fetch_add(1, Relaxed);
                if start.elapsed() > length {
                    return;
                }
                sleep(Duration::from_millis(random.u64(..1000)));
            }
        });
        // The reloads have the rig's own connection.
        let injector = rig.connect();
        let mut random = fastrand::Rng::with_seed(round);
        while start.elapsed() < length {
            injector.inject(random.choice(&NAMES).unwrap(), random.choice(&FAULTS).unwrap());
            counts.faults.fetch_add(1, Relaxed);
            sleep(Duration::from_millis(200));
        }
    });
}

fn main() {
    let seconds = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(600);
    let config = calm_configuration();
    let (mut rig, untroubled, counts) = (Rig::start(&[&config]), Rig::start(&[&config]), Counts::default());
    rig.expects_faults = true;
    let mut samples = Vec::new();
    for round in 1..=ROUNDS {
        storm(&rig, Duration::from_secs(seconds) / ROUNDS, round.into(), &counts);
        eventually_eq(|| rig.objects().len(), NAMES.len());
        // Nothing but the daemon's own retries and healing puts the glass right.
        for rig in [&rig, &untroubled] {
            reload(rig, &config);
            std::fs::write(rig.path("logo.png"), Picture::scene(90, 70, round.into()).png()).unwrap();
            push(rig, "word", &format!("Nr. {round}"), 0);
            for name in NAMES {
                rig.inject(name, "plug");
                rig.print(name, &format!("Größe {round}"));
            }
        }
        await_same_glass(&rig, &untroubled, "canvas");
        await_same_glass(&rig, &untroubled, "still");
        let (descriptors, memory) = (rig.descriptors(), rig.figure("RssAnon"));
        println!(
            "round {round}: every glass right; {descriptors} descriptors; {memory} kB anonymous, {} kB proportional",
            rig.proportional_memory()
        );
        samples.push((descriptors, memory));
    }
    let failures = rig.log().matches(" ERROR ").count() - rig.log().matches("stays in force").count();
    let Counts { visits, actions, faults, reloads } = counts;
    println!(
        "{visits:?} connections, {actions:?} actions, {reloads:?} reloads, {faults:?} injections, \
         {failures} failures recovered from"
    );
    let (early, late) = samples.split_at(samples.len() / 2);
    let least = |samples: &[(usize, u64)]| samples.iter().map(|sample| sample.1).min().unwrap();
    assert!(samples.iter().all(|sample| sample.0 == samples[0].0), "descriptors leak");
    assert!(least(late) < least(early) + 1024, "memory grows");
}
