//! What once needed `busctl`.

use lcdd_rig::*;

#[test]
fn text_takes_a_font_a_size_a_colour_a_place_and_an_alignment() {
    let rig = Rig::start(&[FRONT, TFT]);
    rig.shell("lcdctl -d tft print -x 9 -y 30 --width 200 --font Terminus --size 32 --color red --background navy --align right Hi").ok();
    let by_lcdctl = rig.picture("tft");
    rig.call("tft", "Canvas.Clear", &());
    let style = options!(
        width = 200,
        font = "Terminus",
        size = 32,
        color = "red",
        background = "navy",
        align = "right"
    );
    rig.call("tft", "Canvas.DrawText", &(9, 30, "Hi", style));
    assert_eq!((&by_lcdctl, by_lcdctl.bounds(BLACK)), (&rig.picture("tft"), (9, 30, 200, 32)));
    assert_eq!(rig.lcdctl(&["-d", "tft", "print", "--font", "Nope", "x"], b"").code, 1);
    assert_eq!(rig.picture("tft"), by_lcdctl);
    for (line, shown) in [
        ("print --no-wrap $'a line that is far too long\\nnext'", ["a line that is far t", "next", "", ""]),
        ("print -x 8 -y 1 here", ["a line that is far t", "next    here", "", ""]),
        ("line 1 --align right end", ["a line that is far t", "                 end", "", ""]),
        ("print --align center mid", ["        mid", "", "", ""]),
    ] {
        rig.shell(&format!("lcdctl -d front {line}")).ok();
        assert_eq!(rig.text("front"), shown);
    }
    rig.shell("seq -s ' ' 30 | lcdctl -d front print --follow --no-wrap").ok();
    assert_eq!(rig.text("front"), ["1 2 3 4 5 6 7 8 9 10", "", "", ""]);
}

#[test]
fn layers_come_and_go_and_the_environment_names_the_display_and_the_bus() {
    let rig = Rig::start(&[FRONT, SMALL]);
    let run = |line: &str| {
        rig.shell(&format!("export LCDD_BUS=$DBUS_SYSTEM_BUS_ADDRESS LCDD_DISPLAY=front DBUS_SYSTEM_BUS_ADDRESS=unix:path=none; {line}"))
    };
    run("lcdctl print Ready; lcdctl layer add corner -x 15 --height 1; lcdctl -d front/corner print 12:30")
        .ok();
    assert_eq!(rig.text("front")[0], "Ready          12:30");
    assert!(
        run("lcdctl -d front/clock clear").error.contains("front has no layer \"clock\"; it has [corner]")
    );
    run("lcdctl layer remove corner; lcdctl layer add top -z 3 --hidden; lcdctl -d front/top layer remove")
        .ok();
    assert_eq!((rig.text("front")[0].as_str(), rig.objects().len()), ("Ready", 2));
    assert_eq!(
        run("for light in off on; do lcdctl set backlight $light; lcdctl get backlight; done").ok(),
        "0\n100\n"
    );
    let ran = run("lcdctl bar --row 9 50%");
    assert!(ran.code == 1 && ran.error.contains("the rows are 0 to 3"), "{ran:?}");
}

#[test]
fn fonts_are_listed_by_names_that_work() {
    let rig = Rig::start(&[MONO]);
    let listed = rig.lcdctl(&["fonts"], b"").ok();
    let line = |name: &str| {
        listed.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix("  ")).map(str::trim)
    };
    assert_eq!(
        [line("6x8"), line("big"), line("Inter Bold")],
        [Some("8"), Some("any size"), Some("any size")]
    );
    assert!(line("Terminus Bold").unwrap().starts_with("12 14 16"));
    for name in
        rig.lcdctl(&["fonts", "dejavu"], b"").ok().lines().map(|line| line.split("  ").next().unwrap())
    {
        assert!(name.starts_with("DejaVu"));
        rig.call("mono", "Canvas.DrawText", &(0, 0, "x", options!(font = name.to_owned())));
    }
}

#[test]
fn a_snapshot_is_in_the_format_of_its_name() {
    let rig = Rig::start(&[MONO]);
    let formats = rig.shell("for each in jpg PNG gif bmp webp ppm pgm shot; do lcdctl snapshot s.$each; identify -format '%m ' - < s.$each; done");
    assert_eq!(formats.ok().replace("BMP3", "BMP"), "JPEG PNG GIF BMP WEBP PPM PGM PNG ");
    assert_eq!((rig.lcdctl(&["snapshot", "s.avif"], b"").code, rig.path("s.avif").exists()), (2, false));
}

#[test]
fn a_followed_pipe_takes_a_font_and_shows_the_last_lines_that_fit() {
    let rig = Rig::start(&[FRONT, TFT]);
    let style = "--font 10x20 --size 80 --color red";
    rig.shell(&format!("printf '8\\n9\\n10\\n' | lcdctl -d tft print {style}")).ok();
    let expected = rig.picture("tft");
    rig.shell(&format!("seq -5000 10 | lcdctl -d tft print --follow {style}")).ok();
    assert!(rig.picture("tft") == expected && expected.bounds(BLACK).3 > 200);
    assert_eq!(rig.lcdctl(&["-d", "tft", "print", "--follow", "--font", "Nope"], b"x").code, 1);
    assert!(rig.picture("tft") == expected);
    let lines = b"one\ntwo\n\na line that is far too long\nprompt";
    rig.lcdctl(&["-d", "front", "print", "--follow", "--align", "right"], lines).ok();
    assert_eq!(
        rig.text("front"),
        ["", "  a line that is far", "            too long", "              prompt"]
    );
}

#[test]
fn a_scrolling_line_takes_a_font() {
    let rig = Rig::start(&[TFT]);
    let line = |more: &str| rig.shell(&format!("lcdctl line 1 --font 10x20 --size 60 --color red {more}"));
    line("--align right Short").ok();
    let still = rig.picture("tft");
    rig.ctl(&["clear"]);
    line("--scroll --align right Short").ok();
    assert!(rig.picture("tft") == still);

    line("--scroll 'A title that is too long for the panel'").ok();
    let start = rig.picture("tft");
    assert!(start.bounds(BLACK).3 > 35 && start.count(0xff_0000) > 1000);
    eventually(|| rig.picture("tft") != start);

    let scroll = |y: u32, size: u32| {
        rig.refusal("tft", "Canvas.ScrollText", &(y, "x".repeat(2000), options!(size = size)))
    };
    scroll(0, 500).is("LimitExceeded", "pixels in a scrolling line");
    scroll(240, 20).is("InvalidArgument", "only 240 high");
}
