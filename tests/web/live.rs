//! The stream of what the displays show.

use std::time::Duration;

use lcdd_rig::{Picture, Rig, Signal, TFT, eventually, options};
use serde_json::json;

use crate::http::{Packet, Server};
use crate::{LCD, OLED};

fn is_trouble(packet: &Packet, part_of_message: &str) -> bool {
    packet.head["message"].as_str().is_some_and(|message| message.contains(part_of_message))
}

fn draw_and_see(rig: &Rig, live: &mut crate::http::Reply, display: &str, text: &str) {
    rig.print(display, text);
    rig.flush(display);
    live.catch_up(rig, display);
}

#[test]
fn it_tells_of_displays_and_their_changes_but_not_of_layers() {
    let rig = Rig::start(&[LCD, OLED]);
    rig.call("lcd", "Display.AddLayer", &("top", options!()));
    let server = Server::start(&rig);
    let mut live = server.watch();
    let displays = live.packet().unwrap().head["displays"].take();
    assert_eq!(displays.as_array().unwrap().len(), 2);
    assert_eq!(
        [&displays[0]["Name"], &displays[1]["Module"], &displays[1]["Simulated"]],
        [&json!("lcd"), &json!("SSD1306"), &json!(true)]
    );
    draw_and_see(&rig, &mut live, "oled", "one");
    draw_and_see(&rig, &mut live, "lcd", "two");
    rig.set("oled", "Contrast", 7);
    live.until(|packet| packet.head["displays"][1]["Contrast"] == 7);
    server.watch().catch_up(&rig, "oled");
}

#[test]
fn nothing_wakes_at_rest_or_for_changes_that_nobody_watches() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let sleeps_through = |meanwhile: &dyn Fn()| {
        let before = server.wake_ups();
        meanwhile();
        std::thread::sleep(Duration::from_millis(1500));
        server.wake_ups() == before
    };
    let mut live = server.watch();
    draw_and_see(&rig, &mut live, "lcd", "still");
    eventually(|| sleeps_through(&|| ()));
    rig.wait_for_rest();
    drop(live);
    eventually(|| sleeps_through(&|| rig.print("lcd", &fastrand::u64(..).to_string())));
    server.watch().catch_up(&rig, "lcd");
}

#[test]
fn it_outlasts_the_daemon_and_the_bus() {
    let mut rig = Rig::prepare(&[LCD]);
    let server = Server::start(&rig);
    let mut live = server.watch();
    live.until(|packet| is_trouble(packet, "lcdd is not running"));
    server.post("displays/lcd", r#"{"clear": {}}"#).is(503, "lcdd is not running");
    rig.launch(rig.lcdd().arg("--simulate"));
    draw_and_see(&rig, &mut live, "lcd", "first");
    rig.restart(Signal::KILL);
    draw_and_see(&rig, &mut live, "lcd", "second");

    rig.stop(Signal::KILL);
    rig.stop_bus();
    live.until(|packet| is_trouble(packet, "is D-Bus running?"));
    rig.start_bus();
    rig.launch(rig.lcdd().arg("--simulate"));
    draw_and_see(&rig, &mut live, "lcd", "third");
    server.post("displays/lcd", r#"{"clear": {}}"#).is(204, "");

    rig.configure(&[&LCD.replace("1602", "2004")]);
    rig.call("", "Manager.Reload", &());
    live.until(|packet| packet.head["displays"][0]["Width"] == 20);
    draw_and_see(&rig, &mut live, "lcd", "fourth");
}

#[test]
fn a_user_who_may_not_draw_is_told_so() {
    let denial = "<policy context='mandatory'><deny send_interface='org.lcdd1.Display'/></policy>";
    let mut rig = Rig::prepare_on_bus(&[LCD], denial);
    rig.launch(rig.lcdd().arg("--simulate"));
    Server::start(&rig).watch().until(|packet| is_trouble(packet, "join the group video"));
}

#[test]
fn a_stalled_browser_delays_nobody_and_then_skips_to_the_newest() {
    const FRAMES: usize = 16;
    let rig = Rig::start(&[TFT]);
    let server = Server::start(&rig);
    let (mut stalled, mut live) = (server.watch(), server.watch());
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..FRAMES {
        // Noise does not compress, so a few frames fill every buffer on the way.
        let noise = Picture::new(320, 240, |_, _| random.u32(..1 << 24));
        rig.call("tft", "Canvas.DrawImage", &(noise.png(), options!()));
        rig.flush("tft");
        live.catch_up(&rig, "tft");
    }
    let newest = rig.picture("tft");
    let frames = std::iter::from_fn(|| stalled.packet()).filter(|packet| packet.head["kind"] == "glass");
    let older = frames.take_while(|packet| Picture::decode(&packet.png) != newest).count();
    assert!(older < FRAMES / 2, "{older} frames were kept for it");
}
