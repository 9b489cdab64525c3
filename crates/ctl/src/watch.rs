//! `lcdctl watch`: the panels, live in the terminal.

use std::io::IsTerminal;
use std::time::Duration;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use lcdd_client::{Bus, Client, DisplayInfo, Error, Events, Kind, Update};
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::Notify;

use super::render::{Block, Terminal, arrange, terminal};
use super::snapshot::upright;
use super::target::choose_displays;
use super::{Cause, Failure, Result, output, runtime};

/// The alternate screen, without a cursor and without wrapping; and back.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &str = "\x1b[?7h\x1b[?25h\x1b[?1049l";

async fn block(client: &Client, display: &DisplayInfo, terminal: &Terminal) -> Result<Block> {
    let panel = client.display(&display.name);
    if display.properties.kind == Kind::Character {
        return Ok(Block::of_text(&panel.read_text().await?));
    }
    let picture = upright(&panel.snapshot().await?, display)?;
    Ok(Block::of_picture(&picture, terminal.columns.max(3) as u32 - 2, terminal.has_color))
}

async fn screen(client: &Client, displays: &[DisplayInfo], terminal: &Terminal) -> Result<Vec<String>> {
    let mut blocks = Vec::new();
    for display in displays {
        let shown = match block(client, display, terminal).await {
            Err(Failure(Cause::PanelFailed, _)) => Block::of_text(&["failed; see lcdctl status".to_owned()]),
            other => other?,
        };
        blocks.push(shown.framed(&display.name));
    }
    Ok(arrange(blocks, terminal.columns))
}

fn print(lines: &[String]) -> Result<()> {
    output(lines.iter().map(|line| format!("{line}\n")).collect::<String>())
}

/// What has been written to the output.
#[derive(Default)]
struct Painted {
    lines: Vec<String>,
    columns: usize,
    rows: usize,
}

impl Painted {
    /// For a file or a pipe: all lines again, if any has changed.
    fn append(&mut self, lines: Vec<String>) -> Result<()> {
        if lines != self.lines {
            print(&lines)?;
        }
        self.lines = lines;
        Ok(())
    }

    /// Repaints only the lines that changed, which is what makes it fit for SSH.
    fn repaint(&mut self, mut lines: Vec<String>, &Terminal { columns, rows, .. }: &Terminal) -> Result<()> {
        if lines.len() > rows {
            lines.truncate(rows - 1);
            lines.push("There is more below; choose a display with -d.".to_owned());
        }
        let mut paint = String::new();
        if (columns, rows, lines.len()) != (self.columns, self.rows, self.lines.len()) {
            self.lines.clear();
            paint.push_str("\x1b[2J");
        }
        for (row, line) in lines.iter().enumerate() {
            if self.lines.get(row) != Some(line) {
                paint.push_str(&format!("\x1b[{};1H\x1b[K{line}", row + 1));
            }
        }
        *self = Self { lines, columns, rows };
        output(paint)
    }
}

/// Looks at the panels whenever one has changed or `news` says so, but not within `interval` of the last look.
async fn follow(client: &Client, wanted: Option<&str>, interval: Duration, news: &Notify) -> Result<()> {
    let mut painted = Painted::default();
    loop {
        let displays = choose_displays(&client.displays().await?, wanted)?;
        let mut changes = FuturesUnordered::new();
        for display in &displays {
            let panel = client.display(&display.name);
            let seen = panel.await_change(0).await?;
            changes.push(async move { panel.await_change(seen).await });
        }
        let terminal = terminal();
        let lines = screen(client, &displays, &terminal).await?;
        if std::io::stdout().is_terminal() {
            painted.repaint(lines, &terminal)?;
        } else {
            painted.append(lines)?;
        }
        tokio::time::sleep(interval).await;
        tokio::select! {
            // If the wait has failed, the next look tells why.
            Some(_) = changes.next() => {}
            () = news.notified() => {}
        }
    }
}

/// Tells `news` when the daemon or a display has come, gone or failed. Returns when the bus has gone.
async fn listen(mut updates: Events<Update>, news: &Notify) -> Result<()> {
    while let Some(update) = updates.next().await {
        if update.layer().is_none() {
            news.notify_one();
        }
    }
    Err(Error::NoAnswer("the bus has gone".to_owned()).into())
}

async fn notice_resizing(mut resized: Signal, news: &Notify) {
    while resized.recv().await.is_some() {
        news.notify_one();
    }
}

async fn watch_until_interrupted(client: &Client, wanted: Option<&str>, interval: Duration) -> Result<()> {
    let catch = |kind| {
        signal(kind).map_err(|error| Failure(Cause::Refused, format!("cannot catch signals: {error}")))
    };
    let mut interrupt = catch(SignalKind::interrupt())?;
    let mut terminate = catch(SignalKind::terminate())?;
    let resized = catch(SignalKind::window_change())?;
    let updates = client.updates().await?;
    let news = Notify::new();
    let (enter, leave) = if std::io::stdout().is_terminal() { (ENTER, LEAVE) } else { ("", "") };
    output(enter)?;
    let outcome = tokio::select! {
        outcome = follow(client, wanted, interval, &news) => outcome,
        outcome = listen(updates, &news) => outcome,
        () = notice_resizing(resized, &news) => Ok(()),
        _ = interrupt.recv() => Ok(()),
        _ = terminate.recv() => Ok(()),
    };
    outcome.and(output(leave))
}

pub(super) fn watch(bus: &Bus, wanted: Option<&str>, once: bool, interval: Duration) -> Result<()> {
    runtime()?.block_on(async {
        let client = Client::connect_to(bus).await?;
        if !once {
            return watch_until_interrupted(&client, wanted, interval).await;
        }
        let displays = choose_displays(&client.displays().await?, wanted)?;
        print(&screen(&client, &displays, &terminal()).await?)
    })
}
