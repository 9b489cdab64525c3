//! A panel whose chip is busy for as long as the test likes holds nothing else up.
//!
//! No built-in module is slow, so a character module's driver is wrapped, and the display runs in this process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::thread::JoinHandle;
use std::time::Duration;

use lcdd::display::{Display, State};
use lcdd_draw::Depth;
use lcdd_panel::abilities::Refresh;
use lcdd_panel::controller::{Controller, Frame, Healing};
use lcdd_panel::convert::Converter;
use lcdd_panel::family::{Family, Parts};
use lcdd_panel::hardware::Hardware;
use lcdd_panel::wiring::WiringGuide;
use lcdd_rig::wired::{FOUR_BIT, configure};
use lcdd_rig::{eventually, eventually_eq};
use lcdd_sim::{Appearance, Cell, Simulator};
use lcdd_wire::bus::Bus;
use lcdd_wire::port::{Host, Result};

#[derive(Debug, Default)]
struct Chip {
    is_busy: AtomicBool,
    refreshes: AtomicU32,
    calls_while_busy: AtomicU32,
}

impl Chip {
    fn call(&self) {
        self.calls_while_busy.fetch_add(self.is_busy.load(SeqCst).into(), SeqCst);
    }

    fn refresh(&self) {
        self.call();
        self.is_busy.store(true, SeqCst);
        self.refreshes.fetch_add(1, SeqCst);
    }
}

#[derive(Debug)]
struct SlowFamily {
    inner: Arc<dyn Family>,
    chip: Arc<Chip>,
    longest: Duration,
}

impl PartialEq for SlowFamily {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.chip, &other.chip)
    }
}

impl Family for SlowFamily {
    fn depth(&self) -> Depth {
        self.inner.depth()
    }

    fn refresh(&self) -> Refresh {
        Refresh::Slow { longest: self.longest }
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let Parts { controller, converter } = self.inner.open(hardware, host)?;
        Ok(Parts { controller: Box::new(SlowController(controller, Arc::clone(&self.chip))), converter })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        self.inner.converter(hardware)
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        self.inner.wiring(guide);
    }
}

struct SlowController(Box<dyn Controller>, Arc<Chip>);

impl Controller for SlowController {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.0.start(frame).inspect(|()| self.1.refresh())
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.0.show(frame).inspect(|()| self.1.refresh())
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        self.1.call();
        self.0.heal(stage, frame)
    }

    fn is_busy(&mut self) -> Result<bool> {
        Ok(self.1.is_busy.load(SeqCst))
    }

    fn sleep(&mut self) -> Result<()> {
        self.1.call();
        self.0.sleep()
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        self.0.bus()
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.0.take_bytes_sent()
    }
}

struct Slow {
    display: Arc<Display>,
    thread: JoinHandle<()>,
    chip: Arc<Chip>,
    _folder: tempfile::TempDir,
}

impl Slow {
    /// A display in the middle of its first refresh.
    fn start(longest: Duration) -> Self {
        let mut config = configure(FOUR_BIT);
        let simulator = Simulator::new(lcdd_harness::harness(&config.panel).unwrap(), 1);
        let chip = Arc::<Chip>::default();
        let inner = Arc::clone(&config.panel.family);
        config.panel.family = Arc::new(SlowFamily { inner, chip: Arc::clone(&chip), longest });
        let folder = tempfile::tempdir().unwrap();
        let events = lcdd::display::Events::default();
        let (display, thread) = Display::start_on(config, folder.path(), Some(simulator), events).unwrap();
        eventually(|| display.status().state != State::Starting);
        Self { display, thread, chip, _folder: folder }
    }

    fn print(&self, text: &str) {
        let patch = self.display.base_painter().print(text).unwrap();
        self.display.edit(|scene| scene.draw(None, &patch)).unwrap();
    }

    fn first_cell(&self) -> Cell {
        let Appearance::Cells(cells) = self.display.simulator.as_ref().unwrap().board().glass() else {
            panic!()
        };
        cells[0]
    }
}

#[tokio::test]
async fn calls_are_answered_during_a_refresh_and_only_the_newest_picture_follows_it() {
    let slow = Slow::start(Duration::from_secs(3600));
    for text in ["A", "B", "C"] {
        slow.print(text);
        slow.display.flush().await.unwrap();
        slow.display.snapshot().await.unwrap();
    }
    slow.display.reinitialize().await.unwrap();
    // This is what the watchdog looks at.
    eventually(|| slow.display.status().working_since.is_none());
    assert_eq!((slow.first_cell(), slow.chip.refreshes.load(SeqCst)), (Cell::Rom(' '), 1));

    slow.chip.is_busy.store(false, SeqCst);
    eventually_eq(|| slow.chip.refreshes.load(SeqCst), 2);
    assert_eq!(slow.first_cell(), Cell::Rom('C'));
    slow.chip.is_busy.store(false, SeqCst);
    eventually_eq(|| slow.display.status().statistics.named()["heals"], 1);
    assert_eq!(slow.chip.calls_while_busy.load(SeqCst), 0);
    slow.display.stop();
}

#[test]
fn a_stop_waits_out_the_refresh() {
    let slow = Slow::start(Duration::from_secs(3600));
    slow.display.stop();
    std::thread::sleep(Duration::from_millis(200));
    assert!(!slow.thread.is_finished());
    slow.chip.is_busy.store(false, SeqCst);
    slow.thread.join().unwrap();
    assert_eq!(slow.chip.calls_while_busy.load(SeqCst), 0);
}

#[test]
fn a_chip_that_stays_busy_fails_and_is_started_again() {
    let slow = Slow::start(Duration::from_millis(100));
    eventually(|| slow.chip.refreshes.load(SeqCst) > 1);
    assert!(slow.display.status().last_error.contains("stays busy"));
    slow.display.stop();
    slow.thread.join().unwrap();
}
