//! No client harms the daemon or another client.

use super::*;

#[test]
fn a_line_may_come_in_pieces_while_others_are_served() {
    let (rig, port) = serving(FRONT);
    let (mut slow, mut other) = (Session::with(port, &screen(&["string 1 1 x"])), Session::with(port, ""));
    for byte in "widget_set s w0 1 1 \"Größe\"\r\n".bytes() {
        slow.write(&[byte]);
        assert_eq!(other.ask("noop"), ["noop complete"]);
    }
    eventually_eq(|| rig.text("front").concat(), "Größe");
    assert_eq!(other.ask("\"a\\nsuccess\x1b\""), [r#"huh? Invalid command "a\nsuccess\u{1b}""#]);
}

#[test]
fn a_client_that_never_reads_keeps_working_in_bounded_memory() {
    let (rig, port) = serving(FRONT);
    let (mut deaf, resident) = (Session::with(port, &screen(&["string 1 1 x"])), rig.figure("RssAnon"));
    // The replies to these come to 40 MB.
    deaf.write(&b"screen_set\n".repeat(180_000));
    deaf.write(b"widget_set s w0 1 1 alive\n");
    assert_eq!(Session::with(port, "").ask("noop"), ["noop complete"]);
    eventually_eq(|| rig.text("front").concat(), "alive");
    assert!(rig.figure("RssAnon") < resident + 3000);
    rig.wait_for_rest();
}

#[test]
fn each_limit_is_named() {
    let (_rig, port) = serving(FRONT);
    let long = "x".repeat(8000);
    let cases: [(&dyn Fn(usize) -> String, &str); 8] = [
        (&|_| long.repeat(2), "8192 bytes in a line"),
        (&|n| format!("screen_add s{n}"), "64 screens"),
        (&|n| format!("widget_add s x{n} string"), "1024 widgets"),
        (&|n| format!("widget_add s w{} frame -in w{n}", n + 1), "8 frames or menus"),
        (&|n| format!("menu_add_item w{n} w{} menu", n + 1), "8 frames or menus"),
        (&|n| format!("menu_add_item w0 x{n} action"), "512 menu items"),
        (&|n| format!("client_add_key k{n}"), "128 keys"),
        (&|n| format!("widget_add s {long}{n} string"), "262144 bytes of text"),
    ];
    for (command, limit) in cases {
        let mut client = Session::with(
            port,
            &(screen(&["frame 1 1 9 4 9 4 v 0"]) + "\nclient_set -name c\nmenu_add_item {} w0 menu"),
        );
        let refusal = (0..1100).flat_map(|n| client.ask(&command(n))).find(|reply| reply != "success");
        assert!(refusal.as_ref().is_some_and(|reply| reply.contains(limit)), "{limit}: {refusal:?}");
    }
}

#[test]
fn silent_connections_make_way_for_clients_and_a_browser_is_turned_away() {
    let (rig, port) = serving(FRONT);
    let mut browser = Session::connect(port);
    browser.write(format!("POST / HTTP/1.1\r\n\r\nhello\n{}\n", screen(&["string 1 1 x"])).as_bytes());
    assert_eq!([browser.line(), browser.line()], ["huh? Invalid command \"POST\"", ""]);
    let mut silent: Vec<Session> = (0..64).map(|_| Session::connect(port)).collect();
    let _clients: Vec<Session> = (0..64).map(|_| Session::with(port, "")).collect();
    assert!(silent.iter_mut().all(|session| session.line().is_empty()));
    assert!(Session::connect(port).line().contains("limit of 64 LCDproc clients"));
    assert_eq!(rig.text("front").concat(), "");
}

#[test]
fn a_port_that_is_taken_is_reported_and_retried() {
    let port = free_port();
    let taken = TcpListener::bind(("127.0.0.1", port)).unwrap();
    let rig = Rig::start(&[FRONT, &format!("lcdproc = '127.0.0.1:{port}'")]);
    eventually(|| rig.log().contains("cannot listen for LCDproc clients"));
    drop(taken);
    eventually(|| rig.log().contains("listening for LCDproc"));
    assert!(Session::with(port, "").ask("info")[0].starts_with("lcdd "));
}
