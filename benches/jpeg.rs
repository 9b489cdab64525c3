//! Large JPEGs to 320x240, beside Pillow with `draft`: processor time and peak memory.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a benchmark fails by panicking")]

#[path = "../tests/rig/mod.rs"]
mod rig;

use rig::*;

const RUNS: usize = 9;

/// Prints the time that the work itself takes, without that of starting Python.
const PILLOW: &str = "\
import sys, time
from PIL import Image, JpegImagePlugin
start = time.process_time()
photo = Image.open(sys.argv[1])
photo.draft('RGB', (320, 240))
photo.resize((320, 240), Image.Resampling.BOX)
print(time.process_time() - start)";

/// Runs a command, and gives its processor time in milliseconds, its peak in kB, and its output.
fn measured(rig: &Rig, command: &str) -> (f64, u64, String) {
    let ran = rig.shell(&format!("TIMEFORMAT='%3U %3S'; time /usr/bin/time -f %M {command}"));
    assert_eq!(ran.code, 0, "{}", ran.error);
    let figures: Vec<f64> = ran.error.split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    (1000.0 * (figures[1] + figures[2]), figures[0] as u64, ran.out)
}

/// In milliseconds, with that of threads which have ended.
fn daemon_time(rig: &Rig) -> f64 {
    let stat = std::fs::read_to_string(rig.proc("stat")).unwrap();
    stat.split(' ').skip(13).take(2).map(|ticks| 10.0 * ticks.parse::<f64>().unwrap()).sum()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    for (width, height, kind) in
        [(4000, 3000, "-baseline"), (4000, 3000, "-progressive"), (8160, 6120, "-baseline")]
    {
        let mut rig = Rig::start(&[TFT]);
        Picture::scene(width, height, 1).image().save(rig.path("photo.ppm")).unwrap();
        let photo = rig.shell(&format!("cjpeg -quality 92 {kind} photo.ppm | tee photo.jpg")).bytes;
        println!("\n{width}x{height}, {}, {} kB", &kind[1..], photo.len() / 1000);

        std::fs::write(rig.path("draft.py"), PILLOW).unwrap();
        let runs = [(); RUNS].map(|()| measured(&rig, "/usr/bin/python3 draft.py photo.jpg"));
        let work = median(runs.iter().map(|run| 1000.0 * run.2.trim().parse::<f64>().unwrap()));
        let whole = median(runs.iter().map(|run| run.0));
        println!("Pillow        {whole:4.0} ms, of which {work:.0} after starting; {} kB", runs[0].1);

        let before = daemon_time(&rig);
        let runs = [(); RUNS].map(|()| measured(&rig, "lcdctl image photo.jpg"));
        let (own, daemon) =
            (median(runs.iter().map(|run| run.0)), (daemon_time(&rig) - before) / RUNS as f64);
        println!(
            "lcdctl image  {own:4.0} ms; {} kB. The daemon {daemon:.0} ms; {} kB",
            runs[0].1,
            rig.figure("VmHWM")
        );

        rig.restart(Signal::TERM);
        let before = daemon_time(&rig);
        (0..RUNS).for_each(|_| drop(rig.call("tft", "Canvas.DrawImage", &(&photo, options!()))));
        println!(
            "DrawImage     {:4.0} ms; {} kB",
            (daemon_time(&rig) - before) / RUNS as f64,
            rig.figure("VmHWM")
        );
    }
}
