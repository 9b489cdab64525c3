//! The real daemon on a private bus. Its memory and its time include those of the simulated modules.

use std::collections::BTreeMap;
use std::fs::File;
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use lcdd_rig::*;
use zbus::message::Type;

use crate::table::{head, row};

const SECOND: Duration = Duration::from_secs(1);

/// The processor time that the daemon's present threads have had.
pub fn processor_time(rig: &Rig) -> Duration {
    let of_thread = |task: std::fs::DirEntry| {
        std::fs::read_to_string(task.path().join("schedstat")).ok()?.split(' ').next()?.parse().ok()
    };
    std::fs::read_dir(rig.proc("task"))
        .unwrap()
        .flatten()
        .filter_map(of_thread)
        .map(Duration::from_nanos)
        .sum()
}

/// The share of a core, in percent, that the daemon takes during `work`.
fn load(rig: &Rig, work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    let before = processor_time(rig);
    work();
    100.0 * (processor_time(rig) - before).div_duration_f64(start.elapsed())
}

/// Until the frame's last byte has crossed the simulated wire.
fn latency() {
    let rig = Rig::start(&[FRONT]);
    let time = |frames: u64| {
        let start = SystemTime::now();
        rig.call("front", "Canvas.SetLine", &(1_u32, format!("count {}", frames % 10)));
        sleep(Duration::from_millis(80));
        assert_eq!(rig.statistic("front", "frames"), frames + 1);
        let end =
            SystemTime::UNIX_EPOCH + Duration::from_micros(rig.counts("front", "Counters")["quiet_since_us"]);
        end.duration_since(start).unwrap()
    };
    let mut times: Vec<Duration> = (0..101).map(time).collect();
    times.sort();
    let milliseconds = |rank: usize| times[rank].as_secs_f64() * 1e3;
    row(
        "from `SetLine` to the glass, one cell on the backpack",
        &[format!("median {:.1} ms, 95th percentile {:.1} ms", milliseconds(50), milliseconds(95))],
    );
}

fn calls() {
    let rig = Rig::start(&[GRAY]);
    let call = |count: usize| {
        Client::message("gray", "Canvas.SetLine", &(count as u32 % 8, format!("call number {count}")))
    };
    for batch in [1, 100] {
        let start = Instant::now();
        let before = rig.counts("gray", "Statistics");
        let mut count = 0;
        while start.elapsed() < 5 * SECOND {
            let replies = rig.pipeline(&(count..count + batch).map(call).collect::<Vec<_>>());
            assert!(replies.iter().all(|reply| reply.message_type() == Type::MethodReturn));
            count += batch;
        }
        let rate = |count: u64| count as f64 / start.elapsed().as_secs_f64();
        let frames = rate(rig.statistic("gray", "frames") - before["frames"]);
        row(
            &format!("`SetLine` with ASCII from one client, {batch} at a time"),
            &[format!("{:.0} a second, at {frames:.0} frames a second", rate(count as u64))],
        );
    }
}

/// How a video went.
struct Played {
    /// Of the first three displays.
    frames_a_second: String,
    percent_on_time: f64,
    /// With the simulated modules.
    percent_of_core: f64,
    /// Of the first display.
    percent_on_wire: f64,
}

/// Writes a new picture into each surface 120 times a second, so that every slot finds one.
fn play(rig: &Rig, names: &[String], seconds: u32) -> Played {
    let film = |name: &String| {
        let ([width, height], format) = (
            ["Width", "Height"].map(|side| rig.get::<u32>(name, side) as usize),
            rig.get::<String>(name, "SurfaceFormat"),
        );
        let pictures: Vec<Vec<u8>> =
            (0..11).map(|seed| Picture::scene(width, height, seed).bytes(&format)).collect();
        (map(&File::options().read(true).write(true).open(rig.surface(name)).unwrap()), pictures)
    };
    let mut films: Vec<_> = names.iter().map(film).collect();
    let counts = || {
        names
            .iter()
            .map(|name| ["Statistics", "Counters"].iter().flat_map(|kind| rig.counts(name, kind)).collect())
            .collect::<Vec<BTreeMap<_, _>>>()
    };
    let start = Instant::now();
    let before = counts();
    let load = load(rig, || {
        for step in 1..=120 * seconds {
            films
                .iter_mut()
                .for_each(|(surface, pictures)| surface.copy_from_slice(&pictures[step as usize % 11]));
            sleep((SECOND * step / 120).saturating_sub(start.elapsed()));
        }
    });
    let after = counts();
    let time = start.elapsed().as_secs_f64();
    let each = |count: &str| {
        before.iter().zip(&after).map(|(old, new)| (new[count] - old[count]) as f64).collect::<Vec<_>>()
    };
    let frames = each("frames");
    let late = each("late_frames");
    let rates: Vec<String> = frames.iter().take(3).map(|frames| format!("{:.1}", frames / time)).collect();
    Played {
        frames_a_second: rates.join(", "),
        percent_on_time: 100.0 - 100.0 * late.iter().sum::<f64>() / frames.iter().sum::<f64>(),
        percent_of_core: load,
        percent_on_wire: each("wire_us")[0] / time / 1e4,
    }
}

