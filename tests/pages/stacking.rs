//! Which is on top: pages, the canvas, layers, LCDproc screens, urgent pages and messages.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::time::{Duration, Instant};

use crate::*;

#[test]
fn whatever_is_drawn_covers_the_pages_until_two_seconds_after_it_is_gone() {
    let mut rig = showing("Page", "");
    rig.print("front", "Program");
    assert_eq!(rig.words(), "Program");
    assert!(rig.ctl(&["status"]).contains("pages      only: covered by the canvas"));
    rig.restart(Signal::KILL);
    assert_eq!((rig.words(), rig.get::<String>("front", "Page")), ("Program".into(), "".into()));
    let cleared = Instant::now();
    rig.ctl(&["clear"]);
    rig.await_words("Page");
    assert!(cleared.elapsed() >= Duration::from_secs(2));
    assert!(rig.ctl(&["status"]).contains("only: showing only"));
    std::fs::write(rig.surface("front"), "Surface").unwrap();
    rig.await_words("Surface");
}

#[test]
fn one_pixel_covers_them_and_the_surface_never_holds_them() {
    let rig = Rig::start(&[OLED, "format = 'rgb565'", "pages = ['a']", &page("a", "Page", "")]);
    let shown = rig.picture("oled");
    assert!(shown.count(WHITE) > 20);
    assert!(std::fs::read(rig.surface("oled")).unwrap().iter().all(|&byte| byte == 0));
    rig.fill("oled", (127, 63, 1, 1), "white");
    assert_eq!(rig.picture("oled").count(WHITE), 1);
    rig.fill("oled", (127, 63, 1, 1), "black");
    eventually(|| rig.picture("oled") == shown);
}

#[test]
fn a_listed_canvas_takes_its_turn() {
    let rig = Rig::start(&[FRONT, "pages = ['a', 'canvas']", &page("a", "Page", "")]);
    rig.print("front", "Program");
    assert_eq!(rig.words(), "Page");
    rig.ctl(&["page", "canvas"]);
    assert_eq!((rig.words(), rig.get::<String>("front", "Page")), ("Program".into(), "canvas".into()));
    rig.ctl(&["page", ""]);
    rig.await_words("Page");
}

#[test]
fn layers_lie_above_pages_and_an_urgent_page_above_all_but_a_message() {
    let pages = [page("a", "Page", ""), page("hot", "Hot", "when = 'heat > 75'\nurgent = true")].concat();
    let rig = Rig::start(&[FRONT, "pages = ['a', 'hot']", &pages]);
    for (name, x, z) in [("low", 10, i32::MIN), ("high", 15, i32::MAX)] {
        rig.call("front", "Display.AddLayer", &(name, options!(x = x, y = 3, z = z, width = 5)));
        rig.print(&format!("front/{name}"), name);
    }
    rig.push("heat", "75");
    rig.press("front", "Right");
    assert_eq!(rig.words(), "Page low high");
    rig.print("front", "Program");
    rig.call("front", "Display.Notify", &("Bell", 600_000_u32));
    rig.push("heat", "76");
    assert!(rig.words().contains("Bell"));
    rig.call("front", "Display.Notify", &("", 0_u32));
    assert_eq!((rig.words(), rig.get::<String>("front", "Page")), ("Hot".into(), "hot".into()));
    rig.push("heat", "");
    assert_eq!(rig.words(), "Program low high");
}

#[test]
fn an_lcdproc_screen_lies_above_and_has_the_keys() {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let pages = [page("a", "A", ""), page("b", "B", "")].concat();
    let rig = Rig::start(&[FRONT, &format!("lcdproc = '{address}'"), "pages = ['a', 'b']", &pages]);
    let mut client = None;
    eventually(|| {
        client = TcpStream::connect(address).ok();
        client.is_some()
    });
    let screen = "hello\nscreen_add s\nscreen_set s -heartbeat off\nwidget_add s w string\nwidget_set s w 1 1 Screen\n";
    client.as_ref().unwrap().write_all(screen.as_bytes()).unwrap();
    rig.await_words("Screen");
    rig.press("front", "Right");
    drop(client);
    rig.await_words("A");
}
