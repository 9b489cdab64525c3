//! The same films through lcdd and through luma: time on the wire, and processor time.

use std::path::Path;
use std::process::Command;

use lcdd_rig::work::{COLOR_ON_SPI, Change, OLED_ON_I2C, Screen};
use lcdd_rig::{Picture, Ran};

use crate::pipeline::{Way, microseconds};
use crate::table::{head, rounded, row};

pub const CHANGES: usize = 40;

/// What a frame takes, in microseconds.
pub struct Times {
    pub wire: f64,
    pub processor: f64,
}

fn by_lcdd(screen: &Screen, film: &[Picture]) -> Times {
    Times {
        processor: microseconds(screen, film, Way::Surface),
        wire: screen.wire_times(film).iter().sum::<u64>() as f64 / CHANGES as f64,
    }
}

/// scripts/witnesses has unpacked it.
pub fn python_with_luma() -> Command {
    let mut python = Command::new("python3");
    python.env("PYTHONPATH", Path::new(env!("CARGO_TARGET_TMPDIR")).join("witnesses"));
    python
}

pub fn by_luma(device: &str, screen: &Screen, film: &[Picture]) -> Times {
    let rgb: Vec<u8> = film.iter().flat_map(|frame| frame.image().into_raw()).collect();
    let mut python = python_with_luma();
    python
        .args(["-c", include_str!("luma_frames.py"), device])
        .args(screen.size.map(|side| side.to_string()));
    let figures = Ran::of(&mut python, &rgb).ok();
    let mut figures = figures.split_whitespace().map(|figure| figure.parse().unwrap());
    Times { wire: figures.next().unwrap(), processor: figures.next().unwrap() }
}

/// One change on both screens.
struct Measured {
    change: Change,
    oled: Times,
    ssd1306: Times,
    color: Times,
    st7789: Times,
    ili9341: Times,
}

fn measure(change: Change) -> Measured {
    let [mono, colored] = [OLED_ON_I2C, COLOR_ON_SPI].map(|screen| screen.film(change, CHANGES));
    Measured {
        change,
        oled: by_lcdd(&OLED_ON_I2C, &mono),
        ssd1306: by_luma("ssd1306", &OLED_ON_I2C, &mono),
        color: by_lcdd(&COLOR_ON_SPI, &colored),
        st7789: by_luma("st7789", &COLOR_ON_SPI, &colored),
        ili9341: by_luma("ili9341", &COLOR_ON_SPI, &colored),
    }
}

pub fn run() {
    let measured = Change::ALL.map(measure);
    let luma = ["luma `st7789`", "luma `ili9341`"];
    head(&["Wire, ms", "128x64, I2C at 100 kHz", "luma", "240x240, SPI at 32 MHz", luma[0], luma[1]]);
    for Measured { change, oled, ssd1306, color, st7789, ili9341 } in &measured {
        row(change.name(), &[oled, ssd1306, color, st7789, ili9341].map(|times| rounded(times.wire / 1e3)));
    }
    head(&["Processor, µs", "128x64", "luma", "240x240", luma[0], luma[1]]);
    for Measured { change, oled, ssd1306, color, st7789, ili9341 } in &measured {
        let beside = |theirs: &Times, ours: &Times| {
            format!("{} ({}x)", rounded(theirs.processor), rounded(theirs.processor / ours.processor))
        };
        let [mono, colored] = [oled, color].map(|times| rounded(times.processor));
        row(
            change.name(),
            &[mono, beside(ssd1306, oled), colored, beside(st7789, color), beside(ili9341, color)],
        );
    }
}
