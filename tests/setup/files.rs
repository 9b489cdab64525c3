//! Nothing is sent before the person agrees, and no file changes before the end.

use std::os::unix::fs::PermissionsExt;

use lcdd_rig::*;

use crate::terminal::*;

const OLED: &str = "module = 'SSD1306'";
const OLD: &str = "# mine\n[display.front]\nmodule = 'SH1106'\n";

fn with_old_file() -> Rig {
    let rig = Rig::start(&[]);
    std::fs::create_dir(rig.path("conf.d")).unwrap();
    std::fs::write(rig.path("conf.d/front.toml"), OLD).unwrap();
    rig.call("", "Manager.Reload", &());
    rig
}

#[test]
fn nothing_is_sent_without_a_yes() {
    let rig = Rig::prepare(&[]);
    let mut terminal = Terminal::open(&rig, OLED, &[]);
    terminal.answer("Which module", "");
    terminal.answer("Drive it", "");
    terminal.answer("Drive it", "perhaps");
    terminal.answer("Drive it", "no");
    assert_eq!(terminal.end(), 1);
    assert_mentions(&terminal.screen, &[UNTOUCHED, "no file was changed"]);
}

#[test]
fn another_chips_sequence_needs_another_yes() {
    let rig = Rig::prepare(&[]);
    let mut terminal = Terminal::open(&rig, "module = 'SH1106'", &["--module", "SSD1306"]);
    terminal.answer("Drive it", "yes");
    terminal.answer("What do you see", "edge");
    let before = std::fs::read(rig.path("glass")).unwrap();
    terminal.answer("start sequence of the SH1106", "");
    terminal.answer("start sequence of the SH1106", "no");
    terminal.answer("column and row", "2, 0");
    assert_mentions(&terminal.answer("column and row", ""), &["does not fit"]);
    assert_mentions(&terminal.answer("What do you see", "quit"), &["128x64 SSD1306"]);
    assert_eq!(terminal.end(), 1);
    assert!(std::fs::read(rig.path("glass")).unwrap() == before);
}

#[test]
fn leaving_at_any_question_changes_nothing() {
    let rig = with_old_file();
    let before = files(&rig);
    let answers = ["", "yes", "yes", "upside-down"];
    for answered in 0..=answers.len() {
        for way in ["\x03", "\x04", "quit\n", "kill"] {
            let mut terminal = Terminal::open(&rig, OLED, &[]);
            answers[..answered].iter().for_each(|answer| drop(terminal.answer("?", answer)));
            terminal.expect("?");
            if way == "kill" {
                terminal.process.signal(Signal::TERM)
            } else {
                terminal.press(way)
            }
            assert_eq!(terminal.end(), 1);
            assert_eq!(terminal.screen.contains(UNTOUCHED), answered < 3);
            assert_eq!(files(&rig), before);
        }
    }
    assert_eq!(rig.get::<String>("front", "Module"), "SH1106");
}

#[test]
fn a_file_is_replaced_only_on_request() {
    let rig = with_old_file();
    let before = files(&rig);
    for arguments in [&["--yes"][..], &["--yes", "-d", "front"]] {
        let refused = script(&rig, OLED, arguments);
        assert_eq!(refused.code, 1);
        assert_mentions(&refused.error, &["front.toml exists", "--replace", UNTOUCHED]);
    }
    let mut terminal = Terminal::open(&rig, OLED, &[]);
    terminal.answer("Which module", "");
    assert_mentions(&terminal.answer("Replace that file", "no"), &["# mine"]);
    assert_mentions(&terminal.answer("look again", "q"), &["0x3c", "used twice"]);
    assert_eq!((terminal.end(), files(&rig)), (1, before));

    rig.print("front", "left over");
    let mut terminal = Terminal::open(&rig, OLED, &[]);
    ["", "yes", "yes", "right"].iter().for_each(|answer| drop(terminal.answer("?", answer)));
    assert_eq!(terminal.end(), 0);
    assert_eq!(files(&rig).keys().collect::<Vec<_>>(), ["front.toml", "lcdd.toml"]);
    assert_eq!(rig.get::<String>("front", "Module"), "SSD1306");
    assert!(std::fs::read(rig.surface("front")).unwrap().iter().all(|&pixel| pixel == 0));

    script(&rig, "module = 'SSD1309'", &["--module", "SSD1309", "--replace", "--yes"]).ok();
    assert_eq!(rig.get::<String>("front", "Module"), "SSD1309");
}

#[test]
fn a_second_display_gets_a_file_of_its_own() {
    let rig = with_old_file();
    script(&rig, "module = 'LCD1602'", &["--yes"]).ok();
    assert_eq!(rig.objects(), ["front", "front2"]);
    assert_eq!(files(&rig)["front.toml"], OLD);
}

#[test]
fn a_display_in_the_main_file_is_not_mixed_with() {
    let rig = Rig::prepare(&[OLD]);
    let named = script(&rig, OLED, &["--yes", "--replace", "-d", "front"]);
    assert_mentions(&named.error, &["the display front is in lcdd.toml", UNTOUCHED]);
    let unnamed = script(&rig, OLED, &["--yes", "--replace"]);
    assert_mentions(&unnamed.error, &["used twice", "lcdd.toml", UNTOUCHED]);
    assert_eq!((named.code, unnamed.code, files(&rig).len()), (1, 1, 1));
}

#[test]
fn a_file_that_appears_meanwhile_is_kept() {
    let rig = Rig::prepare(&[]);
    let mut terminal = Terminal::open(&rig, OLED, &["--module", "SSD1306"]);
    terminal.answer("Drive it", "yes");
    terminal.expect("What do you see");
    rig.shell("mkdir conf.d; echo '# mine' >conf.d/front.toml").ok();
    terminal.press("right\n");
    assert_eq!(terminal.end(), 1);
    assert_eq!(files(&rig).into_values().collect::<Vec<_>>(), ["# mine\n", ""]);
}

#[test]
fn a_broken_configuration_is_named_first() {
    let ran = script(&Rig::prepare(&["[display.old]\nmodule = 'SSD1360'"]), OLED, &["--yes"]);
    assert_eq!(ran.code, 1);
    assert_mentions(&ran.error, &["display.old.module", "mend that first"]);
}

#[test]
fn without_a_daemon_the_file_is_written_for_it_to_read() {
    let rig = Rig::prepare(&[]);
    let mut command = rig.command("sh");
    let ran = Ran::of(
        simulating(command.args(["-c", "umask 077; exec \"$@\"", "-", lcdctl_path()]), OLED).arg("--yes"),
        b"",
    );
    assert_eq!(ran.code, 3);
    assert_mentions(&ran.error, &["front.toml is written", "systemctl start lcdd"]);
    let mode = |name| rig.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("conf.d"), mode("conf.d/front.toml")], [0o755, 0o644]);
}
