//! The projects in examples/, run by the real daemon and worked as their owners would.
//!
//! If LCDD_DRIVE_DIR names a folder, a picture of each step of the thermostat is saved there.

use std::path::{Path, PathBuf};

use lcdd_config::Config;
use lcdd_pages::{Control, Facts, Layout, SheetTime, Zone};

use crate::actions::{Heard, press};
use crate::*;

const LCD_16X2: &str = "module = 'LCD1602'";
const OLED_128X64: &str = "module = 'SSD1306'";
const TFT_320X240: &str = "module = 'ILI9341'\nrotation = 90\npins = { dc = 25 }";

fn example(name: &str, file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name).join(file)
}

fn read(name: &str, file: &str) -> String {
    std::fs::read_to_string(example(name, file)).unwrap()
}

fn samples(name: &str) -> serde_json::Map<String, serde_json::Value> {
    serde_json::from_str(&read(name, "values.json")).unwrap()
}

fn push_samples(rig: &Rig, project: &str, names: &[&str]) {
    let samples = samples(project);
    for name in names {
        rig.push(name, &samples[*name].to_string());
    }
}

/// The controls of a page of `project`, where a layout of the test's own has them.
fn controls(rig: &Rig, project: &str, page: &str) -> Vec<Control> {
    let config = Config::load(&rig.path("lcdd.toml")).unwrap();
    let mut facts = Facts::new(jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::UTC));
    facts.values = samples(project).into_iter().map(|(name, value)| (name, value.into())).collect();
    let mut layout = Layout::new(config.pages.book.page(page).unwrap().clone(), config.displays[0].screen());
    layout.draw(&facts, SheetTime::default());
    layout.controls()
}

/// A finger lands on `control` or lifts from it.
fn touch(rig: &Rig, display: &str, phase: &str, control: &Control, zone: Zone) {
    let rect = control.areas.iter().find(|area| area.zone == zone).unwrap().rect;
    let side = |name| f64::from(rig.get::<u32>(display, name));
    let (x, y) = (
        (rect.x + rect.width / 2) as f64 / side("Width"),
        (rect.y + rect.height / 2) as f64 / side("Height"),
    );
    let (x, y) = match rig.get::<u32>(display, "Rotation") {
        0 => (x, y),
        90 => (1.0 - y, x),
        180 => (1.0 - x, 1.0 - y),
        _ => (y, 1.0 - x),
    };
    rig.call(display, "Simulator.InjectTouch", &(phase, x, y));
}

#[test]
fn the_player() {
    let rig = Rig::start(&[&read("player", "lcdd.toml")]);
    let mut heard = Heard::on(&rig);
    rig.ctl(&["value", "cover", "--picture", example("player", "cover.png").to_str().unwrap()]);
    push_samples(&rig, "player", &["song", "position"]);
    eventually_eq(|| rig.get::<String>("player", "Page"), "playing");
    press(&rig, "player", "Enter Escape Up");
    push_samples(&rig, "player", &["new_volume"]);
    eventually_eq(|| rig.get::<String>("player", "Page"), "volume");
    press(&rig, "player", "Down");
    assert_eq!(
        [heard.next(), heard.next(), heard.next(), heard.next()],
        ["toggle", "next", "louder", "quieter"]
    );
}

