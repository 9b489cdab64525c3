//! Large JPEGs to 320x240, beside Pillow with `draft`: processor time and peak memory.

use lcdd_rig::*;

use crate::table::{head, median, row};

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

struct Run {
    milliseconds: f64,
    peak_kb: u64,
    output: String,
}

fn measured(rig: &Rig, command: &str) -> Run {
    let ran = rig.shell(&format!("TIMEFORMAT='%3U %3S'; time /usr/bin/time -f %M {command}"));
    assert_eq!(ran.code, 0, "{}", ran.error);
    let figures: Vec<f64> = ran.error.split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    Run { milliseconds: 1000.0 * (figures[1] + figures[2]), peak_kb: figures[0] as u64, output: ran.out }
}

/// In milliseconds, with that of threads which have ended.
fn daemon_time(rig: &Rig) -> f64 {
    let stat = std::fs::read_to_string(rig.proc("stat")).unwrap();
    stat.split(' ').skip(13).take(2).map(|ticks| 10.0 * ticks.parse::<f64>().unwrap()).sum()
}

fn cell(milliseconds: f64, peak_kb: u64) -> String {
    format!("{milliseconds:.0} ms, {:.1} MB", peak_kb as f64 / 1024.0)
}

fn summary(runs: &[Run]) -> String {
    let peak_kb = runs.iter().map(|run| run.peak_kb).max().unwrap();
    cell(median(runs.iter().map(|run| run.milliseconds)), peak_kb)
}

pub fn run() {
    head(&["JPEG to 320x240", "`lcdctl image`", "`DrawImage`", "Pillow", "Pillow, once started"]);
    for (width, height, kind) in
        [(4000, 3000, "baseline"), (4000, 3000, "progressive"), (8160, 6120, "baseline")]
    {
        let mut rig = Rig::start(&[TFT]);
        let pixels = Picture::scene(width, height, 1).image().into_raw();
        let ppm = [format!("P6 {width} {height} 255 ").into_bytes(), pixels].concat();
        std::fs::write(rig.path("photo.ppm"), ppm).unwrap();
        rig.shell(&format!("cjpeg -quality 92 -{kind} photo.ppm > photo.jpg")).ok();
        let photo = std::fs::read(rig.path("photo.jpg")).unwrap();
        std::fs::write(rig.path("draft.py"), PILLOW).unwrap();
        let pillow = [(); RUNS].map(|()| measured(&rig, "/usr/bin/python3 draft.py photo.jpg"));
        let work = median(pillow.iter().map(|run| 1000.0 * run.output.trim().parse::<f64>().unwrap()));
        let lcdctl = [(); RUNS].map(|()| measured(&rig, "lcdctl image photo.jpg"));

        rig.restart(Signal::TERM);
        let before = daemon_time(&rig);
        (0..RUNS).for_each(|_| drop(rig.call("tft", "Canvas.DrawImage", &(&photo, options!()))));
        let daemon = cell((daemon_time(&rig) - before) / RUNS as f64, rig.figure("VmHWM"));
        row(
            &format!("{width}x{height}, {kind}, {:.1} MB", photo.len() as f64 / f64::from(1 << 20)),
            &[summary(&lcdctl), daemon, summary(&pillow), format!("{work:.0} ms")],
        );
    }
}
