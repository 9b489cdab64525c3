//! A client that stops reading silences nobody else, and does not fill the bus.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use lcdd_rig::*;
use serde::Serialize;
use zbus::{DynamicType, Message, OwnedVariant, Variant};

const BUS: &str = "org.freedesktop.DBus";
const BUS_PATH: &str = "/org/freedesktop/DBus";

/// A bare connection to the bus, since zbus reads whenever it writes.
struct Deaf(UnixStream);

impl Deaf {
    fn connect(rig: &Rig) -> Self {
        let mut deaf = Self(UnixStream::connect(rig.path("bus")).unwrap());
        deaf.0.write_all(b"\0AUTH EXTERNAL\r\nDATA\r\nNEGOTIATE_UNIX_FD\r\nBEGIN\r\n").unwrap();
        deaf.0.set_read_timeout(Some(Duration::from_millis(200))).unwrap();
        deaf.call_bus("Hello", &());
        deaf
    }

    fn send(&mut self, call: &Message) {
        self.0.write_all(call.data()).unwrap();
    }

    fn call_bus(&mut self, method: &str, body: &(impl Serialize + DynamicType)) {
        self.send(
            &Message::method_call(BUS_PATH, method).destination(BUS).interface(BUS).build(body).unwrap(),
        );
    }

    /// Reads all that has come, after all.
    fn catch_up(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.0.read_to_end(&mut bytes).unwrap_err();
        bytes
    }
}

/// A daemon on a bus that stops reading from it at `bytes` unread, where a system bus allows 127 MB.
fn on_small_bus(config: &[&str], bytes: usize) -> Rig {
    let mut rig = Rig::prepare_on_bus(config, &format!("<limit name='max_incoming_bytes'>{bytes}</limit>"));
    rig.launch(rig.lcdd().arg("--simulate"));
    rig
}

/// A figure of what the bus holds on the daemon's account.
fn charged(rig: &Rig, figure: &str) -> u32 {
    let interface = Some("org.freedesktop.DBus.Debug.Stats");
    let call = rig.connection.call_method(Some(BUS), BUS_PATH, interface, "GetConnectionStats", &"org.lcdd1");
    let figures: HashMap<String, OwnedVariant> =
        rig.runtime.block_on(call).unwrap().body().deserialize().unwrap();
    u32::try_from(&figures[figure]).unwrap()
}

#[test]
fn a_client_that_never_reads_starves_nobody_and_may_go_on_drawing() {
    let rig = Rig::start(&[TFT, "refresh_hz = 240", SMALL]);
    let mut random = fastrand::Rng::with_seed(1);
    std::fs::write(rig.surface("tft"), Picture::new(320, 240, |_, _| random.u32(..)).bytes("xrgb8888"))
        .unwrap();
    let (mut hasty, mut steady) = (Deaf::connect(&rig), Deaf::connect(&rig));
    let snapshot = || Client::message("tft", "Display.Snapshot", &());
    // Unread, the replies to these would be more than the bus holds for the daemon.
    (0..600).for_each(|_| hasty.send(&snapshot()));
    for count in 0..100 {
        steady.send(&snapshot());
        rig.print("small", &count.to_string());
        assert_eq!(rig.text("small")[0], count.to_string());
    }
    hasty.send(&Client::message("small", "Canvas.SetLine", &(0_u32, "hasty")));
    steady.send(&Client::message("small", "Canvas.SetLine", &(1_u32, "steady")));
    eventually_eq(|| rig.text("small"), ["hasty", "steady"]);
    assert_eq!((rig.log().matches("does not read").count(), rig.log().contains("lost")), (2, false));

    eventually(|| {
        steady.send(&Client::message("small", "Properties.Get", &("", "Module")));
        steady.catch_up().ends_with(b"WH0802A\0")
    });
}

#[test]
fn a_subscriber_that_never_reads_loses_its_signals_and_the_others_get_theirs() {
    let rig = on_small_bus(&[SMALL], 2_000_000);
    rig.call("small", "Display.AddLayer", &("top", options!()));
    let mut monitor = Deaf::connect(&rig);
    monitor.call_bus("AddMatch", &"type='signal',sender='org.lcdd1'");
    let mut stranger = Deaf::connect(&rig);
    stranger.call_bus("AddMatch", &"type='signal',sender='org.example.Other'");
    let listener = rig.connect();
    let mut changes = listener.listen("PropertiesChanged");
    // Each changes X, and so makes a signal.
    let moves: Vec<Message> = (1..=500)
        .map(|x| Client::message("small/top", "Properties.Set", &("org.lcdd1.Layer", "X", Variant::from(x))))
        .collect();
    for _ in 0..30 {
        rig.pipeline(&moves);
        moves.iter().for_each(|_| drop(changes.next()));
    }
    assert_eq!(rig.log().matches("does not read its signals").count(), 1);
    assert!(charged(&rig, "IncomingBytes") < 1_200_000);

    let mut keys = rig.listen("Key");
    rig.press("small", "Up");
    assert_eq!(keys.next().body().deserialize::<(String, bool)>().unwrap(), ("Up".to_owned(), true));
    let has = |bytes: Vec<u8>, word: &str| String::from_utf8_lossy(&bytes).contains(word);
    assert!(!has(stranger.catch_up(), "lcdd1"));
    eventually(|| {
        rig.press("small", "Again");
        has(monitor.catch_up(), "Again")
    });
    assert!(!rig.log().contains("lost"));
}

#[test]
fn unread_buffers_do_not_use_up_the_descriptors_that_the_bus_holds() {
    let rig = Rig::start(&[SMALL]);
    rig.call("small", "Display.AddLayer", &("top", options!()));
    let mut deaf = Deaf::connect(&rig);
    (0..1000).for_each(|_| deaf.send(&Client::message("small/top", "Layer.OpenBuffer", &())));
    deaf.send(&Client::message("small", "Canvas.Print", &"done"));
    eventually_eq(|| rig.text("small"), ["done", ""]);
    assert!(charged(&rig, "PeakIncomingFDs") <= 2);
    rig.call("small/top", "Layer.OpenBuffer", &());
    assert!(rig.log().contains("does not read its replies") && !rig.log().contains("lost"));
}

#[test]
fn the_name_is_taken_back_from_a_connection_that_the_bus_no_longer_reads() {
    let mut rig = on_small_bus(&[TFT, "refresh_hz = 240"], 500_000);
    let mut random = fastrand::Rng::with_seed(1);
    std::fs::write(rig.surface("tft"), Picture::new(320, 240, |_, _| random.u32(..)).bytes("xrgb8888"))
        .unwrap();
    let block = |rig: &Rig| {
        let mut deaf = Deaf::connect(rig);
        (0..10).for_each(|_| deaf.send(&Client::message("tft", "Display.Snapshot", &())));
        eventually(|| charged(rig, "IncomingBytes") >= 500_000);
        deaf
    };
    let _first = block(&rig);
    eventually(|| rig.log().contains("back on"));
    rig.flush("tft");

    let _second = block(&rig);
    rig.stop(Signal::KILL);
    rig.spawn(rig.lcdd().arg("--simulate"));
    eventually_eq(|| rig.log().matches("Displays: tft").count(), 2);
    rig.flush("tft");
}
