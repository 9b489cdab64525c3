//! A message has the look of a dialog, and is none.

use super::*;

#[test]
fn it_is_a_card_on_the_picture_and_takes_no_key() {
    let rig = Rig::start(&[COLOR, KEYS]);
    let mut keys = rig.listen("Key");
    rig.fill("front", (0, 0, 240, 240), "red");
    let red = rig.picture("front").at(0, 0);
    rig.ctl(&["notify", "Doorbell", "--ms", "600000"]);
    rig.press("front", "Enter");
    assert_eq!(keys.next().body().deserialize::<(&str, bool)>().unwrap(), ("Enter", true));
    let picture = rig.picture("front");
    let (x, y, width, height) = picture.bounds(red);
    assert!(x > 0 && (40..120).contains(&height), "{picture:?}");
    assert_eq!(picture.at(x, y), red, "its corners are round");
    assert!((2 * x + width).abs_diff(240) <= 2 && (2 * y + height).abs_diff(240) <= 2);
}

#[test]
fn it_shows_a_defined_glyph_and_the_end_of_a_long_text() {
    let rig = Rig::start(&[COLOR]);
    let shown = |text: &str| {
        rig.call("front", "Display.Notify", &(text, 600_000_u32));
        rig.picture("front")
    };
    let plain = shown("A");
    rig.call("front", "Display.DefineGlyph", &("A", &[31_u8; 8][..]));
    assert!(shown("A") != plain);
    let long = "word ".repeat(90);
    assert!(shown(&format!("{long}x")) != shown(&format!("{long}y")));
}
