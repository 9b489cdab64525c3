//! Questions on the terminal. Without one, nothing waits.

use std::io::{BufRead, IsTerminal, Read, Write};

use futures_util::future::select_all;
use lcdd_base::text::escaped;
use tokio::runtime::Runtime;
use tokio::signal::unix::{Signal, SignalKind, signal};

use crate::{Cause, Failure, Result, remark};

/// A terminal's own limit on a line.
const LONGEST_ANSWER: u64 = 4096;

/// Where answers come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answerer {
    Person,
    /// `--yes` takes what is proposed.
    Agreeable,
    Nobody,
}

pub struct Dialogue {
    answerer: Answerer,
    /// They are caught, so that the panel is switched off and lcdd is started again.
    signals: Vec<Signal>,
    runtime: Runtime,
}

/// The end of a setup that was not finished.
pub fn left() -> Failure {
    Failure(Cause::Refused, "left before the end; no file was changed".to_owned())
}

/// Prints `text`, which may quote a file or a device.
pub fn say(text: &str) {
    remark(&text.lines().map(escaped).collect::<Vec<_>>().join("\n"));
}

fn read_line() -> Option<String> {
    let mut line = Vec::new();
    std::io::stdin().lock().take(LONGEST_ANSWER).read_until(b'\n', &mut line).ok()?;
    line.ends_with(b"\n").then(|| String::from_utf8_lossy(&line).trim().to_owned())
}

impl Dialogue {
    pub fn new(options: &super::options::SetupOptions) -> Result<Self> {
        let failed = |error| Failure(Cause::Refused, format!("cannot listen for signals: {error}"));
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
        let kinds = [SignalKind::interrupt(), SignalKind::terminate(), SignalKind::hangup()];
        let signals: std::io::Result<_> = runtime.block_on(async { kinds.into_iter().map(signal).collect() });
        let answerer = match std::io::stdin().is_terminal() && std::io::stderr().is_terminal() {
            _ if options.yes => Answerer::Agreeable,
            true => Answerer::Person,
            false => Answerer::Nobody,
        };
        Ok(Self { answerer, signals: signals.map_err(failed)?, runtime })
    }

    /// Whether a person answers, and so can answer again.
    pub fn has_person(&self) -> bool {
        self.answerer == Answerer::Person
    }

    /// The outcome of `work`, unless a signal has come or comes first.
    fn unless_interrupted<T>(&mut self, work: impl Future<Output = Option<T>>) -> Result<T> {
        let interrupted = select_all(self.signals.iter_mut().map(|signal| Box::pin(signal.recv())));
        let outcome = self.runtime.block_on(async {
            // This lets the runtime see a signal that came while it was not running.
            tokio::task::yield_now().await;
            tokio::select! { biased; _ = interrupted => None, outcome = work => outcome }
        });
        outcome.ok_or_else(|| {
            remark("");
            left()
        })
    }

    /// Fails if a signal has come since the last question.
    pub fn go_on(&mut self) -> Result<()> {
        self.unless_interrupted(async { Some(()) })
    }

    /// One line, or `proposal` for an empty one. `flag` is what a script gives instead.
    pub fn ask(&mut self, question: &str, proposal: Option<&str>, flag: &str) -> Result<String> {
        self.go_on()?;
        match (self.answerer, proposal) {
            (Answerer::Person, _) => {}
            (Answerer::Agreeable, Some(proposal)) => {
                say(&format!("{question} {proposal}"));
                return Ok(proposal.to_owned());
            }
            _ => {
                return Err(Failure(
                    Cause::Usage,
                    format!("nobody is there to answer \"{question}\"; give {flag}"),
                ));
            }
        }
        let offered = proposal.map(|proposal| format!(" [{proposal}]")).unwrap_or_default();
        let _ = write!(std::io::stderr(), "{}{offered}\n> ", escaped(question));
        let (sender, receiver) = tokio::sync::oneshot::channel();
        std::thread::spawn(|| sender.send(read_line()));
        let answer = self.unless_interrupted(async { receiver.await.ok().flatten() })?;
        match answer.as_str() {
            "q" | "quit" => Err(left()),
            "" => Ok(proposal.unwrap_or_default().to_owned()),
            _ => Ok(answer),
        }
    }

    /// Whether the person agrees. Enter alone is no agreement, but `--yes` is.
    pub fn agrees(&mut self, question: &str) -> Result<bool> {
        loop {
            let answer = self.ask_consent(&format!("{question} (yes or no)"))?;
            if let Some(is_yes) = yes_or_no(&answer) {
                return Ok(is_yes);
            }
        }
    }

    /// The same question, where other answers have a meaning too.
    pub fn ask_consent(&mut self, question: &str) -> Result<String> {
        let proposal = if self.has_person() { None } else { Some("yes") };
        self.ask(question, proposal, "--yes")
    }

    /// Tells a person of `problem`, who can then mend it. For a script it is the end.
    pub fn complain(&self, problem: Failure) -> Result<()> {
        if !self.has_person() {
            return Err(problem);
        }
        say(&problem.1);
        Ok(())
    }
}

pub fn yes_or_no(answer: &str) -> Option<bool> {
    match answer.to_lowercase().as_str() {
        "y" | "yes" => Some(true),
        "n" | "no" => Some(false),
        _ => None,
    }
}

/// The item that `answer` numbers, counting from 1.
pub fn numbered<'a, T>(items: &'a [T], answer: &str) -> Option<&'a T> {
    items.get(answer.parse::<usize>().ok()?.checked_sub(1)?)
}
