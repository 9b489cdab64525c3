//! The same films through lcdd and through luma: time on the wire, and processor time.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use lcdd::display::compose::Composer;
use lcdd::display::screensaver::Relief;
use lcdd::scene::surface::Reread;
use lcdd::scene::{Placed, Scene};
use lcdd_base::keyword::Keyword;
use lcdd_panel::convert::Dither;
use lcdd_panel::driver::Driver;
use lcdd_rig::wired::configure;
use lcdd_rig::work::{COLOR_ON_SPI, Change, OLED_ON_I2C, Screen};
use lcdd_rig::{Picture, Ran, map};
use rustix::time::{ClockId, clock_gettime};

use crate::idle::Idle;
use crate::table::{head, median, rounded, row};

const CHANGES: usize = 40;
const ROUNDS: usize = 15;

/// What a frame takes, in microseconds.
struct Times {
    wire: f64,
    processor: f64,
}

/// The steps of a display's refresh thread, from reading its surface to the last call of its bus.
struct Pipeline {
    scene: Scene,
    stack: Vec<Placed>,
    composer: Composer,
    driver: Driver,
    dither: Dither,
}

impl Pipeline {
    fn open(keys: &str, folder: &Path) -> Self {
        let config = configure(keys);
        let mut pipeline = Self {
            scene: Scene::open(folder, "it", &config.base_painter(), config.format).unwrap(),
            stack: Vec::new(),
            composer: Composer::new(&config),
            driver: Driver::open(&config.panel, &Idle).unwrap(),
            dither: config.settings.dither,
        };
        let canvas = &pipeline.composer.native;
        pipeline.driver.convert(canvas, 0..canvas.size.height, pipeline.scene.glyphs(), pipeline.dither);
        pipeline.driver.start().unwrap();
        pipeline
    }

    #[inline(never)]
    fn refresh(&mut self) {
        self.scene.advance(Instant::now(), Reread::Now);
        let rows = self.scene.take_changes(&mut self.stack);
        self.composer.compose(self.stack.drain(..), &rows);
        let rows = self.composer.turn(rows, Relief::default());
        self.driver.convert(&self.composer.native, rows, self.scene.glyphs(), self.dither);
        self.driver.show().and_then(|()| self.driver.drain()).unwrap();
    }
}

/// Of all threads, in the kernel too.
fn processor_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap()
}

fn by_lcdd(screen: &Screen, film: &[Picture]) -> Times {
    // In memory, as /run is.
    let folder = tempfile::tempdir_in("/dev/shm").unwrap();
    let mut pipeline = Pipeline::open(screen.keys, folder.path());
    let mut surface =
        map(&File::options().read(true).write(true).open(pipeline.scene.surface.path()).unwrap());
    let frames: Vec<Vec<u8>> = film.iter().map(|frame| frame.bytes(pipeline.scene.format().name())).collect();
    let mut show = |frame: &Vec<u8>| {
        surface.copy_from_slice(frame);
        pipeline.driver.controller.take_bytes_sent();
        let start = processor_time();
        pipeline.refresh();
        let time = processor_time() - start;
        assert!(pipeline.driver.controller.take_bytes_sent() > 0);
        time
    };
    let round = |_| {
        show(&frames[0]);
        frames[1..].iter().map(&mut show).sum::<Duration>().as_secs_f64() * 1e6 / CHANGES as f64
    };
    Times {
        processor: median((0..ROUNDS).map(round)),
        wire: screen.wire_times(film).iter().sum::<u64>() as f64 / CHANGES as f64,
    }
}

/// scripts/witnesses has unpacked it.
pub fn python_with_luma() -> Command {
    let mut python = Command::new("python3");
    python.env("PYTHONPATH", Path::new(env!("CARGO_TARGET_TMPDIR")).join("witnesses"));
    python
}

fn by_luma(device: &str, screen: &Screen, film: &[Picture]) -> Times {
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
