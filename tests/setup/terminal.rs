//! `lcdctl setup` with a pseudo-terminal as its controlling terminal.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;

use lcdd_rig::*;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

const PROMPT: &str = "\n> ";

/// Adds the arguments that keep setup on `wired` and within the rig.
pub fn simulating<'a>(command: &'a mut Command, wired: &str) -> &'a mut Command {
    command.env_remove("LCDD_BUS").env_remove("LCDD_DISPLAY");
    command.args(["setup", "--config", "lcdd.toml", "--glass", "glass", "--simulate", wired])
}

/// Runs setup with no terminal.
pub fn script(rig: &Rig, wired: &str, arguments: &[&str]) -> Ran {
    Ran::of(simulating(&mut rig.command(lcdctl_path()), wired).args(arguments), b"")
}

/// Every file of the configuration, hidden ones too, with its text.
pub fn files(rig: &Rig) -> BTreeMap<String, String> {
    let others =
        std::fs::read_dir(rig.path("conf.d")).into_iter().flatten().map(|entry| entry.unwrap().path());
    let file = |path: std::path::PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read_to_string(path).unwrap())
    };
    others.chain([rig.path("lcdd.toml")]).map(file).collect()
}

pub const UNTOUCHED: &str = "were called 0 times";

#[track_caller]
pub fn assert_mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "expected all of {words:?} in:\n{text}");
}

pub struct Terminal {
    master: File,
    pub process: Process,
    /// All that has been on the screen.
    pub screen: String,
}

impl Terminal {
    pub fn open(rig: &Rig, wired: &str, arguments: &[&str]) -> Self {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let name = ptsname(&master, []).unwrap();
        let side = || {
            rustix::fs::open(&name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap()
        };
        let mut command = rig.command("setsid");
        simulating(command.args(["--ctty", lcdctl_path()]), wired).args(arguments);
        let process = Process::spawn(command.stdin(side()).stdout(side()).stderr(side()));
        Self { master: master.into(), process, screen: String::new() }
    }

    /// What is printed up to the next prompt, or None if the program ends.
    pub fn next(&mut self) -> Option<String> {
        let (mut bytes, mut buffer) = (Vec::new(), [0; 4096]);
        while !bytes.ends_with(PROMPT.as_bytes()) {
            let patience = Timespec::try_from(PATIENCE).unwrap();
            let ready = poll(&mut [PollFd::new(&self.master, PollFlags::IN)], Some(&patience)).unwrap();
            assert_eq!(ready, 1, "setup is silent");
            let Ok(length @ 1..) = self.master.read(&mut buffer) else { break };
            bytes.extend(buffer[..length].iter().filter(|&&byte| byte != b'\r'));
        }
        let text = String::from_utf8(bytes).unwrap();
        self.screen += &text;
        text.strip_suffix(PROMPT).map(str::to_owned)
    }

    /// Waits for a question that has `words`, and returns all that came with it.
    #[track_caller]
    pub fn expect(&mut self, words: &str) -> String {
        let text = self.next().expect("setup has ended");
        assert_mentions(text.lines().last().unwrap(), &[words]);
        text
    }

    pub fn press(&mut self, keys: &str) {
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    #[track_caller]
    pub fn answer(&mut self, words: &str, answer: &str) -> String {
        let text = self.expect(words);
        self.press(&format!("{answer}\n"));
        text
    }

    /// The exit code, once it ends without a further question.
    #[track_caller]
    pub fn end(&mut self) -> i32 {
        assert_eq!(self.next(), None);
        self.process.wait().code().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        eprintln!("The terminal:\n{}", self.screen);
    }
}
