//! Layers that take input, and the way of a press from its start to its end.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use lcdd_rig::*;

/// The next `count` signals of `Key`, each as its object, its key, and `+` for a press or `-` for a release.
fn keys(signals: &mut Signals<'_>, count: usize) -> Vec<String> {
    let next = || {
        let signal = signals.next();
        let (key, is_pressed): (String, bool) = signal.body().deserialize().unwrap();
        format!("{} {key}{}", object_of(&signal), if is_pressed { '+' } else { '-' })
    };
    std::iter::repeat_with(next).take(count).collect()
}

/// The same for `Touch`.
fn touches(signals: &mut Signals<'_>, count: usize) -> Vec<String> {
    let next = || {
        let signal = signals.next();
        let (phase, x, y): (String, i32, i32) = signal.body().deserialize().unwrap();
        format!("{} {phase} {x} {y}", object_of(&signal))
    };
    std::iter::repeat_with(next).take(count).collect()
}

fn object_of(signal: &zbus::Message) -> String {
    let header = signal.header();
    let object = header.path().unwrap().trim_start_matches("/org/lcdd1/");
    let interface = if object.contains('/') { "org.lcdd1.Layer" } else { "org.lcdd1.Display" };
    assert_eq!(header.interface().unwrap(), interface);
    object.to_owned()
}

fn add(rig: &Rig, display: &str, name: &str, options: Options) {
    rig.call(display, "Display.AddLayer", &(name, options));
}

/// At a pixel of the 320x240.
fn touch(rig: &Rig, phase: &str, x: i32, y: i32) {
    let raw = (phase, (f64::from(x) + 0.5) / 320.0, (f64::from(y) + 0.5) / 240.0);
    rig.call("tft", "Simulator.InjectTouch", &raw);
}

#[test]
fn the_highest_layer_that_asks_and_can_be_seen_has_the_keys_to_itself() {
    let rig = Rig::start(&[FRONT]);
    let mut signals = rig.listen("Key");
    let mut taker = || {
        rig.press("front", "A");
        let [down, up] = <[String; 2]>::try_from(keys(&mut signals, 2)).unwrap();
        assert_eq!(down.replace('+', "-"), up);
        down.replace(" A+", "")
    };
    add(&rig, "front", "low", options!(input = true, width = 5, height = 1));
    add(&rig, "front", "high", options!(input = true, z = 1));
    add(&rig, "front", "cover", options!(z = 2));
    assert_eq!(taker(), "front/high");
    rig.set("front/high", "Visible", false);
    assert_eq!(taker(), "front/low");
    rig.fill("front/cover", (0, 0, 4, 1), "ink");
    assert_eq!(taker(), "front/low");
    rig.fill("front/cover", (4, 0, 1, 1), "paper");
    assert_eq!(taker(), "front");
    rig.set("front/low", "Z", 3);
    assert_eq!(taker(), "front/low");
    rig.set("front/low", "X", 20);
    assert_eq!(taker(), "front");
    rig.set("front/low", "X", 0);
    rig.set("front", "Power", false);
    assert_eq!(taker(), "front");
    rig.refusal("front", "Display.AddLayer", &("bad", options!(input = 1))).is("InvalidArgument", "boolean");
}

#[test]
fn a_repeat_and_a_release_go_to_whoever_took_the_press() {
    let rig = Rig::start(&[FRONT]);
    let mut signals = rig.listen("Key");
    rig.key("front", "A", true);
    add(&rig, "front", "menu", options!(input = true));
    rig.key("front", "B", true);
    rig.key("front", "A", true);
    rig.key("front", "A", false);
    rig.set("front/menu", "Visible", false);
    rig.key("front", "B", true);
    rig.call("front/menu", "Layer.Remove", &());
    rig.key("front", "B", false);
    assert_eq!(
        keys(&mut signals, 6),
        ["front A+", "front/menu B+", "front A+", "front A-", "front/menu B+", "front/menu B-"]
    );
}

