//! Buttons and a knob, straight from GPIO lines. They wake the daemon by an edge, and never otherwise.

use std::io;
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use gpio_cdev::{EventType, LineEventHandle};
use lcdd_config::buttons::{Button, Buttons, Knob, Steps};
use lcdd_panel::resource::Claim;
use lcdd_wire::port::linux::gpio::{self, Pull};
use tokio::net::unix::pipe::Receiver;

use super::contacts::{Debouncer, Edge, Encoder, SETTLING};
use crate::display::{Display, Input};
use crate::front::{Serving, WayIn};

/// At boot, udev may grant access a little after lcdd has started. Later attempts would cost wake-ups.
const RETRIES: [Duration; 3] = [Duration::from_secs(1), Duration::from_secs(3), Duration::from_secs(10)];

/// An input line.
struct Line {
    handle: LineEventHandle,
    /// The same descriptor again. It reads like a pipe, and that is tokio's safe way to wait on one.
    readiness: Receiver,
}

impl Line {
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

/// A button that is let go when it can no longer be read.
struct Key<'a> {
    display: &'a Display,
    button: &'a Button,
    is_pressed: bool,
}

impl Key<'_> {
    fn report(&mut self, is_high: bool) {
        self.is_pressed = is_high != self.button.active_low;
        self.display.report_input(Input::key(&self.button.key, self.is_pressed));
    }
}

impl Drop for Key<'_> {
    fn drop(&mut self) {
        if self.is_pressed {
            self.display.report_input(Input::key(&self.button.key, false));
        }
    }
}

async fn follow_button(display: &Display, button: &Button, mut input: Line) -> io::Result<()> {
    let mut key = Key { display, button, is_pressed: false };
    let mut contact = Debouncer::new(input.is_high()?);
    let mut edges = Vec::new();
    loop {
        let is_quiet = tokio::select! {
            ready = input.wait() => ready.map(|()| false)?,
            () = tokio::time::sleep(SETTLING), if contact.is_unsettled() => true,
        };
        input.take_edges(&mut edges)?;
        // The kernel drops the newest edges from a full queue, so the last one may not be the level.
        if is_quiet
            && edges.is_empty()
            && let Some(is_high) = contact.settle(input.is_high()?)
        {
            key.report(is_high);
        }
        for is_high in edges.drain(..).filter_map(|edge| contact.edge(edge)) {
            key.report(is_high);
        }
    }
}

async fn follow_knob(display: &Display, steps: Steps, mut inputs: [Line; 2]) -> io::Result<()> {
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
        if is_quiet
            && of_both.is_empty()
            && let Some(click) = encoder.settle()
        {
            display.report_input(Input::Knob(click));
        }
        of_both.sort_by_key(|(_, edge)| edge.at);
        for (line, edge) in of_both.drain(..) {
            if let Some(click) = encoder.edge(line, edge.is_high) {
                display.report_input(Input::Knob(click));
            }
        }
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
    if let Some(input) = Line::open_patiently(display, chip, button.line, pull, &what).await {
        report_end(display, &what, follow_button(display, button, input).await);
    }
}

async fn serve_knob(display: &Display, chip: Option<&str>, Knob { lines, steps }: Knob) {
    let open = |line| Line::open_patiently(display, chip, line, Pull::Up, "the knob");
    if let Some(first) = open(lines[0]).await
        && let Some(second) = open(lines[1]).await
    {
        report_end(display, "the knob", follow_knob(display, steps, [first, second]).await);
    }
}

/// Reads the buttons and the knob for as long as it is polled. A line that cannot be had is logged.
async fn serve(display: Arc<Display>, buttons: Buttons) {
    let chip = buttons.gpiochip.as_deref();
    let keys = buttons.keys.iter().map(|button| serve_button(&display, chip, button));
    let knob = buttons.knob.map(|knob| serve_knob(&display, chip, knob));
    tokio::join!(futures_util::future::join_all(keys), futures_util::future::join_all(knob));
}

impl WayIn for Buttons {
    fn name(&self) -> &'static str {
        "the buttons"
    }

    fn claims(&self) -> Vec<Claim> {
        Buttons::claims(self).collect()
    }

    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>> {
        Ok(Box::new(tokio::task::spawn_local(serve(display, self.clone()))))
    }
}
