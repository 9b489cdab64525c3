//! What reached the kernel's stand-in buses, and its replay into a simulated module.

use std::time::Duration;

use lcdd_sim::{Appearance, Harness, Model, Simulator};
use lcdd_wire::port::{Clock, Framebuffer, SpiClock};

use crate::machine::Machine;

/// A line of /proc/wires, as guest/wires.c writes it.
#[derive(Debug)]
pub struct Event {
    at_ns: u64,
    kind: String,
    values: Vec<u32>,
}

pub struct Recording {
    pub events: Vec<Event>,
    video: Vec<u8>,
}

fn parse(line: &str) -> Event {
    let mut words = line.split(' ');
    Event {
        at_ns: words.next().unwrap().parse().unwrap(),
        kind: words.next().unwrap().to_owned(),
        values: words.map(|word| word.parse().unwrap()).collect(),
    }
}

fn bytes(values: &[u32]) -> impl Iterator<Item = u8> {
    values.iter().map(|&value| u8::try_from(value).unwrap())
}

/// The bytes sent since chip select fell.
struct Selection {
    start_ns: u64,
    clock: SpiClock,
    bytes: Vec<u8>,
}

impl Selection {
    /// How long chip select stayed low after the last bit.
    fn delay_us(&self, end_ns: u64) -> u16 {
        let wire_ns = (8 * self.bytes.len() as u64 + 1) * 1_000_000_000_u64.div_ceil(self.clock.hz.into());
        u16::try_from((end_ns - self.start_ns).saturating_sub(wire_ns) / 1000).unwrap_or(u16::MAX)
    }
}

impl Recording {
    /// Everything since the record was last emptied, and the framebuffer as it is now.
    pub fn take(machine: &mut Machine) -> Self {
        let text = String::from_utf8(machine.fetch("/proc/wires")).unwrap();
        assert!(text.is_empty() || text.ends_with('\n'), "the kernel's record overflowed");
        Self { events: text.lines().map(parse).collect(), video: machine.fetch("/dev/fb0") }
    }

    /// The values of each event of one kind.
    pub fn all(&self, kind: &str) -> Vec<&[u32]> {
        self.events.iter().filter(|event| event.kind == kind).map(|event| &event.values[..]).collect()
    }

    /// What a module that was powered just before the recording shows after it.
    /// `chip_select` says which of the two SPI devices it is, if any.
    pub fn replay(&self, harness: &Harness, chip_select: Option<u32>) -> Appearance {
        let mut module = Simulator::new(harness.clone(), 1);
        module.wait(Duration::from_secs(1));
        let now = || module.board().tally().now_ns;
        let (origin, first) = (now(), self.events.first().expect("something was recorded").at_ns);
        let reach =
            |at_ns: u64| module.wait(Duration::from_nanos((origin + at_ns - first).saturating_sub(now())));
        let mut selection = None;
        for &Event { at_ns, ref kind, ref values } in &self.events {
            match (kind.as_str(), &values[..]) {
                ("line", &[line, level]) if harness.lines.iter().any(|&(wired, _)| wired == line) => {
                    assert!(selection.is_none(), "line {line} moved during an SPI transfer");
                    reach(at_ns);
                    module.board().drive_line(line, level == 1);
                }
                ("input", &[line]) => module.board().float_line(line),
                ("i2c", &[address, hz, ref data @ ..])
                    if harness.i2c.is_some_and(|(own, _)| address == u32::from(own)) =>
                {
                    reach(at_ns);
                    module.board().i2c_message(&bytes(data).collect::<Vec<_>>(), hz);
                }
                ("spi", &[device, mode, hz, ref data @ ..]) if Some(device) == chip_select => {
                    assert!(mode == 0 || mode == 3, "SPI mode {mode} has data ready for the falling edge");
                    let clock = SpiClock { idles_high: mode == 3, hz };
                    let begun = Selection { start_ns: at_ns, clock, bytes: Vec::new() };
                    selection.get_or_insert(begun).bytes.extend(bytes(data));
                }
                ("select", &[device, 1]) if Some(device) == chip_select => {
                    if let Some(sent) = selection.take() {
                        reach(sent.start_ns);
                        module.board().spi_transfer(&sent.bytes, sent.delay_us(at_ns), sent.clock);
                    }
                }
                _ => {}
            }
        }
        assert!(selection.is_none(), "chip select was left low");
        if let Model::WmF3224v4(layout) = harness.model {
            module.write(0, &self.video[..layout.stride * layout.height]).unwrap();
        }
        let board = module.board();
        let breaches = board.tally().breaches;
        assert!(breaches.is_empty(), "{:?} was mistreated: {breaches:?}", harness.model);
        board.glass()
    }
}
