//! Work on what a browser sent, in a process of its own with limits. Whatever a picture or a template
//! makes of it, the server goes on.

use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::Arc;

use lcdd_client::Bus;
use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};
use tokio::sync::Semaphore;

use super::limits::{self, Allowance};
use crate::{Cause, Failure, Result};

// The options that make `lcdctl web` a job.
pub const PREVIEW: &str = "preview-job";
pub const PICTURE: &str = "picture-job";

/// The displays come first.
const NICENESS: i32 = 5;

/// What a job does first.
pub fn confine(allowance: Allowance) -> Result<()> {
    let lower = |resource: Resource, most: u64| {
        let Rlimit { current, maximum } = getrlimit(resource);
        setrlimit(resource, Rlimit { current: Some(current.map_or(most, |now| now.min(most))), maximum })
    };
    // It may be nicer already.
    let _ = rustix::process::setpriority_process(None, NICENESS);
    lower(Resource::Core, 0)
        .and_then(|()| lower(Resource::Cpu, allowance.processor_seconds))
        .and_then(|()| lower(Resource::Data, allowance.memory_bytes))
        .map_err(|error| Failure(Cause::Refused, format!("cannot limit the job: {error}")))
}

fn run_to_end(mut command: Command, input: &[u8]) -> std::io::Result<Output> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // A job reads all before it writes. If it ends sooner, its status tells why.
    let _ = child.stdin.take().map(|mut pipe| pipe.write_all(input));
    child.wait_with_output()
}

fn outcome(Output { status, stdout, stderr }: Output) -> Result<Vec<u8>> {
    let message = match status.signal() {
        None if status.success() => return Ok(stdout),
        None => String::from_utf8_lossy(&stderr).trim().trim_start_matches("lcdctl: ").to_owned(),
        Some(signal) if signal == Signal::XCPU.as_raw() => "this takes too long, and was stopped".to_owned(),
        Some(_) => "this needs too much memory, and was stopped".to_owned(),
    };
    Err(Failure(Cause::Refused, message))
}

pub struct Jobs {
    bus: String,
    config: PathBuf,
    turns: Arc<Semaphore>,
}

impl Jobs {
    pub fn new(bus: &Bus, config: &Path) -> Self {
        let bus = match bus {
            Bus::System => "system",
            Bus::Session => "session",
            Bus::Address(address) => address,
        };
        Self { bus: bus.to_owned(), config: config.to_owned(), turns: Arc::new(Semaphore::new(limits::JOBS)) }
    }

    /// Runs `lcdctl web --OPTION` on `input`, and returns its output.
    pub async fn run(&self, option: &str, input: Vec<u8>) -> Result<Vec<u8>> {
        let cannot_run =
            |error: &dyn std::error::Error| Failure(Cause::Refused, format!("cannot run lcdctl: {error}"));
        // This very program, even if an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg0("lcdctl").args(["web", &format!("--{option}"), "--config"]).arg(&self.config);
        command.env("LCDD_BUS", &self.bus).env_remove("RUST_BACKTRACE");
        let turn = Arc::clone(&self.turns).acquire_owned().await;
        let job = tokio::task::spawn_blocking(move || {
            // The turn lasts as long as the process, even if the browser has left.
            let _turn = turn;
            run_to_end(command, &input)
        });
        outcome(job.await.map_err(|error| cannot_run(&error))?.map_err(|error| cannot_run(&error))?)
    }
}
