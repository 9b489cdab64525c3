//! The real daemon on a real, private bus, for the tests and the benchmarks.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a test fails by panicking")]
#![allow(missing_docs, reason = "it serves only the tests, and most names say it all")]

mod client;
mod pages;
pub mod picture;
pub mod wired;
pub mod work;

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

pub use client::*;
pub use picture::*;
pub use rustix::process::Signal;

/// One of our programs. Cargo builds them in the folder above a test or a benchmark.
fn program(name: &str) -> &'static str {
    let test = std::env::current_exe().unwrap();
    test.parent().unwrap().with_file_name(name).into_os_string().into_string().unwrap().leak()
}

pub fn lcdd_path() -> &'static str {
    program("lcdd")
}

pub fn lcdctl_path() -> &'static str {
    program("lcdctl")
}

/// The five modules, one display each.
pub const SMALL: &str = "[display.small]\nmodule = 'WH0802A-YGH-CT#'\nbus = 'parallel'\npins = { rs = 100, e = 101, data = [102, 103, 104, 105] }\n";
pub const FRONT: &str =
    "[display.front]\nmodule = 'WH2004A-TMI-JT#'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x27\n";
pub const MONO: &str = "[display.mono]\nmodule = 'WG12232A'\nbus = 'parallel'\npins = { a0 = 110, cs1 = 111, cs2 = 112, reset = 113, data = [114, 115, 116, 117, 118, 119, 120, 121] }\n";
pub const GRAY: &str = "[display.gray]\nmodule = 'WO24064B'\nbus = 'spi4'\ndevice = '/dev/spidev0.0'\npins = { dc = 130, reset = 131 }\n";
pub const TFT: &str = "[display.tft]\nmodule = 'WM-F3224V4'\nbus = 'spi3'\nframebuffer = '/dev/fb0'\npins = { cs = 140, scl = 141, sdi = 142, reset = 143 }\nbacklight = 144\n";
pub const ALL: [&str; 5] = [SMALL, FRONT, MONO, GRAY, TFT];
pub const NAMES: [&str; 5] = ["small", "front", "mono", "gray", "tft"];

