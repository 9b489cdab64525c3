//! A display's own work for a film, from the way in which a frame arrives to the last call of its bus.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use lcdd::display::compose::Composer;
use lcdd::scene::layer::{ClientLayer, LayerSpec, Role};
use lcdd::scene::surface::Reread;
use lcdd::scene::{Placed, Scene};
use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::{Blend, Canvas, Damage, Format, Patch, Rect, Size};
use lcdd_panel::convert::Dither;
use lcdd_panel::driver::Driver;
use lcdd_rig::wired::configure;
use lcdd_rig::work::Screen;
use lcdd_rig::{Picture, map};
use rustix::time::{ClockId, clock_gettime};

use crate::idle::Idle;
use crate::table::median;

const ROUNDS: usize = 15;
const LAYER: &str = "film";
const CLIENT: &str = "benchmark";

/// How a frame gets to the daemon. A rectangle holds all that changes in the film.
#[derive(Clone, Copy)]
pub enum Way {
    /// Through a mapping of the surface.
    Surface,
    /// As the finished patch of a call on the display, which is stored in the surface too.
    CallOnDisplay(Rect),
    /// As the finished patch of a call on a layer of the display's size.
    CallOnLayer(Rect),
    /// Through the buffer of such a layer.
    Buffer(Rect),
}

/// The steps of a display's refresh thread.
struct Pipeline {
    scene: Scene,
    stack: Vec<Placed>,
    composer: Composer,
    driver: Driver,
    dither: Dither,
}

/// Of all threads, in the kernel too.
fn processor_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap()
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
        pipeline.driver.convert(
            canvas,
            &Damage::whole(canvas.size),
            pipeline.scene.glyphs(),
            pipeline.dither,
        );
        pipeline.driver.start().unwrap();
        // A new surface is polled for a moment, until the daemon has found that no program has it open.
        while pipeline.scene.deadline(Instant::now()).is_some() {
            std::thread::sleep(Duration::from_millis(20));
            pipeline.refresh(Reread::IfDue);
        }
        pipeline
    }

    #[inline(never)]
    fn refresh(&mut self, reread: Reread) {
        self.scene.advance(Instant::now(), reread);
        let damage = self.scene.take_changes(&mut self.stack);
        let damage = self.composer.compose(&self.stack, &damage);
        self.stack.clear();
        self.driver.convert(&self.composer.native, &damage, self.scene.glyphs(), self.dither);
        self.driver.show().and_then(|()| self.driver.drain()).unwrap();
    }

    /// The processor time of `change` and of the frame that shows it.
    fn time(&mut self, change: impl FnOnce(&mut Scene), reread: Reread) -> Duration {
        self.driver.controller.take_bytes_sent();
        let start = processor_time();
        change(&mut self.scene);
        self.refresh(reread);
        let time = processor_time() - start;
        assert!(self.driver.controller.take_bytes_sent() > 0);
        time
    }
}

/// The median of the mean microseconds that `show` gives for the frames after the first.
fn play<T>(frames: &[T], mut show: impl FnMut(&T) -> Duration) -> f64 {
    let round = |_| {
        show(&frames[0]);
        frames[1..].iter().map(&mut show).sum::<Duration>().as_secs_f64() * 1e6 / (frames.len() - 1) as f64
    };
    median((0..ROUNDS).map(round))
}

fn patch(frame: &Picture, rect: Rect) -> Patch {
    let part = frame.crop(rect.x as usize, rect.y as usize, rect.width as usize, rect.height as usize);
    let size = Size { width: part.width, height: part.height };
    let canvas = Canvas { size, format: Format::Argb8888, bytes: part.bytes("argb8888") };
    Patch { x: rect.x, y: rect.y, canvas, blend: Blend::Replace }
}

/// The microseconds of processor time for each frame of `film`.
pub fn microseconds(screen: &Screen, film: &[Picture], way: Way) -> f64 {
    // In memory, as /run is.
    let folder = tempfile::tempdir_in("/dev/shm").unwrap();
    let mut pipeline = Pipeline::open(screen.keys, folder.path());
    let size = Size { width: film[0].width, height: film[0].height };
    let format = pipeline.scene.format();
    let target = matches!(way, Way::CallOnLayer(_) | Way::Buffer(_)).then_some(LAYER);
    if target.is_some() {
        let role = Role::Client(ClientLayer { name: LAYER.to_owned(), ..ClientLayer::default() });
        pipeline.scene.add_layer(LayerSpec { buffer_format: format, ..LayerSpec::new(role, size) }).unwrap();
    }
    let patches = |rect: Rect| film.iter().map(|frame| patch(frame, rect)).collect::<Vec<_>>();
    match way {
        Way::Surface => {
            let file = File::options().read(true).write(true).open(pipeline.scene.surface.path()).unwrap();
            let mut surface = map(&file);
            let frames: Vec<Vec<u8>> = film.iter().map(|frame| frame.bytes(format.name())).collect();
            play(&frames, |frame| {
                surface.copy_from_slice(frame);
                pipeline.time(|_| {}, Reread::Now)
            })
        }
        Way::CallOnDisplay(rect) | Way::CallOnLayer(rect) => play(&patches(rect), |patch| {
            pipeline.time(|scene| scene.draw(target, patch).unwrap(), Reread::IfDue)
        }),
        Way::Buffer(rect) => {
            assert_eq!(format, Format::Xrgb8888, "the patches are copied to the buffer byte for byte");
            let mut buffer = map(&pipeline.scene.open_buffer(LAYER, CLIENT, 0).unwrap().into());
            play(&patches(rect), |patch| {
                for (row, y) in patch.canvas.bytes.chunks(patch.canvas.stride()).zip(rect.y as usize..) {
                    buffer[4 * (y * size.width + rect.x as usize)..][..row.len()].copy_from_slice(row);
                }
                pipeline.time(|scene| scene.present(LAYER, CLIENT, &[rect]).unwrap(), Reread::Now)
            })
        }
    }
}
