//! What typical changes cost on the wire, with the default settings.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use lcdd_rig::wired::*;
use lcdd_rig::work::{self, COLOR_ON_SPI, Change, OLED_ON_I2C};
use lcdd_wire::bus::background::Background;
use lcdd_wire::bus::{Bus, Costs, Register};
use lcdd_wire::port::Result;

#[test]
fn every_piece_of_work_is_within_its_budget() {
    for work in work::all() {
        assert!(work.cost > 0 && work.cost <= work.budget, "{work:?}");
    }
}

#[test]
fn a_frame_on_a_backpack_is_one_system_call() {
    let mut wired = Wired::new(BACKPACK, 1);
    (0..4).for_each(|row| wired.write(0, row, &"A".repeat(20)));
    assert_eq!(wired.show().calls, 1);
}

#[test]
fn the_next_cell_in_the_wrap_order_needs_no_address() {
    let mut wired = Wired::new(BACKPACK, 1);
    for (x, y, bytes) in [(19, 0, 2), (0, 2, 1), (1, 2, 1), (19, 2, 2), (0, 1, 1), (19, 3, 2), (0, 0, 1)] {
        wired.write(x, y, "A");
        assert_eq!(wired.show().bytes, bytes, "at {x}, {y}");
    }
    assert!(wired.is_right());
}

#[test]
fn the_tft_is_sent_only_the_rows_that_changed() {
    let mut wired = Wired::new(WINTEK[0], 1);
    [(5, 3), (300, 200)].iter().for_each(|&(x, y)| wired.canvas.set(x, y, 0xFF_FFFF));
    assert_eq!(wired.show().bytes, 2 * 320 * 2);
}

#[test]
fn no_frame_on_an_oled_or_a_colour_panel_is_over_its_budget() {
    for (screen, budgets_us) in
        [(OLED_ON_I2C, [1300, 4800, 7000, 98_000]), (COLOR_ON_SPI, [120, 600, 200, 29_000])]
    {
        for (change, budget) in Change::ALL.into_iter().zip(budgets_us) {
            // Eight steps take the sprite through every place in a page.
            let times = screen.wire_times(&screen.film(change, 8));
            let is_within = |time: &u64| (budget / 2..=budget).contains(time);
            assert!(times.iter().all(is_within), "{}, {change:?}: {times:?}", screen.keys);
        }
    }
}

#[test]
fn a_colour_frame_goes_in_messages_as_large_as_the_kernels_buffer() {
    for (buffer, messages) in [(4096, 29), (65_536, 2), (131_072, 1)] {
        let mut wired = Wired::altered(ST7789, 1, |harness| harness.spi_buffer = buffer);
        wired.canvas.bytes.fill(0xFF);
        // The window is the same as before, and D/C is low, which leaves one command and one move.
        assert_eq!(wired.show().calls, messages + 2, "{buffer}");
        assert!(wired.is_right());
    }
}

/// A bus on which a write lasts until the test takes its bytes.
struct Gated {
    gate: Receiver<()>,
    sent: Sender<Vec<u8>>,
}

impl Bus for Gated {
    fn write(&mut self, _: Register, bytes: &[u8]) -> Result<()> {
        self.gate.recv_timeout(Duration::from_secs(60)).expect("the writer waits for the wire");
        self.sent.send(bytes.to_vec()).unwrap();
        Ok(())
    }

    fn pause(&mut self, _: Duration) -> Result<()> {
        Ok(())
    }

    fn costs(&self) -> Costs {
        Costs { byte: Duration::from_nanos(250), call: Duration::ZERO }
    }
}

#[test]
fn the_next_frame_is_prepared_while_one_is_on_the_wire() {
    let (open, gate) = channel();
    let (sent, arrived) = channel();
    let mut bus = Background::new(Box::new(Gated { gate, sent })).unwrap();
    let frames = [1, 2].map(|shade| vec![shade; 320 * 240 * 2]);
    bus.write(Register::Data, &frames[0]).unwrap();
    bus.flush().unwrap();
    bus.write(Register::Data, &frames[1]).unwrap();
    assert!(bus.is_sending() && arrived.try_recv().is_err());
    frames.iter().for_each(|_| open.send(()).unwrap());
    bus.flush().and_then(|()| bus.drain()).unwrap();
    assert!(arrived.try_iter().eq(frames));
}
