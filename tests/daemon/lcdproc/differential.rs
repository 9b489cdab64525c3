//! The same scripts to Debian's LCDd and to lcdd. docs/lcdproc.md lists what differs on purpose.

use std::collections::BTreeSet;
use std::process::Stdio;
use std::sync::mpsc;

use super::*;

/// LCDd with its text driver, which prints a 20x4 eight times a second.
struct Reference {
    _process: Process,
    port: u16,
    frames: mpsc::Receiver<Vec<String>>,
}

impl Reference {
    fn start(rig: &Rig) -> Self {
        let (port, user) = (free_port(), rig.shell("id -un").ok());
        let drivers = std::fs::read_dir(unpacked("usr/lib"))
            .unwrap()
            .map(|entry| entry.unwrap().path().join("lcdproc"));
        let drivers = drivers.into_iter().find(|folder| folder.exists()).unwrap();
        let config = format!(
            "[server]\nDriverPath={}/\nDriver=text\nBind=127.0.0.1\nPort={port}\nUser={user}ReportToSyslog=no\n\
             ServerScreen=no\nHeartbeat=off\nHello=\"\"\n[text]\nSize=20x4\n\
             [menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n",
            drivers.display()
        );
        std::fs::write(rig.path("LCDd.conf"), config).unwrap();
        let mut command = rig.command("stdbuf");
        command.arg("-oL").arg(unpacked("usr/sbin/LCDd"));
        let mut process = Process::spawn(
            command.args(["-f", "-c", "LCDd.conf"]).stdout(Stdio::piped()).stderr(Stdio::null()),
        );
        let (lines, (sender, frames)) =
            (BufReader::new(process.0.stdout.take().unwrap()).split(b'\n'), mpsc::channel());
        std::thread::spawn(move || {
            let mut rows = Vec::new();
            for line in lines.map_while(Result::ok) {
                match line.as_slice() {
                    [b'|', row @ .., b'|'] => {
                        rows.push(String::from_utf8_lossy(row).trim_end().replace(['#', '-', '|'], "█"))
                    }
                    _ if rows.is_empty() => {}
                    _ => drop(sender.send(std::mem::take(&mut rows))),
                }
            }
        });
        frames.recv_timeout(PATIENCE).unwrap();
        Self { _process: process, port, frames }
    }

    /// The different frames among the first `count` of a script.
    fn frames(&self, session: &mut Session, script: &str, count: usize) -> BTreeSet<Vec<String>> {
        let mut frames = std::iter::repeat_with(|| self.frames.recv_timeout(PATIENCE).unwrap());
        let is_idle = |rows: &Vec<String>| rows[0].contains("LCDproc Server");
        frames.find(is_idle);
        session.run(script);
        let shown = frames.by_ref().skip_while(is_idle).skip(2).take(count).collect();
        session.run("screen_del s");
        shown
    }
}

#[test]
fn the_replies_are_the_same() {
    let (rig, port) = serving(FRONT);
    let reference = Reference::start(&rig);
    let (mut theirs, mut ours) = (Session::connect(reference.port), Session::connect(port));
    let menu_events = |session: &mut Session| {
        session.events.drain(..).filter(|event| event.starts_with("menuevent")).collect::<Vec<_>>()
    };
    for command in include_str!("commands.txt").lines() {
        assert_eq!(ours.ask(command), theirs.ask(command), "{command}");
        assert_eq!(menu_events(&mut ours), menu_events(&mut theirs), "{command}");
    }
}

#[test]
fn the_cells_are_the_same() {
    let (rig, port) = serving(FRONT);
    let reference = Reference::start(&rig);
    let rows = ["string 1 1 one", "string 1 2 two", "string 1 3 three", "string 1 4 four", "string 1 5 five"];
    let in_frame = rows.map(|row| row.replace("string", "string@w0"));
    let framed = |frame: &str| {
        screen(&[frame].into_iter().chain(in_frame.iter().map(String::as_str)).collect::<Vec<_>>())
    };
    // Each with the number of ticks in which it repeats.
    let scripts = [
        (
            screen(&[
                "title Hi",
                "string 19 2 clipped",
                "string 0 3 hidden",
                "string 2 5 below",
                "string 1.5 4 a\\ \\\"b",
            ]),
            1,
        ),
        (
            screen(&[
                "title 12345678901234",
                "string 1 2 {a \"b\"}",
                "string 3 2 over",
                "icon 9 3 BLOCK_FILLED",
            ]),
            1,
        ),
        (
            screen(&[
                "string 1 1 abcdefgh",
                "hbar 2 1 10",
                "hbar 3 2 500",
                "hbar 1 3 -5",
                "vbar 20 4 16",
                "vbar 1 3 800",
            ]),
            1,
        ),
        (
            screen(&[
                "scroller 1 1 5 1 h 0 abcdefgh",
                "scroller 8 1 11 2 v 1 abcdef",
                "scroller 1 3 5 3 m 1 abcde",
            ]),
            1,
        ),
        (
            screen(&["string 1 1 first"])
                + "\nwidget_add s w0 string\nwidget_del s w0\nwidget_set s w0 1 2 second",
            1,
        ),
        (framed("frame 3 2 10 3 8 5 v 0"), 1),
        (framed("frame 3 2 10 3 8 5 v 2"), 8),
        (screen(&rows) + "\nscreen_set s -hgt 5 -duration 10", 4),
        (screen(&["scroller 1 1 6 1 m 1 abcdefgh"]), 11),
        (screen(&["scroller 1 1 6 1 h 2 abcdefgh"]), 12),
        (screen(&["scroller 1 1 4 2 v 2 abcdefghijklmn"]), 12),
        (screen(&["title abcdefghijklmnop"]), 34),
        (screen(&["string 1 1 abc"]) + "\nscreen_set s -cursor block -cursor_x 2 -cursor_y 1", 4),
    ];
    let (mut theirs, mut ours) = (Session::with(reference.port, ""), Session::with(port, ""));
    for (script, ticks) in scripts {
        // On a busy machine LCDd skips frames, so it gets three rounds.
        let (expected, mut seen) = (reference.frames(&mut theirs, &script, 3 * ticks), BTreeSet::new());
        eventually(|| rig.text("front").concat().is_empty());
        ours.run(&script);
        eventually_eq(
            || {
                seen.extend(Some(rig.text("front")).filter(|rows| !rows.concat().is_empty()));
                seen.clone()
            },
            expected,
        );
        ours.run("screen_del s");
    }
}
