//! Several programs on one display: layers, messages, freezes and buffers.

use std::fs::File;

use lcdd_rig::*;

fn add(client: &Client, display: &str, name: &str, options: Options) {
    let path: zbus::OwnedObjectPath =
        client.call(display, "Display.AddLayer", &(name, options)).body().deserialize().unwrap();
    assert_eq!(path.as_str(), format!("/org/lcdd1/{display}/{name}"));
}

fn open_buffer(client: &Client, layer: &str) -> (File, String, u32) {
    let (buffer, format, stride): (zbus::OwnedFd, String, u32) =
        client.call(layer, "Layer.OpenBuffer", &()).body().deserialize().unwrap();
    (std::os::fd::OwnedFd::from(buffer).into(), format, stride)
}

#[test]
fn layers_stack_move_hide_and_go() {
    let rig = Rig::start(&[SMALL]);
    rig.print("small", "........");
    add(&rig, "small", "high", options!(x = 2, width = 3, height = 1, z = 5));
    add(&rig, "small", "low", options!());
    rig.print("small/high", "HHHHH");
    rig.call("small/low", "Canvas.DrawText", &(1, 0, "ll", options!()));
    let row = || rig.text("small").remove(0);
    assert_eq!((row().as_str(), rig.get::<u32>("small/high", "Width")), (".lHHH...", 3));
    rig.set("small/low", "Z", 6);
    assert_eq!(row(), ".llHH...");
    rig.set("small/high", "X", 6);
    assert_eq!(row(), ".ll...HH");
    rig.set("small/high", "Y", 1);
    rig.set("small/low", "Visible", false);
    assert_eq!(rig.text("small"), ["........", "      HH"]);
    rig.call("small/high", "Layer.Remove", &());
    assert_eq!(
        (rig.text("small").concat().as_str(), rig.objects()),
        ("........", vec!["small".into(), "small/low".into()])
    );
    rig.refusal("small/high", "Canvas.Clear", &()).is("UnknownObject", "high");
    rig.refusal("small", "Display.AddLayer", &("low", options!())).is("InvalidArgument", "exists");
    rig.refusal("small", "Display.AddLayer", &("../x", options!())).is("InvalidArgument", "letters, digits");
}

#[test]
fn a_layer_is_transparent_where_it_is_not_drawn_and_never_touches_the_surface() {
    let rig = Rig::start(&[TFT]);
    rig.fill("tft", (0, 0, 320, 240), "blue");
    let surface = std::fs::read(rig.surface("tft")).unwrap();
    add(&rig, "tft", "top", options!(x = 100, y = 100, width = 20, height = 20));
    rig.fill("tft/top", (-5, 0, 100, 10), "red");
    rig.fill("tft/top", (0, 0, 5, 10), "transparent");
    assert_eq!(rig.picture("tft").bounds(0x0000FF), (105, 100, 15, 10));
    rig.fill("tft/top", (0, 10, 20, 10), "#00ff0080");
    let [_, red, green, blue] = rig.picture("tft").at(110, 115).to_be_bytes();
    assert!(red == 0 && green.abs_diff(188) < 9 && blue.abs_diff(188) < 9);
    assert!(std::fs::read(rig.surface("tft")).unwrap() == surface);
    rig.call("tft/top", "Canvas.Clear", &());
    assert_eq!(rig.picture("tft").count(0x0000FF), 320 * 240);
}

#[test]
fn a_layer_is_announced_and_times_out() {
    let rig = Rig::start(&[SMALL]);
    let (mut added, mut removed) = (rig.listen("InterfacesAdded"), rig.listen("InterfacesRemoved"));
    add(&rig, "small", "brief", options!(timeout_ms = 1500));
    rig.print("small/brief", "here");
    assert_eq!(added.next().body().signature().to_string(), "(oa{sa{sv}})");
    let (path, interfaces): (zbus::OwnedObjectPath, Vec<String>) =
        removed.next().body().deserialize().unwrap();
    assert_eq!(
        (path.as_str(), interfaces.contains(&"org.lcdd1.Layer".into())),
        ("/org/lcdd1/small/brief", true)
    );
    assert_eq!(rig.text("small"), ["", ""]);
}

#[test]
fn a_message_covers_everything_and_then_shows_what_is_beneath_by_now() {
    let rig = Rig::start(&[SMALL, GRAY]);
    add(&rig, "small", "top", options!(z = i32::MAX, y = 1));
    rig.print("small/top", "layer");
    rig.call("small", "Display.Notify", &("Ding", 600_000_u32));
    rig.print("small", "later");
    assert_eq!(rig.text("small"), ["  Ding", ""]);
    rig.call("small", "Display.Notify", &("Dong", 50_u32));
    eventually_eq(|| rig.text("small"), ["later", "layer"]);
    rig.call("gray", "Display.Notify", &("Ding", 600_000_u32));
    assert_eq!(rig.picture("gray").bounds(WHITE), (0, 21, 239, 21));
    rig.call("gray", "Display.Notify", &("", 0_u32));
    assert_eq!(rig.picture("gray").count(WHITE), 240 * 64);
}