fn full_screen() {
    // The simulated wire sleeps through each message, and the usual slack would add 50 µs to every one.
    let set_slack = |nanoseconds| std::fs::write("/proc/self/timerslack_ns", nanoseconds).unwrap();
    set_slack("1");
    let rig = Rig::start(&["[display.it]\nmodule = 'ILI9341'\nrotation = 90\npins = { dc = 25 }"]);
    set_slack("0");
    let Played { frames_a_second, percent_of_core, percent_on_wire, .. } = play(&rig, &rig.objects(), 10);
    row(
        "full-screen video on a 320x240 ILI9341 at 32 MHz",
        &[format!(
            "{frames_a_second} frames a second; the wire {percent_on_wire:.1}% busy; {percent_of_core:.1}% of a core"
        )],
    );
}

fn video() {
    let Played { frames_a_second, percent_on_time, percent_of_core, .. } =
        play(&Rig::start(&[TFT, GRAY, MONO]), &["tft", "gray", "mono"].map(String::from), 15);
    row(
        "video on the WM-F3224V4, the WO24064B and the WG12232A together",
        &[format!(
            "{frames_a_second} frames a second, {percent_on_time:.1}% within 2 ms of the grid; {percent_of_core:.1}% of a core"
        )],
    );
}

fn scale_row(name: &str, rig: &Rig, percent_of_core: f64) {
    row(
        name,
        &[
            format!("{percent_of_core:.1}%"),
            rig.figure("RssAnon").to_string(),
            rig.proportional_memory().to_string(),
        ],
    );
}

fn many_displays() {
    for count in [5, 50] {
        let display = |index: usize| {
            format!(
                "[display.d{index}]\nmodule = 'WO24064B'\nbus = 'spi4'\ndevice = '/dev/spidev{index}.0'\npins.dc = {index}\nrefresh_hz = 4\n"
            )
        };
        let rig = Rig::start(&[&(0..count).map(display).collect::<String>()]);
        let played = play(&rig, &rig.objects(), 8);
        scale_row(&format!("video on {count} WO24064B at 4 Hz"), &rig, played.percent_of_core);
    }
}

fn crowd() {
    for count in [20, 200] {
        let rig = Rig::start(&[TFT]);
        let join = |index: i32| {
            let client = rig.connect();
            let name = format!("l{index}");
            client.call(
                "tft",
                "Display.AddLayer",
                &(&name, options!(x = index % 10 * 32, y = index / 10 * 12, width = 32, height = 20)),
            );
            (client, format!("tft/{name}"))
        };
        let clients = (0..count).map(join).collect::<Vec<_>>();
        let start = Instant::now();
        let load = load(&rig, || {
            for round in 1..=50 {
                clients.iter().for_each(|(client, layer)| client.print(layer, &round.to_string()));
                sleep((SECOND * round / 10).saturating_sub(start.elapsed()));
            }
        });
        scale_row(&format!("{count} clients, each drawing on its own layer ten times a second"), &rig, load);
    }
}

pub fn run() {
    head(&["Case", "Figure"]);
    latency();
    calls();
    full_screen();
    video();
    head(&["Scale", "Share of a core", "Anonymous, kB", "Proportional"]);
    many_displays();
    crowd();
}
