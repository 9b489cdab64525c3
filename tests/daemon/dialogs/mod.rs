//! Questions and progress bars, from shell scripts and over the bus.

mod answers;
mod guards;
mod lifetime;
mod message;
mod progress;
mod touch;

use std::io::{Read, Write};
use std::process::Stdio;

use lcdd_rig::*;

/// The displays of these tests are all called `front`.
const CELLS: &str = "[display.front]\nmodule = 'HD44780'\nsize = '16x2'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x27\nheal_interval = 0";
const COLOR: &str =
    "[display.front]\nmodule = 'ST7789'\ndevice = '/dev/spidev0.0'\npins = { dc = 25 }\nheal_interval = 0";
const KEYS: &str = "keys = { Up = 5, Down = 6, Enter = 13, Escape = 19 }";

/// A shell script that is running.
struct Script(Process);

impl Script {
    /// A script that is one command becomes that command, so signals reach it.
    fn start(rig: &Rig, script: &str) -> Self {
        // Tests that a shell has started in the background would pass on that Ctrl-C is ignored.
        let mut command = rig.command("env");
        command.args(["--default-signal=INT", "bash", "-c", script]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(Process::spawn(&mut command))
    }

    /// Starts it, and waits until the glass changes.
    #[track_caller]
    fn show(rig: &Rig, script: &str) -> Self {
        let before = rig.picture("front");
        let mut script = Self::start(rig, script);
        eventually(|| !script.is_running() || rig.picture("front") != before);
        assert!(script.is_running(), "{:?}", script.finish());
        script
    }

    fn is_running(&mut self) -> bool {
        self.0.0.try_wait().unwrap().is_none()
    }

    fn write(&mut self, text: &str) {
        self.0.0.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    fn close_input(&mut self) {
        self.0.0.stdin = None;
    }

    fn finish(mut self) -> Ran {
        let code = self.0.wait().code().unwrap_or(-1);
        let (mut bytes, mut error) = (Vec::new(), String::new());
        self.0.0.stdout.take().unwrap().read_to_end(&mut bytes).unwrap();
        self.0.0.stderr.take().unwrap().read_to_string(&mut error).unwrap();
        Ran { code, out: String::from_utf8_lossy(&bytes).into_owned(), error, bytes }
    }

    /// Waits for its end, at which it must have nothing to complain of.
    #[track_caller]
    fn ends_with(self, code: i32, out: &str) {
        let ran = self.finish();
        assert_eq!((ran.code, ran.out.as_str(), ran.error.as_str()), (code, out, ""));
    }
}

fn press_all(rig: &Rig, keys: &str) {
    for key in keys.split_whitespace() {
        rig.press("front", key);
    }
}

#[track_caller]
fn await_text(rig: &Rig, part: &str) {
    let look = || Some(rig.words()).filter(|words| !words.contains(part));
    eventually_eq(look, None::<String>);
}

/// Opens a question on the connection of `client`, and does not wait for its answer.
fn ask_aside(client: &Client, text: &str) {
    client.send(&[Client::message("front", "Display.Ask", &(text, 0_u32))]);
    client.flush("front");
}
