//! `lcdctl web` as a process, and just enough of an HTTP client to say anything to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use lcdd_rig::{PATIENCE, Picture, Process, Rig, lcdctl_path};
use serde_json::Value;

pub struct Server {
    pub process: Process,
    /// Such as `127.0.0.1:4000`.
    pub address: String,
    pub token: String,
}

/// A response whose body has yet to be read. As a reader, it gives the body.
pub struct Reply {
    pub status: u16,
    /// In small letters.
    pub head: String,
    stream: BufReader<TcpStream>,
    /// Of the present chunk, if it comes in chunks.
    left: Option<usize>,
}

#[derive(Debug)]
pub struct Packet {
    pub head: Value,
    pub png: Vec<u8>,
}

impl Server {
    pub fn start(rig: &Rig) -> Self {
        Self::start_on(rig, "127.0.0.1:0")
    }

    /// Wherever it listens, it is spoken to over loopback.
    pub fn start_on(rig: &Rig, listen: &str) -> Self {
        let mut command = rig.command(lcdctl_path());
        let mut process = Process::spawn(
            command
                .args(["web", "--listen", listen, "--config", "lcdd.toml"])
                .stdout(Stdio::piped())
                .stderr(Stdio::piped()),
        );
        let mut line = String::new();
        BufReader::new(process.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let (address, token) =
            line.trim_end().strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        let (host, port) = address.split_once(':').unwrap();
        assert!(host != "0.0.0.0" && (host == "127.0.0.1" || listen.starts_with("0.0.0.0")), "{line}");
        Self { process, address: format!("127.0.0.1:{port}"), token: token.to_owned() }
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Sends `lines` as the head of a request, with `TOKEN` and `HOST` filled in.
    pub fn begin(&self, lines: &[&str]) -> TcpStream {
        let head = lines.join("\r\n").replace("TOKEN", &self.token).replace("HOST", &self.address);
        let mut stream = self.connect();
        // A server that refuses need not read to the end.
        let _ = stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n").as_bytes());
        stream
    }

    pub fn send(&self, lines: &[&str], body: &[u8]) -> Reply {
        let length = format!("Content-Length: {}", body.len());
        let mut stream = self.begin(&[lines, &[&length]].concat());
        let _ = stream.write_all(body);
        Reply::on(stream)
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&[&format!("GET {path} HTTP/1.1"), "Host: HOST"], b"")
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.send(&[&format!("POST /TOKEN/{path} HTTP/1.1"), "Host: HOST"], body.as_ref())
    }

    pub fn watch(&self) -> Reply {
        let reply = self.get("/TOKEN/live");
        assert_eq!(reply.status, 200);
        reply
    }

    /// How often its main thread has gone to sleep, and so has woken.
    pub fn wake_ups(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.0.id())).unwrap();
        status.lines().find(|line| line.starts_with("voluntary_ctxt_switches")).unwrap().to_owned()
    }
}

impl Reply {
    pub fn on(stream: TcpStream) -> Self {
        let (mut stream, mut head) = (BufReader::new(stream), String::new());
        while !head.ends_with("\r\n\r\n") {
            assert!(stream.read_line(&mut head).unwrap() > 0, "the response ends after {head:?}");
        }
        let head = head.to_lowercase();
        let left = head.contains("transfer-encoding: chunked").then_some(0);
        Self { status: head[9..12].parse().unwrap(), head, stream, left }
    }

    pub fn text(mut self) -> String {
        let mut bytes = Vec::new();
        // A server that has left some of the request unread ends with a reset.
        let _ = self.read_to_end(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    #[track_caller]
    pub fn is(self, status: u16, part_of_text: &str) {
        let (found, text) = (self.status, self.text());
        assert!(
            found == status && text.contains(part_of_text),
            "expected {status} {part_of_text:?}, got {found} {text:?}"
        );
    }

    pub fn packet(&mut self) -> Option<Packet> {
        let mut lengths = [[0; 4]; 2];
        match self.read_exact(lengths.as_flattened_mut()) {
            Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => return None,
            other => other.expect("no packet came"),
        }
        let [head, png] = lengths.map(|length| {
            let mut part = vec![0; u32::from_be_bytes(length) as usize];
            self.read_exact(&mut part).unwrap();
            part
        });
        Some(Packet { head: serde_json::from_slice(&head).unwrap(), png })
    }

    /// Reads up to the first packet that is `wanted`.
    pub fn until(&mut self, wanted: impl Fn(&Packet) -> bool) -> Packet {
        std::iter::from_fn(|| self.packet()).find(wanted).expect("the stream has ended")
    }

    /// Reads until `display` is shown as it is now.
    pub fn catch_up(&mut self, rig: &Rig, display: &str) {
        let now = rig.picture(display);
        self.until(|packet| packet.head["name"] == display && Picture::decode(&packet.png) == now);
    }
}

impl Read for Reply {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let Some(left) = &mut self.left else { return self.stream.read(buffer) };
        let mut line = String::new();
        while *left == 0 && line.trim().is_empty() {
            if self.stream.read_line(&mut line)? == 0 {
                return Ok(0);
            }
            *left = usize::from_str_radix(line.trim(), 16).unwrap_or(0);
        }
        let most = buffer.len().min(*left);
        self.stream.read(&mut buffer[..most]).inspect(|count| *left -= count)
    }
}
