//! One scrolling line of a page: the processor time of the whole daemon, with its simulated chip.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use lcdd_rig::work::{COLOR_ON_SPI, LARGE_COLOR_ON_SPI, Screen};
use lcdd_rig::{Rig, eventually, lcdd_path};

use crate::daemon::processor_time;
use crate::table::{head, median, rounded, row};

/// Names another build of the daemon, which is then measured in turns with this one.
const OTHER_BUILD: &str = "LCDD_BENCH_OTHER";
/// The line is still moving when this is over.
const WATCHED: Duration = Duration::from_secs(4);
const ROUNDS: usize = 3;
const TITLE: &str =
    "The Dave Brubeck Quartet, Blue Rondo a la Turk, from Time Out, recorded in New York in 1959";

/// Of each second.
struct Cost {
    milliseconds: f64,
    /// The part of that which the simulated chip took, and a real one would not. It is time by the clock.
    simulating: f64,
    frames: f64,
    bytes: f64,
}

fn measure(daemon: &Path, screen: &Screen) -> Cost {
    let page = format!("[page.song]\nrows = ['Now playing', '{TITLE}', 'Volume 40', 'Kitchen']");
    let mut rig = Rig::prepare(&["[display.it]\npages = ['song']\nheal_interval = 0", screen.keys, &page]);
    rig.launch(rig.command(daemon).args(rig.lcdd().get_args()).arg("--simulate"));
    // The line rests before it begins to move.
    eventually(|| rig.statistic("it", "frames") > 3);
    let counts = || -> BTreeMap<_, _> {
        ["Statistics", "Counters"].iter().flat_map(|kind| rig.counts("it", kind)).collect()
    };
    let before = counts();
    let start = Instant::now();
    let time_before = processor_time(&rig);
    sleep(WATCHED);
    let time = processor_time(&rig) - time_before;
    let seconds = start.elapsed().as_secs_f64();
    let after = counts();
    let rate = |name: &str| (after[name] - before[name]) as f64 / seconds;
    Cost {
        milliseconds: 1e3 * time.as_secs_f64() / seconds,
        simulating: rate("simulating_us") / 1e3,
        frames: rate("frames"),
        bytes: rate("bytes"),
    }
}

pub fn run() {
    let mut builds = vec![("this build", PathBuf::from(lcdd_path()))];
    if let Some(other) = std::env::var_os(OTHER_BUILD) {
        let path = std::fs::canonicalize(&other).unwrap_or_else(|error| panic!("{OTHER_BUILD}: {error}"));
        builds.push(("the other build", path));
    }
    head(&[
        "One scrolling line of a page, each second",
        "Processor, ms",
        "Of that the simulated chip",
        "Frames",
        "kB sent",
    ]);
    for screen in [COLOR_ON_SPI, LARGE_COLOR_ON_SPI] {
        let round = |_| builds.iter().map(|(_, path)| measure(path, &screen)).collect();
        let rounds: Vec<Vec<Cost>> = (0..ROUNDS).map(round).collect();
        let [width, height] = screen.size;
        for (at, (name, _)) in builds.iter().enumerate() {
            let figure = |of: fn(&Cost) -> f64| rounded(median(rounds.iter().map(|round| of(&round[at]))));
            row(
                &format!("{width}x{height}, {name}"),
                &[
                    figure(|cost| cost.milliseconds),
                    figure(|cost| cost.simulating),
                    figure(|cost| cost.frames),
                    figure(|cost| cost.bytes / 1e3),
                ],
            );
        }
    }
}
