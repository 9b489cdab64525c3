//! What the pages of a whole project cost: keys, pushed figures, a spectrum, and a day's graph.

use std::hint::black_box;
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use jiff::Timestamp;
use lcdd_pages::History;
use lcdd_rig::work::COLOR_ON_SPI;
use lcdd_rig::{Picture, Rig};

use crate::daemon::processor_time;
use crate::table::{head, median, rounded, row};

const DISPLAY: &str = "[display.it]\npages = ['only']\nheal_interval = 0";
const LANDSCAPE: &str = "module = 'ILI9341'\nrotation = 90\npins = { dc = 25 }";
/// Long enough for a frame to cross the wire, and for the display to be idle again.
const PAUSE: Duration = Duration::from_millis(150);
const ROUNDS: u32 = 41;

const CONTROLS: &str = "[page.only]\nrows = [
  { label = 'Set', number = 'target', min = 15, max = 26, step = 0.5, default = 20 },
  { label = 'Mode', choice = 'mode', options = ['auto', 'day', 'night'], default = 'auto' },
  { label = 'Lamp', switch = 'lamp' },
  { button = 'Boost', action = 'boost' },
]";
const TILES: &str = "[page.only]\ngrid = true\nbackground = 'cover'\nrows = [
  [{ label = 'Inside', big = '{{ inside }}', tile = true }, { label = 'Outside', big = '9.6', tile = true }],
  [{ label = 'Humidity', big = '48%', tile = true }, { label = 'Power', gauge = '1240', max = 3000, tile = true }],
]";
const SPECTRUM: &str = "[page.only]\nrows = [{ graph = 'spectrum', style = 'bars' }]";

fn counter(rig: &Rig, name: &str) -> Duration {
    Duration::from_micros(rig.counts("it", "Counters")[name])
}

/// What `work` has cost the daemon.
struct Cost {
    time: Duration,
    /// With the simulated chip.
    processor: Duration,
    simulating: Duration,
    frames: u64,
}

fn cost(rig: &Rig, work: impl FnOnce()) -> Cost {
    rig.flush("it");
    let (frames, simulating) = (rig.statistic("it", "frames"), counter(rig, "simulating_us"));
    let (start, processor) = (Instant::now(), processor_time(rig));
    work();
    Cost {
        time: start.elapsed(),
        processor: processor_time(rig) - processor,
        simulating: counter(rig, "simulating_us") - simulating,
        frames: rig.statistic("it", "frames") - frames,
    }
}

/// The simulator tells when the wire fell quiet and how long it was busy, so the first byte was no later than this.
fn milliseconds_to_the_first_byte(rig: &Rig, key: &str) -> f64 {
    sleep(PAUSE);
    let (frames, busy) = (rig.statistic("it", "frames"), counter(rig, "wire_us"));
    let start = SystemTime::now();
    rig.key("it", key, true);
    sleep(PAUSE);
    rig.key("it", key, false);
    rig.flush("it");
    assert!(rig.statistic("it", "frames") > frames);
    let first_byte =
        SystemTime::UNIX_EPOCH + counter(rig, "quiet_since_us") - (counter(rig, "wire_us") - busy);
    1e3 * first_byte.duration_since(start).unwrap().as_secs_f64()
}

fn keys() {
    // The simulated wire sleeps through each message, and the usual slack would add 50 µs to every one.
    let set_slack = |nanoseconds| std::fs::write("/proc/self/timerslack_ns", nanoseconds).unwrap();
    set_slack("1");
    let rig = Rig::start(&[DISPLAY, LANDSCAPE, CONTROLS]);
    set_slack("0");
    rig.press("it", "Enter");
    rig.flush("it");
    let time = median((0..ROUNDS).map(|_| milliseconds_to_the_first_byte(&rig, "Down")));
    row(
        "from a key that moves the mark to the first byte on the wire, 320x240",
        &[format!("median at most {} ms", rounded(time))],
    );
}

fn figure() {
    let rig = Rig::start(&[DISPLAY, LANDSCAPE, TILES]);
    std::fs::write(rig.path("cover.png"), Picture::scene(320, 240, 1).png()).unwrap();
    rig.ctl(&["value", "cover", "--picture", "cover.png"]);
    rig.push("inside", "29.9");
    let cost = cost(&rig, || {
        for round in 0..ROUNDS {
            rig.push("inside", &format!("2{}.{}", round / 10, round % 10));
            sleep(PAUSE);
        }
    });
    assert!(cost.frames >= ROUNDS.into());
    let each = |time: Duration| rounded(1e3 * time.as_secs_f64() / f64::from(ROUNDS));
    row(
        "one pushed figure among tiles on a background, 320x240",
        &[format!(
            "{} ms of processor, from the call to the wire; the simulated chip takes {} ms of that",
            each(cost.processor),
            each(cost.simulating)
        )],
    );
}

fn spectrum() {
    const PUSHES: u32 = 250;
    let rig = Rig::start(&[DISPLAY, COLOR_ON_SPI.keys, SPECTRUM]);
    let mut random = fastrand::Rng::with_seed(1);
    let mut bars = [50; 16];
    let cost = cost(&rig, || {
        let start = Instant::now();
        for push in 1..=PUSHES {
            bars = bars.map(|bar: i32| (bar + random.i32(-20..=20)).clamp(0, 100));
            rig.push("spectrum", &format!("{bars:?}"));
            sleep((Duration::from_secs(1) * push / 25).saturating_sub(start.elapsed()));
        }
    });
    let share = |time: Duration| 100.0 * time.div_duration_f64(cost.time);
    row(
        "16 bars, pushed 25 times a second, 240x240",
        &[format!(
            "{} frames for {PUSHES} pushes in {:.1} s; {:.1}% of a core, of which {:.1} points are the simulated chip",
            cost.frames,
            cost.time.as_secs_f64(),
            share(cost.processor),
            share(cost.simulating)
        )],
    );
}

fn anonymous_kilobytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

/// Of one history, as the mean of many, which have each had a sample a minute for `days`.
fn history_kilobytes(days: u64) -> f64 {
    const COUNT: usize = 200;
    let (time, instant) = (Timestamp::now(), Instant::now());
    lcdd_base::sys::trim_heap();
    let before = anonymous_kilobytes();
    let mut histories = vec![History::new(Some("24h".parse().unwrap())); COUNT];
    for history in &mut histories {
        for minute in 0..days * 24 * 60 {
            let since = Duration::from_secs(60 * minute);
            history.record(Some(minute as f64), time + since, instant + since);
        }
    }
    black_box(&histories);
    (anonymous_kilobytes() - before) / COUNT as f64
}

pub fn run() {
    head(&["Case", "Figure"]);
    keys();
    figure();
    spectrum();
    let [day, week] = [1, 7].map(|days| rounded(history_kilobytes(days)));
    row("the history of a graph over 24 h", &[format!("{day} kB after a day, and {week} kB after a week")]);
}
