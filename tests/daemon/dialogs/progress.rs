//! A bar that follows a program's output.

use super::*;

#[test]
fn it_follows_its_input_on_a_display_with_no_keys() {
    let rig = Rig::start(&[CELLS]);
    let mut script = Script::show(&rig, "lcdctl progress Backup");
    await_text(&rig, "Backup");
    for (output, figure) in [
        ("\r      2,097,152  52%    1.96MB/s    0:00:00  ", "52%"),
        ("\nsent 3 files\n67\n", "67%"),
        ("\r#########       81.2%", "81%"),
    ] {
        script.write(output);
        await_text(&rig, figure);
    }
    script.close_input();
    script.ends_with(0, "");
    assert_eq!(rig.words(), "");
}

#[test]
fn in_colour_it_grows_and_only_escape_ends_it() {
    let rig = Rig::start(&[COLOR, KEYS]);
    let blank = rig.picture("front");
    let mut script = Script::show(&rig, "lcdctl progress Backup");
    let empty = rig.picture("front");
    press_all(&rig, "Down Enter");
    assert_eq!(rig.picture("front"), empty);
    script.write("90\n");
    eventually(|| ![&empty, &blank].contains(&&rig.picture("front")));
    rig.press("front", "Escape");
    script.ends_with(6, "");
    assert_eq!(rig.picture("front"), blank);
}

#[test]
fn a_flood_of_input_becomes_a_few_frames() {
    let rig = Rig::start(&[CELLS]);
    let script =
        Script::show(&rig, "{ yes $'1\\n2' | head -c 20000000; echo 99; cat; } | lcdctl progress Flood");
    await_text(&rig, "99%");
    assert!(rig.statistic("front", "frames") < 1000);
    drop(script);
    rig.await_words("");
}

#[test]
fn one_that_is_not_owned_outlives_its_caller_but_not_its_time() {
    let rig = Rig::start(&[CELLS]);
    let show = |timeout_ms: u32, owned: bool| -> u32 {
        let reply = rig.call("front", "Display.ShowProgress", &("Copy", timeout_ms, owned));
        reply.body().deserialize().unwrap()
    };
    let owned = show(0, true);
    rig.connect()
        .refusal("front", "Display.UpdateProgress", &(owned, 0.5))
        .is("Cancelled", "another client's");
    rig.refusal("front", "Display.UpdateProgress", &(owned, f64::NAN)).is("InvalidArgument", "from 0 to 1");
    rig.call("front", "Display.EndProgress", &owned);

    let id = rig.busctl("front", "Display.ShowProgress", &["sub", "Copy", "600000", "false"]).ok();
    let id = id.trim().strip_prefix("u ").unwrap();
    rig.busctl("front", "Display.UpdateProgress", &["ud", id, "0.4"]).ok();
    assert!(rig.words().contains("40%"));
    rig.busctl("front", "Display.EndProgress", &["u", id]).ok();
    assert_eq!(rig.words(), "");

    let brief = show(50, false);
    rig.await_words("");
    rig.refusal("front", "Display.UpdateProgress", &(brief, 0.5)).is("Cancelled", "has ended");
    rig.refusal("front", "Display.ShowProgress", &("Copy", 0_u32, false)).is("InvalidArgument", "time-out");
}