#[test]
fn a_knob_is_two_keys_to_programs() {
    let rig = Rig::start(&[FRONT]);
    let mut signals = rig.listen("Key");
    rig.ctl(&["inject", "knob", "1"]);
    rig.ctl(&["layer", "add", "menu", "--input"]);
    rig.ctl(&["inject", "knob", "-1"]);
    assert_eq!(keys(&mut signals, 4), ["front Down+", "front Down-", "front/menu Up+", "front/menu Up-"]);
    rig.refusal("front", "Simulator.InjectKnob", &i32::MIN).is("InvalidArgument", "from -100 to 100");
}

#[test]
fn a_touch_stays_with_the_layer_that_it_began_on_in_that_layers_coordinates() {
    let rig = Rig::start(&[TFT]);
    add(&rig, "tft", "button", options!(input = true, x = 100, y = 50, width = 40, height = 20));
    add(&rig, "tft", "cover", options!(z = 1));
    rig.fill("tft/cover", (130, 0, 10, 240), "red");
    rig.fill("tft/cover", (100, 0, 10, 240), "#ff000080");
    let (mut signals, mut raw) = (rig.listen("Touch"), rig.listen("RawTouch"));

    touch(&rig, "down", 105, 55);
    touch(&rig, "move", 10, 200);
    rig.set("tft/button", "Y", 60);
    touch(&rig, "up", 10, 200);
    assert_eq!(
        touches(&mut signals, 3),
        ["tft/button down 5 5", "tft/button move -90 150", "tft/button up -90 140"]
    );

    // One begins beside it, and one on a part of it that is hidden.
    for x in [160, 135] {
        touch(&rig, "down", x, 65);
        touch(&rig, "up", 120, 65);
        assert_eq!(touches(&mut signals, 2), [format!("tft down {x} 65"), "tft up 120 65".to_owned()]);
    }
    assert_eq!(raw.next().body().deserialize::<(String, f64, f64)>().unwrap().1, 160.5 / 320.0);
}

#[test]
fn a_display_that_restarts_lets_go_of_what_is_down() {
    let rig = Rig::start(&[TFT]);
    let (mut key_signals, mut touch_signals) = (rig.listen("Key"), rig.listen("Touch"));
    rig.key("tft", "A", true);
    add(&rig, "tft", "all", options!(input = true));
    touch(&rig, "down", 7, 8);
    rig.configure(&[TFT, "rotation = 180"]);
    rig.call("", "Manager.Reload", &());
    assert_eq!(keys(&mut key_signals, 2), ["tft A+", "tft A-"]);
    assert_eq!(touches(&mut touch_signals, 2), ["tft/all down 7 8", "tft/all up 7 8"]);
}

/// Starts `lcdctl`, and waits until it listens.
fn listener(rig: &Rig, arguments: &[&str]) -> Process {
    let mut command = rig.command(lcdctl_path());
    let mut process = Process::spawn(command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()));
    let first = BufReader::new(process.0.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("Waiting"), "{first}");
    process
}

fn output_of(mut process: Process) -> String {
    assert!(process.wait().success());
    std::io::read_to_string(process.0.stdout.take().unwrap()).unwrap()
}

#[test]
fn lcdctl_prints_what_a_layer_takes() {
    let rig = Rig::start(&[TFT]);
    rig.ctl(&["layer", "add", "pad", "--input", "-x", "100"]);
    let events = listener(&rig, &["-d", "tft/pad", "events", "--count", "2"]);
    rig.key("tft", "A", true);
    touch(&rig, "down", 101, 2);
    assert_eq!(output_of(events), "tft/pad key A down\ntft/pad touch down 1 2\n");
}

#[test]
fn lcdctl_grabs_the_input_until_it_ends_and_across_a_restart() {
    let pages =
        "pages = ['a', 'b']\n[page]\na = { rows = 'A', seconds = 3600 }\nb = { rows = 'B', seconds = 3600 }";
    let mut rig = Rig::start(&[FRONT, pages]);
    let events = listener(&rig, &["events", "--grab", "--count", "3"]);
    rig.press("front", "Right");
    assert_eq!(rig.words(), "A");
    rig.restart(Signal::KILL);
    eventually_eq(|| rig.objects().len(), 2);
    rig.key("front", "Down", true);
    assert_eq!(output_of(events), "front key Right down\nfront key Right up\nfront key Down down\n");
    eventually_eq(|| rig.objects(), ["front"]);
    assert_eq!(rig.words(), "A");
    rig.press("front", "Right");
    assert_eq!(rig.words(), "B");
}
