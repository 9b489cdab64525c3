//! What a reload with many pictures costs, and how long another client waits meanwhile.

use std::thread::sleep;
use std::time::{Duration, Instant};

use lcdd_rig::*;

use crate::daemon::processor_time;
use crate::table::{head, median, row};

const PICTURES: usize = 100;
const LONGEST_WAIT_MS: f64 = 50.0;

/// Writes the pictures, all different, and returns the pages that show them, with a display that lists those.
fn album(rig: &Rig) -> String {
    let scene = Picture::scene(320, 240, 1);
    let mut names = Vec::new();
    let mut pages = String::new();
    for index in 0..PICTURES {
        // Enlarged, as a file with grain in every pixel would be over the limit of 1 MiB.
        let picture = Picture::new(1280, 960, |x, y| scene.at((x / 4 + index) % 320, y / 4));
        std::fs::write(rig.path(&format!("{index}.png")), picture.png()).unwrap();
        pages += &format!("[page.p{index}]\nrows = [{{ image = '{index}.png' }}]\n");
        names.push(format!("p{index}"));
    }
    format!("{TFT}pages = {names:?}\n{pages}")
}

/// Reloads while another client calls `SetLine` every 2 ms. Returns that client's longest wait.
fn measure(name: &str, rig: &Rig) -> f64 {
    let decodings = || rig.log().matches(" decoding ").count();
    let (decoded_before, busy_before) = (decodings(), processor_time(rig));
    let reloader = rig.connect();
    let mut waits = Vec::new();
    let time = std::thread::scope(|scope| {
        let reload = scope.spawn(|| {
            let start = Instant::now();
            reloader.call("", "Manager.Reload", &());
            start.elapsed()
        });
        // The answer to `Reload` waits only so long for pictures.
        let is_over =
            || reload.is_finished() && (decodings() >= PICTURES || rig.log().contains("cannot read"));
        while waits.is_empty() || !is_over() {
            let start = Instant::now();
            rig.call("front", "Canvas.SetLine", &(1_u32, waits.len().to_string()));
            waits.push(start.elapsed().as_secs_f64() * 1e3);
            sleep(Duration::from_millis(2));
        }
        reload.join().unwrap()
    });
    assert!(!rig.log().contains("cannot read"), "{}", rig.log());
    let longest = waits.iter().copied().fold(0.0, f64::max);
    let cells = [
        (decodings() - decoded_before).to_string(),
        time.as_millis().to_string(),
        processor_time(rig).saturating_sub(busy_before).as_millis().to_string(),
        format!("{:.2}", median(waits.iter().copied())),
        format!("{longest:.1}"),
        rig.figure("RssAnon").to_string(),
    ];
    row(name, &cells);
    longest
}

pub fn run() {
    let mut rig = Rig::prepare(&[FRONT]);
    rig.launch(rig.lcdd().arg("--simulate").env("LCDD_LOG", "debug"));
    rig.configure(&[FRONT, &album(&rig)]);
    head(&[
        "A hundred 1280x960 PNGs",
        "Decoded",
        "Reload, ms",
        "Processor, ms",
        "`SetLine`, median ms",
        "Longest",
        "Anonymous, kB",
    ]);
    let longest = measure("the first reload", &rig).max(measure("the same again", &rig));
    assert!(longest <= LONGEST_WAIT_MS, "a call has waited over {LONGEST_WAIT_MS} ms");
}