#[test]
fn the_players_script_passes_an_action_on() {
    use std::os::unix::fs::PermissionsExt;

    let rig = Rig::start(&[&read("player", "lcdd.toml")]);
    std::fs::write(rig.path("mpc"), "#!/bin/sh\necho volume: 55%\n").unwrap();
    std::fs::set_permissions(rig.path("mpc"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let script = format!("PATH=$PWD:$PATH exec '{}'", example("player", "actions.sh").display());
    let _script = Process::spawn(rig.command("sh").args(["-c", &script]));
    eventually(|| {
        rig.press("player", "Up");
        rig.get::<String>("player", "Page") == "volume"
    });
}

#[test]
fn the_nas() {
    let rig = Rig::start(&[&read("nas", "lcdd.toml")]);
    let mut heard = Heard::on(&rig);
    push_samples(&rig, "nas", &["containers"]);
    eventually_eq(|| rig.get::<String>("nas", "Page"), "containers");
    rig.key("nas", "Enter", true);
    std::thread::sleep(lcdd_pages::focus::LONG_PRESS);
    rig.key("nas", "Enter", false);
    rig.flush("nas");
    // The question starts on no.
    press(&rig, "nas", "Down Enter");
    assert_eq!(heard.next(), "off");
}

#[test]
fn the_dashboard() {
    let rig = Rig::start(&[&read("dashboard", "lcdd.toml")]);
    let mut heard = Heard::on(&rig);
    rig.ctl(&["page", "home"]);
    push_samples(&rig, "dashboard", &["inside", "outside", "watts", "lamp", "forecast"]);
    rig.flush("hall");
    let lamp = &controls(&rig, "dashboard", "home")[0];
    for expected in ["lamp off", "lamp on"] {
        touch(&rig, "hall", "down", lamp, Zone::Whole);
        touch(&rig, "hall", "up", lamp, Zone::Whole);
        assert_eq!(heard.next(), expected);
    }
}

/// The thermostat on another panel.
struct Thermostat {
    rig: Rig,
    name: String,
    steps: std::cell::Cell<usize>,
}

impl Thermostat {
    fn start(name: &str, panel: &str, input: &str) -> Self {
        let text = read("thermostat", "lcdd.toml");
        let pages = &text[text.find("[page.").unwrap()..];
        let rig = Rig::start(&["[display.it]\npages = ['heating']", panel, input, pages]);
        push_samples(&rig, "thermostat", &["room", "burner"]);
        let thermostat = Self { rig, name: name.to_owned(), steps: 0.into() };
        thermostat.look();
        thermostat
    }

    fn look(&self) -> Picture {
        let picture = self.rig.picture("it");
        if let Some(folder) = std::env::var_os("LCDD_DRIVE_DIR") {
            let step = self.steps.replace(self.steps.get() + 1);
            std::fs::write(Path::new(&folder).join(format!("{}-{step:02}.png", self.name)), picture.png())
                .unwrap();
        }
        picture
    }

    /// Does each of `steps`, and sees that each changes the glass. `+` and `-` are clicks of the knob.
    fn drive(&self, steps: &str) {
        let mut before = self.rig.picture("it");
        for step in steps.split_whitespace() {
            match step {
                "+" => drop(self.rig.call("it", "Simulator.InjectKnob", &1)),
                "-" => drop(self.rig.call("it", "Simulator.InjectKnob", &-1)),
                key => self.rig.press("it", key),
            }
            let after = self.look();
            assert!(after != before, "{step} of {steps} on {}", self.name);
            before = after;
        }
    }

    fn page(&self) -> String {
        self.rig.flush("it");
        self.rig.get("it", "Page")
    }

    fn has_reached_its_end(&self, heard: &mut Heard<'_>) {
        assert_eq!([heard.next(), heard.next(), heard.next()], ["mode day", "night 16", "away on"]);
        let values = ["target", "mode", "night", "away"].map(|name| self.rig.value(name));
        assert_eq!(values, ["21", "\"day\"", "16", "\"on\""]);
        assert_eq!(self.page(), "heating");
    }
}

#[test]
fn the_thermostat_by_four_keys() {
    for (name, panel) in
        [("keys-16x2", LCD_16X2), ("keys-128x64", OLED_128X64), ("keys-320x240", TFT_320X240)]
    {
        let thermostat =
            Thermostat::start(name, panel, "keys = { Up = 5, Down = 6, Enter = 16, Escape = 26 }");
        let mut heard = Heard::on(&thermostat.rig);
        thermostat.drive("Enter Enter Up Up Enter Down Enter Down Enter Down Enter");
        assert_eq!((heard.next(), thermostat.page()), ("heat 21".to_owned(), "settings".to_owned()));
        thermostat.drive("Enter Down Enter Down Down Enter Escape Escape");
        thermostat.has_reached_its_end(&mut heard);
    }
}

#[test]
fn the_thermostat_by_a_knob_and_its_button() {
    let thermostat = Thermostat::start("knob", OLED_128X64, "knob = [22, 23]\nkeys.Enter = 17");
    let mut heard = Heard::on(&thermostat.rig);
    thermostat.drive("Enter Enter + + Enter + Enter + Enter + Enter Enter - Enter + + Enter + Enter Enter");
    assert_eq!((heard.next(), thermostat.page()), ("heat 21".to_owned(), "settings".to_owned()));
    thermostat.rig.key("it", "Enter", true);
    eventually_eq(|| thermostat.page(), "heating");
    thermostat.rig.key("it", "Enter", false);
    thermostat.has_reached_its_end(&mut heard);
}

#[test]
fn the_thermostat_by_touch() {
    let thermostat = Thermostat::start("touch", TFT_320X240, "input = 'ADS7846 Touchscreen'");
    let rig = &thermostat.rig;
    let mut heard = Heard::on(rig);
    let tap = |page: &str, position: usize, zone: Zone| {
        assert_eq!(thermostat.page(), page);
        let control = &controls(rig, "thermostat", page)[position];
        assert_eq!(control.sheet, 0);
        touch(rig, "it", "down", control, zone);
        let under_the_finger = thermostat.look();
        touch(rig, "it", "up", control, zone);
        eventually(|| rig.picture("it") != under_the_finger);
    };
    tap("heating", 0, Zone::More);
    tap("heating", 0, Zone::More);
    assert_eq!([heard.next(), heard.next()], ["heat 20.5", "heat 21"]);
    tap("heating", 1, Zone::More);
    tap("heating", 2, Zone::Whole);
    tap("settings", 0, Zone::Less);
    tap("settings", 2, Zone::Whole);
    tap("settings", 3, Zone::Whole);
    thermostat.has_reached_its_end(&mut heard);
}
