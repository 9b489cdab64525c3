//! Buttons and a knob, straight from GPIO lines. They wake the daemon by an edge, and never otherwise.

use std::io;
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use gpio_cdev::{EventType, LineEventHandle};
use lcdd_config::buttons::Steps;
use lcdd_config::buttons::{Button, Buttons, Knob};
use lcdd_wire::port::linux::gpio::{self, Pull};
use tokio::net::unix::pipe::Receiver;

use super::contacts::{Debouncer, Edge, Encoder, SETTLING, Turn};
use crate::display::{Display, Event};

/// At boot, udev may grant access a little after lcdd has started. Later attempts would cost wake-ups.
const RETRIES: [Duration; 3] = [Duration::from_secs(1), Duration::from_secs(3), Duration::from_secs(10)];

/// An input line.
struct Input {
    handle: LineEventHandle,
    /// The same descriptor again. It reads like a pipe, and that is tokio's safe way to wait on one.
    readiness: Receiver,
}

impl Input {
    fn open(display: &Display, chip: Option<&str>, line: u32, pull: Pull) -> io::Result<Self> {
        let handle = gpio::watch(chip, line, pull, display.name()).map_err(io::Error::other)?;
        rustix::fs::fcntl_setfl(&handle, rustix::fs::OFlags::NONBLOCK)?;
        let readiness = Receiver::from_owned_fd_unchecked(handle.as_fd().try_clone_to_owned()?)?;
        Ok(Self { handle, readiness })
    }

    async fn open_patiently(
        display: &Display,
        chip: Option<&str>,
        line: u32,
        pull: Pull,
        what: &str,
    ) -> Option<Self> {
        let name = display.name();
        let open = || Self::open(display, chip, line, pull);
        let mut outcome =
            open().inspect_err(|error| tracing::warn!("{name}: {what} cannot be read: {error}"));
        for delay in RETRIES {
            if outcome.is_ok() {
                break;
            }
            tokio::time::sleep(delay).await;
            outcome = open().inspect(|_| tracing::info!("{name}: {what} can be read now"));
        }
        outcome.ok()
    }

    /// Adds the edges that have come to `edges`, without waiting.
    fn take_edges(&mut self, edges: &mut Vec<Edge>) -> io::Result<()> {
        // The kernel keeps 16, so more than this are a line that never rests.
        for _ in 0..64 {
            let event = match self.handle.get_event() {
                Ok(event) => event,
                Err(error) if gpio::has_no_event(&error) => break,
                Err(error) => return Err(io::Error::other(error)),
            };
            let is_high = event.event_type() == EventType::RisingEdge;
            edges.push(Edge { is_high, at: Duration::from_nanos(event.timestamp()) });
        }
        Ok(())
    }

    fn is_high(&self) -> io::Result<bool> {
        Ok(self.handle.get_value().map_err(io::Error::other)? != 0)
    }

    async fn wait(&self) -> io::Result<()> {
        self.readiness.readable().await?;
        // This tells tokio to wait for a new edge next time. The caller takes all that are there.
        let _ = self.readiness.try_io(|| Err::<(), _>(io::ErrorKind::WouldBlock.into()));
        Ok(())
    }
}

async fn follow_button(display: &Display, button: &Button, mut input: Input) -> io::Result<()> {
    let report = |is_high: bool| {
        display
            .report_input(Event::Key { name: button.key.clone(), is_pressed: is_high != button.active_low })
    };
    let mut contact = Debouncer::new(input.is_high()?);
    let mut edges = Vec::new();
    loop {
        let is_quiet = tokio::select! {
            ready = input.wait() => ready.map(|()| false)?,
            () = tokio::time::sleep(SETTLING), if contact.is_unsettled() => true,
        };
        input.take_edges(&mut edges)?;
        if is_quiet && edges.is_empty() {
            // The kernel drops the newest edges from a full queue, so the last one may not be the level.
            contact.settle(input.is_high()?).into_iter().for_each(report);
        }
        edges.drain(..).filter_map(|edge| contact.edge(edge)).for_each(report);
    }
}

async fn follow_knob(display: &Display, steps: Steps, mut inputs: [Input; 2]) -> io::Result<()> {
    let report = |turn: Turn| {
        let key = if turn == Turn::Clockwise { "Down" } else { "Up" };
        for is_pressed in [true, false] {
            display.report_input(Event::Key { name: key.to_owned(), is_pressed });
        }
    };
    let mut encoder = Encoder::new([inputs[0].is_high()?, inputs[1].is_high()?]).with_steps(steps);
    let mut edges = Vec::new();
    let mut of_both = Vec::new();
    loop {
        let is_quiet = tokio::select! {
            ready = inputs[0].wait() => ready.map(|()| false)?,
            ready = inputs[1].wait() => ready.map(|()| false)?,
            () = tokio::time::sleep(SETTLING), if encoder.is_unsettled() => true,
        };
        for (line, input) in inputs.iter_mut().enumerate() {
            input.take_edges(&mut edges)?;
            of_both.extend(edges.drain(..).map(|edge| (line, edge)));
        }
        if is_quiet && of_both.is_empty() {
            encoder.settle().into_iter().for_each(report);
        }
        of_both.sort_by_key(|(_, edge)| edge.at);
        of_both.drain(..).filter_map(|(line, edge)| encoder.edge(line, edge.is_high)).for_each(report);
    }
}

fn report_end(display: &Display, what: &str, outcome: io::Result<()>) {
    let name = display.name();
    if let Err(error) = outcome {
        tracing::warn!("{name}: {what} can no longer be read: {error}");
    }
}

async fn serve_button(display: &Display, chip: Option<&str>, button: &Button) {
    let what = format!("the key {}", button.key);
    let pull = if button.active_low { Pull::Up } else { Pull::Down };
    if let Some(input) = Input::open_patiently(display, chip, button.line, pull, &what).await {
        report_end(display, &what, follow_button(display, button, input).await);
    }
}

async fn serve_knob(display: &Display, chip: Option<&str>, Knob { lines, steps }: Knob) {
    let open = |line| Input::open_patiently(display, chip, line, Pull::Up, "the knob");
    if let Some(first) = open(lines[0]).await
        && let Some(second) = open(lines[1]).await
    {
        report_end(display, "the knob", follow_knob(display, steps, [first, second]).await);
    }
}

/// Reads the buttons and the knob for as long as it is polled. A line that cannot be had is logged.
pub async fn serve(display: Arc<Display>, buttons: Buttons) {
    let chip = buttons.gpiochip.as_deref();
    let keys = buttons.keys.iter().map(|button| serve_button(&display, chip, button));
    let knob = buttons.knob.map(|knob| serve_knob(&display, chip, knob));
    tokio::join!(futures_util::future::join_all(keys), futures_util::future::join_all(knob));
}
