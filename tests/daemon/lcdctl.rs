//! The command-line client.

mod options;
mod pipes;
mod watch;

use std::io::Write;
use std::process::Stdio;

use lcdd_rig::*;

#[test]
fn list_status_get_and_set() {
    let rig = Rig::start(&[FRONT, GRAY]);
    let run = |line: &str| rig.lcdctl(&line.split(' ').collect::<Vec<_>>(), b"").ok();
    assert_eq!(run("list"), "front  WH2004A     20x4     running\ngray   WO24064B    240x64   running\n");
    rig.call("gray", "Display.AddLayer", &("top", lcdd_rig::options!()));
    ["-d gray set refresh-rate 12", "-d front set backlight 0%", "-d gray/top set x -3", "-d front print x"]
        .into_iter()
        .for_each(|line| drop(run(line)));
    assert_eq!((run("-d gray get RefreshRate").as_str(), rig.get::<u32>("front", "Light")), ("12\n", 0));
    let status: serde_json::Value = serde_json::from_str(&run("status --json")).unwrap();
    assert_eq!([&status["gray"]["Layers"]["top"]["X"], &status["front"]["Statistics"]["frames"]], [-3, 1]);
    assert!(run("-d front status").contains("1 sent"));
}

#[test]
fn text_bars_messages_and_the_test_card_need_no_name_with_one_display() {
    let rig = Rig::start(&[SMALL]);
    for (line, expected) in [
        ("print -5 °C", ["-5 °C", ""]),
        ("line 1 two", ["-5 °C", "two"]),
        ("bar 50% --row 1", ["-5 °C", "████"]),
        ("test-card", ["1ABCDEF▒", "2GHIJKL▒"]),
        ("clear", ["", ""]),
        ("notify Ding --ms 600000", ["  Ding", ""]),
    ] {
        rig.lcdctl(&line.split(' ').collect::<Vec<_>>(), b"").ok();
        assert_eq!(rig.text("small"), expected);
    }
    assert_eq!(rig.lcdctl(&["snapshot", "--text"], b"").ok(), "  Ding  \n        \n");
}

#[test]
fn piped_text_may_come_in_any_encoding() {
    let rig = Rig::start(&[SMALL]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let inputs = [
        b"Gr\xF6\xDFe\r\n".to_vec(),
        "\u{feff}Größe".into(),
        "\x1b[1;31mGröße\x1b[0m\n".into(),
        utf16("\u{feff}Größe\r\n"),
        utf16("Größe"),
    ];
    for input in inputs {
        for arguments in [&["print"][..], &["print", "--follow"], &["line", "0"], &["line", "0", "--follow"]]
        {
            rig.call("small", "Canvas.Clear", &());
            rig.lcdctl(arguments, &input).ok();
            assert_eq!(rig.text("small"), ["Größe", ""], "{arguments:?} {input:?}");
        }
    }
}

#[test]
fn follow_shows_the_last_lines_as_they_come() {
    let rig = Rig::start(&[SMALL]);
    let mut follower =
        Process::spawn(rig.command(lcdctl_path()).args(["print", "--follow"]).stdin(Stdio::piped()));
    let mut pipe = follower.0.stdin.take().unwrap();
    for (input, expected) in
        [("one\ntw", ["one", "tw"]), ("o\nthree\n", ["two", "three"]), ("0123456789\n", ["01234567", "89"])]
    {
        pipe.write_all(input.as_bytes()).unwrap();
        eventually_eq(|| rig.text("small"), expected);
    }
    drop(pipe);
    assert!(follower.wait().success());
}

#[test]
fn a_picture_from_a_pipe_comes_back_as_a_snapshot_and_a_gif_plays() {
    let (rig, picture) = (
        Rig::start(&[MONO, "rotation = 180"]),
        Picture::new(122, 32, |x, y| if x * y % 5 == 1 { BLACK } else { WHITE }),
    );
    rig.lcdctl(&["image"], &picture.png()).ok();
    assert_eq!(Picture::decode(&rig.lcdctl(&["snapshot"], b"").bytes), picture);
    rig.shell("convert -delay 30 -size 10x10 xc:black xc:white xc:black film.gif").ok();
    let _player = Process::spawn(rig.command(lcdctl_path()).args(["image", "film.gif"]));
    [100, 0, 100, 0].into_iter().for_each(|black| eventually_eq(|| rig.picture("mono").count(BLACK), black));
}

#[test]
fn watch_shows_the_panels_and_passes_no_control_to_the_terminal() {
    let rig = Rig::start(&[SMALL, MONO]);
    rig.call("small", "Display.DefineGlyph", &("\x1b", &[21_u8; 8][..]));
    rig.print("small", "\x1b[2Jab");
    rig.fill("mono", (0, 0, 2, 4), "ink");
    let shown = rig.lcdctl(&["watch", "--once"], b"").ok();
    assert!(shown.contains("│▒[2Jab  │") && shown.contains("│⣿⠀") && !shown.contains('\x1b'), "{shown}");
    let in_terminal =
        |setting: &str| rig.shell(&format!("{setting} script -qec 'lcdctl watch --once' /dev/null")).ok();
    assert!(in_terminal("").contains("\x1b[30;107m") && !in_terminal("NO_COLOR=1").contains('\x1b'));
}

#[test]
fn failures_have_their_own_exit_codes_and_a_hint() {
    let (rig, empty) = (Rig::start(&[SMALL, FRONT]), Rig::prepare(&[]));
    for (rig, line, code, hint) in [
        (&rig, "-d small line 9 x", 1, "the rows are 0 to 1"),
        (&rig, "-d small image missing.png", 1, "missing.png"),
        (&rig, "print x", 2, "[front, small]"),
        (&rig, "-d rear clear", 2, "no display \"rear\""),
        (&rig, "-d small set power maybe", 2, "on or off"),
        (&empty, "list", 3, "systemctl start lcdd"),
    ] {
        let ran = rig.lcdctl(&line.split(' ').collect::<Vec<_>>(), b"");
        assert!(ran.code == code && ran.error.contains(hint), "{line}: {ran:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_completions_load() {
    let rig = Rig::start(&[SMALL]);
    for command in ["status", "watch", "manual"] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = rig.command(lcdctl_path()).arg(command).stdout(closed).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
    assert!(rig.shell("source <(lcdctl completions bash); complete -p lcdctl").ok().contains("_lcdctl"));
}
