//! A bar that follows standard input.

use std::io::{ErrorKind, Read};
use std::time::Duration;

use lcdd_client::{Bus, Client, Display};
use tokio::sync::watch;

use super::percentage::Percentages;
use crate::piped::unreadable;
use crate::{Cause, Failure, Result, runtime};

/// However fast the input comes, the bar is updated no more often than this.
const INTERVAL: Duration = Duration::from_millis(50);

/// Reads standard input to its end. The program that writes it never waits for the display.
fn read_input(latest: &watch::Sender<f64>) -> Result<()> {
    let mut percentages = Percentages::default();
    let mut chunk = vec![0; 64 << 10];
    loop {
        let count = match std::io::stdin().read(&mut chunk) {
            Ok(0) => return Ok(()),
            Ok(count) => count,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(error)),
        };
        if let Some(percent) = percentages.take(&chunk[..count]) {
            latest.send_if_modified(|old| std::mem::replace(old, percent) != percent);
        }
    }
}

/// Updates the bar until the input ends.
async fn update(display: &Display, id: u32, mut latest: watch::Receiver<f64>) -> Result<()> {
    while latest.changed().await.is_ok() {
        let percent = *latest.borrow_and_update();
        display.update_progress(id, percent / 100.0).await?;
        tokio::time::sleep(INTERVAL).await;
    }
    Ok(())
}

async fn follow(bus: &Bus, name: &str, text: &str) -> Result<()> {
    let display = Client::connect_to(bus).await?.display(name);
    let id = display.show_progress(text, Duration::ZERO, true).await?;
    let (sender, latest) = watch::channel(0.0);
    let reader = std::thread::Builder::new().spawn(move || read_input(&sender));
    let reader =
        reader.map_err(|error| Failure(Cause::Refused, format!("cannot start a thread: {error}")))?;
    tokio::select! {
        // It knows better than a refused update why the progress has ended.
        biased;
        ended = display.await_progress(id) => return Ok(ended?),
        updated = update(&display, id, latest) => updated?,
    }
    display.end_progress(id).await?;
    reader.join().unwrap_or(Ok(()))
}

/// Shows the bar on the display called `name`.
pub(super) fn show(bus: &Bus, name: &str, text: &str) -> Result<()> {
    runtime()?.block_on(follow(bus, name, text))
}