/// Long enough for a busy machine. No test passes or fails by how long something takes within it.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Waits until `look` gives `expected`.
#[track_caller]
pub fn eventually_eq<T: PartialEq<U> + std::fmt::Debug, U: std::fmt::Debug>(
    mut look: impl FnMut() -> T,
    expected: U,
) {
    let start = Instant::now();
    loop {
        let found = look();
        if found == expected {
            return;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {expected:?}; last saw {found:?}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Waits until `holds`.
#[track_caller]
pub fn eventually(holds: impl FnMut() -> bool) {
    eventually_eq(holds, true);
}

/// A child that does not outlive its test.
pub struct Process(pub Child);

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| {
            panic!("cannot run {command:?}: {error}; scripts/test installs what the tests need")
        }))
    }

    pub fn signal(&self, signal: Signal) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn wait(&mut self) -> ExitStatus {
        eventually(|| self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// What a command did.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub error: String,
    pub bytes: Vec<u8>,
}

impl Ran {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut pipe = child.stdin.take().unwrap();
        let Output { status, stdout, stderr } = std::thread::scope(|scope| {
            scope.spawn(move || drop(pipe.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: status.code().unwrap_or(-1), out: text(&stdout), error: text(&stderr), bytes: stdout }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.error);
        self.out
    }
}

/// A bus, a folder, and usually a daemon. It dereferences to a client of its own.
pub struct Rig {
    client: Client,
    pub daemon: Option<Process>,
    bus: Option<Process>,
    pub folder: tempfile::TempDir,
    /// Unless this is set, dropping the rig checks that no datasheet was breached and nothing panicked.
    pub expects_faults: bool,
}

fn start_bus(folder: &Path, extra: &str) -> Process {
    // The byte limits are those of a system bus.
    let config = format!(
        "<busconfig><listen>unix:path={}/bus</listen><auth>EXTERNAL</auth>\
         <policy context='default'><allow send_destination='*'/><allow receive_sender='*'/><allow own='*'/></policy>\
         <limit name='max_replies_per_connection'>50000</limit><limit name='max_connections_per_user'>2000</limit>{extra}</busconfig>",
        folder.display()
    );
    std::fs::write(folder.join("bus.conf"), config).unwrap();
    let mut command = Command::new("dbus-daemon");
    command.args(["--nofork", "--nosyslog", "--print-address", "--config-file"]).arg(folder.join("bus.conf"));
    let mut bus = Process::spawn(command.stdout(Stdio::piped()).stderr(Stdio::null()));
    assert!(
        BufReader::new(bus.0.stdout.take().unwrap()).lines().next().is_some(),
        "dbus-daemon did not start"
    );
    bus
}

impl Rig {
    /// A bus and a configuration, without a daemon.
    pub fn prepare(config: &[&str]) -> Self {
        Self::prepare_on_bus(config, "")
    }

    /// The same, with `extra` elements in the bus's configuration.
    pub fn prepare_on_bus(config: &[&str], extra: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let bus = Some(start_bus(folder.path(), extra));
        let client = Client::connect(&format!("unix:path={}/bus", folder.path().display()));
        let rig = Self { client, daemon: None, bus, folder, expects_faults: false };
        rig.configure(config);
        rig
    }

    /// A daemon on simulated modules, with every display running. The pieces of `config` are joined.
    pub fn start(config: &[&str]) -> Self {
        let mut rig = Self::prepare(config);
        rig.launch(rig.lcdd().arg("--simulate"));
        rig
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn surface(&self, display: &str) -> PathBuf {
        self.path(&format!("run/{display}.fb"))
    }

    pub fn address(&self) -> String {
        format!("unix:path={}", self.path("bus").display())
    }

    pub fn configure(&self, config: &[&str]) {
        std::fs::write(self.path("lcdd.toml"), config.join("\n")).unwrap();
    }

    /// A command for which the private bus is the system bus.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        let path = format!(
            "{}:{}",
            Path::new(lcdctl_path()).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        command
            .env("DBUS_SYSTEM_BUS_ADDRESS", self.address())
            .env("PATH", path)
            .env("LC_ALL", "C.UTF-8")
            .current_dir(self.folder.path());
        command.env_remove("NOTIFY_SOCKET").env_remove("NO_COLOR").env_remove("LCDD_LOG");
        // A backtrace of an injected panic would load 30 MB of symbols, and spoil the memory figures.
        command.env_remove("RUST_BACKTRACE");
        command
    }

    /// The daemon's command line, without `--simulate`.
    pub fn lcdd(&self) -> Command {
        let mut command = self.command(lcdd_path());
        command.args(["--config", "lcdd.toml", "--runtime-dir", "run", "--bus", &self.address()]);
        command
    }

    /// Runs a daemon, and waits for nothing.
    pub fn spawn(&mut self, command: &mut Command) {
        let log = File::options().append(true).create(true).open(self.path("log")).unwrap();
        self.daemon = Some(Process::spawn(command.stderr(log)));
    }

    /// Runs a daemon, and waits until none of its displays is still starting.
    pub fn launch(&mut self, command: &mut Command) {
        eventually(|| self.try_call("", "Peer.Ping", &()).is_err());
        self.spawn(command);
        eventually(|| {
            assert!(
                self.daemon.as_mut().unwrap().0.try_wait().unwrap().is_none(),
                "the daemon ended: {}",
                self.log()
            );
            self.try_call("", "Peer.Ping", &()).is_ok()
        });
        for display in self.objects().into_iter().filter(|object| !object.contains('/')) {
            eventually(|| self.get::<String>(&display, "State") != "starting");
        }
    }

    pub fn stop(&mut self, signal: Signal) -> ExitStatus {
        let mut daemon = self.daemon.take().unwrap();
        daemon.signal(signal);
        daemon.wait()
    }

    pub fn restart(&mut self, signal: Signal) {
        self.stop(signal);
        self.launch(self.lcdd().arg("--simulate"));
    }

    pub fn stop_bus(&mut self) {
        self.bus = None;
        std::fs::remove_file(self.path("bus")).unwrap();
    }

    pub fn start_bus(&mut self) {
        self.bus = Some(start_bus(self.folder.path(), ""));
        self.client = self.connect();
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.path("log")).unwrap_or_default()
    }

    /// Another client.
    pub fn connect(&self) -> Client {
        Client::connect(&self.address())
    }

    /// Runs `busctl call` for a method such as `Canvas.Print`.
    pub fn busctl(&self, object: &str, method: &str, arguments: &[&str]) -> Ran {
        let (interface, method) = split_method(method);
        Ran::of(
            self.command("busctl")
                .args(["call", "--", "org.lcdd1", &object_path(object), &interface, method])
                .args(arguments),
            b"",
        )
    }

    pub fn lcdctl(&self, arguments: &[&str], input: &[u8]) -> Ran {
        Ran::of(self.command(lcdctl_path()).args(arguments), input)
    }

    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(self.command("bash").args(["-euo", "pipefail", "-c", script]), b"")
    }

    pub fn proc(&self, name: &str) -> PathBuf {
        format!("/proc/{}/{name}", self.daemon.as_ref().unwrap().0.id()).into()
    }

    pub fn descriptors(&self) -> usize {
        std::fs::read_dir(self.proc("fd")).unwrap().count()
    }

    /// A figure of /proc/PID/status, such as `VmRSS` in kB.
    pub fn figure(&self, name: &str) -> u64 {
        figure_in(&self.proc("status"), name)
    }

    /// The daemon's memory in kB, with each shared page divided among the processes that map it.
    pub fn proportional_memory(&self) -> u64 {
        figure_in(&self.proc("smaps_rollup"), "Pss")
    }

    /// How many bytes the daemon has read from files.
    pub fn bytes_read(&self) -> u64 {
        figure_in(&self.proc("io"), "rchar")
    }

    /// How often the daemon's threads have gone to sleep, and so have woken.
    pub fn wake_ups(&self) -> u64 {
        std::fs::read_dir(self.proc("task"))
            .unwrap()
            .map(|task| figure_in(&task.unwrap().path().join("status"), "voluntary_ctxt_switches"))
            .sum()
    }

    /// Waits for half a second in which the daemon does not wake at all.
    #[track_caller]
    pub fn wait_for_rest(&self) {
        eventually(|| {
            let before = self.wake_ups();
            std::thread::sleep(Duration::from_millis(500));
            self.wake_ups() == before
        });
    }
}

fn figure_in(status: &Path, name: &str) -> u64 {
    let status = std::fs::read_to_string(status).unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix(':')?.split_whitespace().next()?.parse().ok())
        .unwrap_or(0)
}

impl std::ops::Deref for Rig {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return eprintln!("The daemon's log:\n{}", self.log());
        }
        if !self.expects_faults && self.daemon.is_some() {
            assert!(!self.log().contains("panicked"), "{}", self.log());
            for display in self.objects().iter().filter(|object| !object.contains('/')) {
                assert_eq!(self.counts(display, "Breaches"), [].into(), "{display} breached its datasheet");
            }
        }
    }
}
