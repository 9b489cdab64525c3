//! Who is let in, and how much they may ask for.

use std::io::{Read, Write};

use lcdd_rig::{Rig, Signal, eventually_eq};

use crate::LCD;
use crate::http::{Reply, Server};

const PRINT: &str = "POST /TOKEN/displays/lcd HTTP/1.1";
const HELLO: &[u8] = br#"{"print": "Hello"}"#;

#[test]
fn it_prints_one_line_with_a_new_token_and_stops_cleanly() {
    let rig = Rig::prepare(&[]);
    let (mut first, second) = (Server::start(&rig), Server::start(&rig));
    assert!(first.token.len() == 32 && first.token != second.token);
    second.get(&format!("/?token={}", first.token)).is(403, "token");
    let taken = rig.lcdctl(&["web", "--listen", &first.address], b"");
    assert!(
        taken.code == 1 && taken.error.contains("in use") && taken.error.contains("--listen"),
        "{taken:?}"
    );
    assert_eq!(rig.lcdctl(&["web", "--listen", "everywhere"], b"").code, 2);
    assert!(rig.lcdctl(&["web", "--help"], b"").ok().contains("127.0.0.1:1602]"));
    first.process.signal(Signal::INT);
    assert!(first.process.wait().success());
    assert_eq!(first.process.0.stdout.take().unwrap().read(&mut [0]).unwrap(), 0);
}

#[test]
fn every_request_needs_the_token() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let near = format!("{}x", &server.token[..31]);
    for token in ["", "x", &server.token[..31], &near, "TOKEN0", "x/TOKEN", "x/../TOKEN"] {
        server.get(&format!("/?token={token}")).is(403, "token");
        for path in ["live", "main.js", "preview", "displays/lcd", "displays/lcd/picture", "nothing"] {
            for method in ["GET", "POST", "OPTIONS"] {
                let reply =
                    server.send(&[&format!("{method} /{token}/{path} HTTP/1.1"), "Host: HOST"], HELLO);
                assert!(!reply.head.contains("allow") && !reply.head.contains(&server.token));
                reply.is(403, "token");
            }
        }
    }
    rig.flush("lcd");
    assert_eq!(rig.text("lcd"), ["", ""]);
    server.get("/?token=TOKEN").is(200, "<title>lcdd</title>");
    server.get("/TOKEN/../Cargo.toml").is(404, "nothing");
    server.get("/TOKEN/..%2Fmod.rs").is(404, "nothing");
}

#[test]
fn other_hosts_and_origins_are_refused_even_with_the_token() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    for host in
        ["evil.example", "localhost.evil.example", "127.0.0.1.evil.example:80", "evil.example@localhost", ""]
    {
        server.send(&[PRINT, &format!("Host: {host}")], HELLO).is(403, "IP address");
    }
    server.send(&[PRINT], HELLO).is(403, "IP address");
    for origin in
        ["http://evil.example", "null", "http://127.0.0.1:1", "http://HOST.evil.example", "https://HOST"]
    {
        server.send(&[PRINT, "Host: HOST", &format!("Origin: {origin}")], HELLO).is(403, "other sites");
    }
    rig.flush("lcd");
    assert_eq!(rig.text("lcd"), ["", ""]);
    // A tunnel has a port of its own.
    for host in ["HOST", "localhost:9000", "[::1]:9000"] {
        server.send(&[PRINT, &format!("Host: {host}"), &format!("Origin: http://{host}")], HELLO).is(204, "");
    }
    eventually_eq(|| rig.text("lcd"), ["Hello", ""]);
}

#[test]
fn on_the_network_it_warns_and_answers_to_the_machines_name() {
    let rig = Rig::prepare(&[]);
    let name = rustix::system::uname().nodename().to_string_lossy().into_owned();
    let page = ["GET /?token=TOKEN HTTP/1.1", &format!("Host: {name}.local:1602")];
    Server::start(&rig).send(&page, b"").is(403, "IP address");
    let mut server = Server::start_on(&rig, "0.0.0.0:0");
    server.send(&page, b"").is(200, "<title>");
    server.send(&[page[0], "Host: evil.example"], b"").is(403, "IP address");
    server.get("/").is(403, "token");
    server.process.signal(Signal::TERM);
    assert!(std::io::read_to_string(server.process.0.stderr.take().unwrap()).unwrap().contains("plain HTTP"));
}

#[test]
fn a_refusal_cannot_be_taken_for_a_page() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    for reply in [
        server.get("/"),
        server.post("displays/lcd", r#"{"<script>": 1}"#),
        server.post("displays/%3Cb%3E", HELLO),
    ] {
        for header in [
            "content-type: text/plain",
            "nosniff",
            "default-src 'none'",
            "frame-ancestors 'none'",
            "no-store",
        ] {
            assert!(reply.status >= 400 && reply.head.contains(header), "{header}: {}", reply.head);
        }
    }
}

#[test]
fn what_is_too_large_is_refused_unread() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    for (path, limit) in
        [("displays/lcd", 128 << 10), ("preview", 128 << 10), ("displays/lcd/picture", 24 << 20)]
    {
        let lines = [
            &format!("POST /TOKEN/{path} HTTP/1.1"),
            "Host: HOST",
            &format!("Content-Length: {}", limit + 1),
        ];
        Reply::on(server.begin(&lines)).is(413, &format!("limit of {limit} bytes"));
    }
    let mut endless = server.begin(&[PRINT, "Host: HOST", "Transfer-Encoding: chunked"]);
    write!(endless, "20001\r\n{}", " ".repeat(0x20001)).unwrap();
    Reply::on(endless).is(413, "limit");
    let cookie = format!("Cookie: a={}", "b".repeat(80 << 10));
    assert_eq!(server.send(&[PRINT, "Host: HOST", &cookie], HELLO).status, 431);
    server.post("displays/lcd", HELLO).is(204, "");
}

#[test]
fn idle_strangers_cannot_keep_the_user_out() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let mut live = server.watch();
    let mut strangers: Vec<_> = (0..100).map(|_| server.connect()).collect();
    server.post("displays/lcd", HELLO).is(204, "");
    assert_eq!(strangers[0].read(&mut [0]).unwrap(), 0);
    eventually_eq(|| rig.text("lcd"), ["Hello", ""]);
    live.catch_up(&rig, "lcd");
}

#[test]
fn connections_and_uploads_are_limited() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let viewers: Vec<_> = (0..64).map(|_| server.watch()).collect();
    Reply::on(server.connect()).is(503, "too many connections");
    drop(viewers);
    eventually_eq(|| server.get("/?token=TOKEN").status, 200);

    let head = [
        "POST /TOKEN/displays/lcd/picture HTTP/1.1",
        "Host: HOST",
        "Content-Length: 9",
        "Expect: 100-continue",
    ];
    let stalled: Vec<_> = (0..4).map(|_| Reply::on(server.begin(&head))).collect();
    assert!(stalled.iter().all(|reply| reply.status == 100));
    server.post("displays/lcd/picture", "").is(503, "too many pictures");
    server.post("displays/lcd", HELLO).is(204, "");
    drop(stalled);
    eventually_eq(|| server.post("displays/lcd/picture", "").status, 422);
}
