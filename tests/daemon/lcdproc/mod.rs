//! The LCDproc front end, over real sockets.

mod configuration;
mod differential;
mod guards;
mod input;
mod menus;
mod programs;
mod screens;

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU16, Ordering};

use lcdd_rig::*;

/// A free port below those that the kernel hands out, so that no other test's connection can take it.
fn free_port() -> u16 {
    static TAKEN: AtomicU16 = AtomicU16::new(0);
    let next = || 20_000 + (std::process::id() % 100) as u16 * 100 + TAKEN.fetch_add(1, Ordering::Relaxed);
    std::iter::repeat_with(next).find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap()
}

/// A daemon with one display, and the port that it serves.
fn serving(display: &str) -> (Rig, u16) {
    let port = free_port();
    let rig = Rig::start(&[display, &format!("lcdproc = {port}\nheal_interval = 0")]);
    eventually(|| rig.log().contains("listening for LCDproc clients on 127.0.0.1:"));
    (rig, port)
}

/// A file that scripts/lcdproc-clients has unpacked.
fn unpacked(path: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("lcdproc").join(path);
    assert!(path.exists(), "{} is missing; run scripts/lcdproc-clients", path.display());
    path
}

struct Session {
    socket: BufReader<TcpStream>,
    /// What has arrived between replies, and has not been looked at.
    events: Vec<String>,
}

impl Session {
    fn connect(port: u16) -> Self {
        Self::connect_to("127.0.0.1", port)
    }

    fn connect_to(host: &str, port: u16) -> Self {
        let socket = TcpStream::connect((host, port)).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).and(socket.set_nodelay(true)).unwrap();
        Self { socket: BufReader::new(socket), events: Vec::new() }
    }

    /// A client that has said hello and then `commands`.
    #[track_caller]
    fn with(port: u16, commands: &str) -> Self {
        let mut session = Self::connect(port);
        assert!(session.ask("hello")[0].starts_with("connect "));
        session.run(commands);
        session
    }

    fn write(&mut self, bytes: &[u8]) {
        self.socket.get_mut().write_all(bytes).unwrap();
    }

    /// The next line, or nothing if the server has closed the connection.
    fn line(&mut self) -> String {
        let mut line = Vec::new();
        self.socket.read_until(b'\n', &mut line).unwrap();
        lcdd_base::text::decode(&line).trim_end_matches('\n').to_owned()
    }

    /// All the replies to `commands`.
    fn ask(&mut self, commands: &str) -> Vec<String> {
        self.write(format!("{commands}\nthe_end\n").as_bytes());
        let lines = std::iter::repeat_with(|| self.line())
            .take_while(|line| line != "huh? Invalid command \"the_end\"");
        let is_event = |line: &String| {
            ["listen ", "ignore ", "key ", "menuevent "].iter().any(|start| line.starts_with(start))
        };
        let (events, replies): (Vec<_>, _) = lines.inspect(|line| assert_ne!(line, "")).partition(is_event);
        self.events.extend(events);
        replies
    }

    #[track_caller]
    fn run(&mut self, commands: &str) {
        let replies = self.ask(commands);
        assert!(replies.iter().all(|reply| reply == "success"), "{commands}: {replies:?}");
    }

    /// The next `count` events.
    fn events(&mut self, count: usize) -> Vec<String> {
        while self.events.len() < count {
            let line = self.line();
            self.events.push(line);
        }
        self.events.drain(..count).collect()
    }
}

/// The commands that add `widgets` to the screen `s`, each given as its type and its arguments.
fn screen(widgets: &[&str]) -> String {
    let commands = widgets.iter().enumerate().map(|(id, widget)| {
        let (kind, arguments) = widget.split_once(' ').unwrap();
        format!("\nwidget_add s w{id} {}\nwidget_set s w{id} {arguments}", kind.replace('@', " -in "))
    });
    "screen_add s".to_owned() + &commands.collect::<String>()
}