#[test]
fn what_is_drawn_in_a_freeze_appears_as_one_frame() {
    let rig = Rig::start(&[SMALL]);
    rig.print("small", "old");
    rig.flush("small");
    let frames = rig.statistic("small", "frames");
    rig.call("small", "Canvas.Freeze", &10_000_u32);
    for row in [0_u32, 1] {
        rig.call("small", "Canvas.SetLine", &(row, "new"));
        assert_eq!(rig.text("small"), ["old", ""]);
    }
    rig.call("small", "Canvas.Thaw", &());
    assert_eq!(
        (rig.text("small").concat().as_str(), rig.statistic("small", "frames")),
        ("newnew", frames + 1)
    );
    rig.call("small", "Canvas.Freeze", &200_u32);
    rig.print("small", "late");
    rig.flush("small");
    assert_eq!(rig.text("small"), ["late", ""]);
}

#[test]
fn a_shell_script_can_freeze_though_each_busctl_is_a_new_client() {
    let rig = Rig::start(&[SMALL]);
    rig.busctl("small", "Canvas.Freeze", &["u", "10000"]).ok();
    rig.busctl("small", "Canvas.Print", &["s", "new"]).ok();
    assert_eq!(rig.text("small"), ["", ""]);
    rig.busctl("small", "Canvas.Thaw", &[]).ok();
    assert_eq!(rig.text("small"), ["new", ""]);
}

#[test]
fn a_buffer_is_sealed_and_shows_only_when_presented() {
    let rig = Rig::start(&[GRAY]);
    add(&rig, "gray", "film", options!(x = 9, y = 4, width = 30, height = 20));
    rig.refusal("gray/film", "Layer.Present", &()).is("InvalidArgument", "OpenBuffer");
    let (buffer, format, stride) = open_buffer(&rig, "gray/film");
    assert_eq!((format.as_str(), stride), ("gray8", 30));
    assert!(buffer.set_len(0).is_err() && buffer.set_len(601).is_err());
    let (mut mapping, frames) = (map(&buffer), rig.statistic("gray", "frames"));
    mapping.fill(0);
    assert_eq!(rig.picture("gray").count(WHITE), 240 * 64);
    for shade in [0, 85, 170, 0, 85, 170] {
        mapping.fill(shade);
        rig.call("gray/film", "Layer.Present", &());
    }
    mapping.fill(0);
    // Being paced, no picture was overtaken by the next.
    assert_eq!(rig.statistic("gray", "frames"), frames + 6);
    let picture = rig.picture("gray");
    assert_eq!((picture.bounds(WHITE), picture.count(gray(170))), ((9, 4, 30, 20), 600));
}

#[test]
fn each_client_presents_its_own_buffer() {
    let rig = Rig::start(&[GRAY]);
    add(&rig, "gray", "film", options!(width = 8, height = 8));
    let [first, second] = [0, 85].map(|shade| {
        let client = rig.connect();
        map(&open_buffer(&client, "gray/film").0).fill(shade);
        client
    });
    let presented = |client: &Client| {
        client.call("gray/film", "Layer.Present", &());
        rig.picture("gray").at(0, 0)
    };
    assert_eq!([&first, &second, &first].map(presented), [BLACK, gray(85), BLACK]);
    rig.refusal("gray/film", "Layer.Present", &()).is("InvalidArgument", "OpenBuffer");
    drop(first);
    assert_eq!(presented(&second), gray(85));
    // With one buffer left there is no doubt which is meant.
    eventually(|| rig.try_call("gray/film", "Layer.Present", &()).is_ok());
}

#[test]
fn buffers_have_a_limit() {
    let rig = Rig::start(&[GRAY]);
    add(&rig, "gray", "large", options!(width = 2048, height = 2048, format = "argb8888", visible = false));
    let clients = [(); 4].map(|()| rig.connect());
    for client in clients.iter().chain(&clients) {
        open_buffer(client, "gray/large");
    }
    rig.refusal("gray/large", "Layer.OpenBuffer", &()).is("LimitExceeded", "bytes in the open buffers");
}

#[test]
fn presenting_counts_as_drawing_for_a_freeze() {
    let rig = Rig::start(&[GRAY]);
    add(&rig, "gray", "film", options!(width = 8, height = 8));
    let client = rig.connect();
    add(&client, "gray", "owned", options!(owned = true));
    map(&open_buffer(&client, "gray/film").0).fill(0);
    client.call("gray/film", "Canvas.Freeze", &10_000_u32);
    client.call("gray/film", "Layer.Present", &());
    drop(client);
    eventually_eq(|| rig.objects(), ["gray", "gray/film"]);
    // The freeze of a client that had not drawn would still hold.
    assert_eq!(rig.picture("gray").at(0, 0), BLACK);
}

#[test]
fn a_client_that_dies_leaves_no_owned_layer_freeze_or_descriptor() {
    let rig = Rig::start(&[SMALL]);
    let (descriptors, client) = (rig.descriptors(), rig.connect());
    add(&client, "small", "owned", options!(owned = true));
    add(&client, "small", "kept", options!(y = 1));
    for layer in ["small/owned", "small/kept"] {
        client.print(layer, "layer");
        open_buffer(&client, layer);
    }
    client.call("small", "Canvas.Freeze", &10_000_u32);
    client.print("small", "base");
    drop(client);
    eventually_eq(|| rig.objects(), ["small", "small/kept"]);
    assert_eq!(rig.text("small"), ["base", "layer"]);
    eventually_eq(|| rig.descriptors(), descriptors);
}
