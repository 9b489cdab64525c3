//! Debian's own clients and the pylcddc library, unchanged, on a character and on a pixel display.

use super::*;

const PYLCDDC: &str = r#"
import sys, time
from pylcddc import client, screen, widgets
lcd = client.Client("127.0.0.1", int(sys.argv[1]), 60)
text = widgets.String("text", 1, 2, "first")
main = screen.Screen("main", [widgets.Title("title", "Python"), text, widgets.HorizontalBar("bar", 1, 3, 30)])
lcd.add_screen(main)
text.text = "second"
lcd.update_screens([main])
time.sleep(600)
"#;

/// Runs `check` for each display. It gets a way to wait until a text row starts with some text.
fn on_both(check: impl Fn(&Rig, &str, u16, &dyn Fn(usize, &str))) {
    let (rig, port) = serving(FRONT);
    check(&rig, "front", port, &|row, text| eventually(|| rig.text("front")[row].starts_with(text)));
    let ((rig, port), reference) = (serving(GRAY), Rig::start(&[GRAY]));
    check(&rig, "gray", port, &|row, text| {
        reference.call("gray", "Canvas.SetLine", &(row as u32, text));
        // A block fills its whole cell, which the font's does not.
        for (column, _) in text.chars().enumerate().filter(|&(_, character)| character == '█') {
            reference.fill("gray", (6 * column as i32, 8 * row as i32, 6, 8), "ink");
        }
        let part = |rig: &Rig| rig.picture("gray").crop(0, 8 * row, 6 * text.chars().count(), 8);
        eventually_eq(|| part(&rig), part(&reference));
    });
}

fn debian_client(rig: &Rig, name: &str, port: u16, config: &str, arguments: &[&str]) -> Process {
    std::fs::write(rig.path("client.conf"), format!("[{name}]\nReportToSyslog=false\n{config}")).unwrap();
    let mut command = rig.command(unpacked(&format!("usr/bin/{name}")));
    Process::spawn(command.args(["-f", "-c", "client.conf", "-p", &port.to_string()]).args(arguments))
}

#[test]
fn lcdproc() {
    on_both(|rig, _, port, shows| {
        for (mode, row, text) in [("C", 0, "██ CPU"), ("C", 1, "Usr"), ("U", 0, "██ SYSTEM UPTIME")] {
            let _client = debian_client(rig, "lcdproc", port, "", &["-s", "127.0.0.1", mode]);
            shows(row, text);
        }
    });
}

#[test]
fn lcdexec() {
    let menu =
        "[MainMenu]\nEntry=Mark\n[Mark]\nDisplayName=\"Leave a mark\"\nExec=\"touch mark\"\nFeedback=yes\n";
    on_both(|rig, display, port, shows| {
        let blank = rig.picture(display);
        let _client = debian_client(rig, "lcdexec", port, menu, &["-a", "127.0.0.1"]);
        // The key does nothing until the client has made its menu.
        eventually(|| {
            rig.press(display, "Escape");
            std::thread::sleep(std::time::Duration::from_secs(1));
            rig.picture(display) != blank
        });
        shows(0, "██ Menu");
        rig.press(display, "Enter");
        shows(1, ">Leave a mark");
        rig.press(display, "Enter");
        eventually(|| rig.path("mark").exists());
        shows(0, "██ Leave a mark");
    });
}

#[test]
fn pylcddc() {
    on_both(|rig, _, port, shows| {
        let mut python = rig.command("python3");
        let _client = Process::spawn(
            python.args(["-c", PYLCDDC, &port.to_string()]).env("PYTHONPATH", unpacked("python")),
        );
        ["██ Python ███", "second", "█████"].iter().enumerate().for_each(|(row, text)| shows(row, text));
    });
}
