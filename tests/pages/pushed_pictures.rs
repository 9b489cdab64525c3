//! Pictures that clients push as values.

use std::fs;

use crate::*;

fn set_picture(name: &str, width: u32, height: u32, bytes: usize) -> (&str, u32, u32, Vec<u8>, u32) {
    (name, width, height, vec![200; bytes], 0)
}

fn showing_its_size() -> Rig {
    let cover = page("cover", "{{ cover.width }}x{{ cover.height }}", "when = 'cover'");
    Rig::start(&[FRONT, "pages = ['cover', 'none']", &cover, &page("none", "None", "when = 'not cover'")])
}

#[test]
fn lcdctl_decodes_and_shrinks_a_picture_and_empty_input_removes_it() {
    let rig = showing_its_size();
    let photo = image::RgbImage::from_fn(1500, 1000, |x, _| [if x < 750 { 250 } else { 0 }, 0, 90].into());
    photo.save(rig.path("photo.jpg")).unwrap();
    rig.ctl(&["value", "cover", "--picture", "photo.jpg"]);
    assert_eq!(rig.words(), "480x320");
    assert_eq!(rig.ctl(&["value", "cover"]), "{\"height\":320,\"picture\":\"cover\",\"width\":480}\n");
    assert!(rig.ctl(&["value"]).contains("\"picture\":\"cover\""));
    let stored = fs::read(rig.path("run/cover.picture")).unwrap();
    let pixels = &stored[stored.len() - 3 * 480 * 320..];
    assert!(pixels[0] > 240 && pixels[3 * 479] < 10 && pixels[2].abs_diff(90) < 10);

    for damaged in [&b"no picture"[..], b"\x89PNG\r\n\x1a\n\0\0", b"P6 60000 60000 255 "] {
        let ran = rig.lcdctl(&["value", "cover", "--picture"], damaged);
        assert!(ran.code == 1 && ran.error.contains("picture"), "{ran:?}");
    }
    assert_eq!(rig.words(), "480x320");
    let svg =
        b"<svg xmlns='http://www.w3.org/2000/svg' width='12' height='24'><rect width='9' height='9'/></svg>";
    rig.lcdctl(&["value", "cover", "--picture"], svg).ok();
    assert_eq!(rig.words(), "240x480");
    rig.lcdctl(&["value", "cover", "--picture"], b"").ok();
    assert_eq!(rig.words(), "None");
    assert_eq!(rig.lcdctl(&["value", "cover", "text", "--picture", "photo.jpg"], b"").code, 2);
}

#[test]
fn a_picture_outlives_a_crash_expires_and_gives_way_to_text() {
    let mut rig = showing_its_size();
    rig.push("cover", "text");
    rig.call("", "Manager.SetPicture", &set_picture("cover", 3, 2, 24));
    rig.restart(Signal::KILL);
    assert_eq!(rig.words(), "3x2");
    rig.push("cover", "text");
    rig.restart(Signal::KILL);
    assert_eq!(rig.value("cover"), "\"text\"");
    rig.lcdctl(&["value", "cover", "--picture", "--ttl", "2"], b"P6 1 1 255 abc").ok();
    // Waiting for a change, unlike a look at the glass, does not wake the pages.
    let mut seen = 0_u64;
    while rig.words() != "None" {
        seen = rig.call("front", "Display.WaitForChange", &seen).body().deserialize().unwrap();
    }
}

#[test]
fn a_file_of_the_first_format_opens_and_a_damaged_one_is_dropped() {
    let mut rig = showing_its_size();
    rig.stop(Signal::KILL);
    fs::write(rig.path("run/cover.picture"), b"lcdd-picture 1 81250 0\n2 1\n\xff\0\0\n\xff\0").unwrap();
    fs::write(rig.path("run/cut.picture"), b"lcdd-picture 1 81250 0\n2 1\n\xff").unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!((rig.words().as_str(), rig.value("cut").as_str()), ("2x1", ""));
    assert!(rig.log().contains("cut.picture is damaged, and is dropped"), "{}", rig.log());
    eventually(|| !rig.path("run/cut.picture").exists());
}

#[test]
fn limits_are_refused_and_lose_nothing() {
    let rig = showing_its_size();
    let set = |name: &str, side: u32| {
        rig.call("", "Manager.SetPicture", &set_picture(name, side, side, 4 * (side * side) as usize))
    };
    let refusal = |name: &str, width: u32, height: u32, bytes: usize| {
        rig.refusal("", "Manager.SetPicture", &set_picture(name, width, height, bytes))
    };
    set("cover", 480);
    refusal("cover", 481, 1, 3 * 481).is("LimitExceeded", "limit of 480");
    refusal("cover", u32::MAX, u32::MAX, 4).is("LimitExceeded", "limit of 480");
    refusal("cover", 0, 5, 0).is("InvalidArgument", "no pixels");
    refusal("cover", 2, 2, 13).is("InvalidArgument", "12 bytes as RGB or 16 as RGBA, not 13");
    refusal("cover", 2, 2, 4 << 20).is("InvalidArgument", "not 4194304");
    refusal("cpu", 1, 1, 3).is("InvalidArgument", "built in");
    refusal("../up", 1, 1, 3).is("InvalidArgument", "cannot name a value");
    (1..9).for_each(|index| drop(set(&format!("large{index}"), 480)));
    refusal("more", 480, 480, 4 * 480 * 480).is("LimitExceeded", "bytes in all pushed pictures");
    (9..32).for_each(|index| drop(set(&format!("small{index}"), 1)));
    refusal("more", 1, 1, 3).is("LimitExceeded", "32 pushed pictures");
    assert_eq!(rig.words(), "480x480");
    set("cover", 7);
    assert_eq!(rig.words(), "7x7");
}
