//! Drawing and setting.

use lcdd_rig::{BLACK, Picture, Rig, WHITE, eventually_eq};
use serde_json::json;

use crate::http::Server;
use crate::{LCD, OLED};

#[test]
fn a_bad_action_is_explained_and_changes_nothing() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let act = |action: serde_json::Value| server.post("displays/lcd", action.to_string());
    act(json!({ "print": "kept" })).is(204, "");
    act(json!({ "backlight": 101 })).is(422, "from 0 to 100");
    act(json!({ "contrast": 1 })).is(422, "has no contrast");
    act(json!({ "print": "x".repeat(17_000) })).is(422, "limit");
    act(json!({ "print": "a\0b" })).is(422, "NUL");
    act(json!({ "touch": { "phase": "down", "x": 2, "y": 0 } })).is(422, "from 0 to 1");
    act(json!({ "reload": {} })).is(400, "unknown variant");
    act(json!({ "power": "on" })).is(400, "boolean");
    server.post("displays/lcd", b"\xff{").is(400, "cannot read");
    server.post("displays/other", r#"{"clear": {}}"#).is(422, "other");
    server.post("displays/lcd%2Flayer", r#"{"clear": {}}"#).is(404, "no display");
    server.get("/TOKEN/displays/lcd").is(405, "");
    rig.flush("lcd");
    assert_eq!(rig.text("lcd"), ["kept", ""]);
    assert_eq!(rig.get::<u32>("lcd", "Backlight"), 100);
}

#[test]
fn a_picture_replaces_everything_and_a_bad_one_nothing() {
    let rig = Rig::start(&[OLED]);
    let server = Server::start(&rig);
    let checks =
        |side: usize| Picture::new(16 * side, 8 * side, |x, y| [BLACK, WHITE][(x / side + y / side) % 2]);
    rig.print("oled", "before");
    server.post("displays/oled/picture", checks(8).png()).is(204, "");
    eventually_eq(|| rig.picture("oled"), checks(8));
    server.post("displays/oled/picture", "words").is(422, "must be PNG");
    server.post("displays/oled/picture", &checks(8).png()[..60]).is(422, "picture");
    server.post("displays/other/picture", checks(8).png()).is(422, "there is no display \"other\"");
    rig.flush("oled");
    assert_eq!(rig.picture("oled"), checks(8));
}

#[test]
fn an_endless_animation_gives_its_first_frame() {
    use image::codecs::gif::{GifEncoder, Repeat};
    let rig = Rig::start(&[OLED]);
    let mut file = Vec::new();
    let mut encoder = GifEncoder::new(&mut file);
    encoder.set_repeat(Repeat::Infinite).unwrap();
    let frame =
        |shade| image::Frame::new(image::RgbaImage::from_pixel(128, 64, [shade, shade, shade, 255].into()));
    encoder.encode_frames([frame(255), frame(0)]).unwrap();
    drop(encoder);
    Server::start(&rig).post("displays/oled/picture", file).is(204, "");
    eventually_eq(|| rig.picture("oled").count(WHITE), 128 * 64);
}
