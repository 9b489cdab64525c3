//! `lcdctl setup` on a terminal, against real device nodes and the real service.

use lcdd_sim::Appearance;

use crate::bench;
use crate::machine::{Machine, as_user, assert_mentions};
use crate::recording::Recording;

const FILE: &str = "/etc/lcdd/conf.d/front.toml";

/// A run of setup under `script`, which gives it a terminal.
struct Terminal<'a> {
    machine: &'a mut Machine,
    questions: usize,
}

impl<'a> Terminal<'a> {
    fn open(machine: &'a mut Machine, arguments: &str) -> Self {
        machine.run(&format!(
            "rm -f /run/setup.*; mkfifo /run/setup.keys; touch /run/setup.screen
            systemd-run --unit=fixture-setup-$$ bash -c \
                'script -qfec \"exec lcdctl setup {arguments}\" /run/setup.screen <>/run/setup.keys; echo $? >/run/setup.code'"
        ));
        Self { machine, questions: 0 }
    }

    /// Waits for the next question, and returns the whole screen.
    fn question(&mut self) -> String {
        self.questions += 1;
        self.machine.run(&format!(
            "has_asked() {{ test -s /run/setup.code || [ $(grep -c '^> ' /run/setup.screen) = {} ]; }}
            eventually has_asked; cat /run/setup.screen",
            self.questions
        ))
    }

    fn press(&mut self, keys: &str) {
        self.machine.run(&format!("printf '{keys}' 1<>/run/setup.keys"));
    }

    #[track_caller]
    fn answer(&mut self, words: &str, answer: &str) {
        assert_mentions(&self.question(), &[words]);
        self.press(&format!("{answer}\\n"));
    }

    fn end(self) -> String {
        self.machine.run("eventually test -s /run/setup.code; cat /run/setup.code")
    }
}

fn oled_glass(machine: &mut Machine) -> Vec<u8> {
    let Appearance::Drive(pixels) = Recording::take(machine).replay(&bench::oled().harness, None) else {
        unreachable!()
    };
    pixels
}

/// Compares the rows of the title. The rest is dithered after it is turned.
#[track_caller]
fn assert_upside_down(machine: &mut Machine, card: &[u8]) {
    let turned: Vec<u8> = oled_glass(machine).into_iter().rev().collect();
    assert_eq!(turned[..11 * 128], card[..11 * 128]);
}

/// Whether a byte went to any device. An I2C event starts with its address and its clock rate.
fn has_written(machine: &mut Machine) -> bool {
    let recording = Recording::take(machine);
    let probes = recording.all("i2c").iter().filter(|values| values.len() == 2).count();
    recording.events.len() > probes
}

#[test]
fn an_oled_goes_from_the_box_to_its_status_page_and_a_second_run_borrows_it() {
    let mut machine = Machine::serving("");
    let mut terminal = Terminal::open(&mut machine, "");
    terminal.answer("something answers at 0x27 and 0x3c", "ssd1306");
    assert_mentions(&terminal.question(), &["GPIO2 (header pin 3)", "Drive it"]);
    assert!(!has_written(terminal.machine));
    terminal.press("yes\\n");
    assert_mentions(&terminal.question(), &["What do you see"]);
    let card = oled_glass(terminal.machine);
    let is_framed = card[..128].iter().chain(&card[63 * 128..]).all(|&pixel| pixel == 255);
    assert!(is_framed && card[2 * 128 + 2] == 255 && card[2 * 128 + 125] == 0);
    terminal.press("right\\n");
    assert_eq!(terminal.end(), "0");
    let written = "[display.front]\nmodule = \"SSD1306\"\npages = [\"status\"]";
    assert_eq!(machine.run(&format!("cat {FILE}")), written);
    machine.run(
        "shows_status() { [ \"$(lcdctl get page)\" = status ]; }; eventually shows_status; lcdctl doctor",
    );
    let status = oled_glass(&mut machine);
    assert!(status != card && status.contains(&255));

    let mut terminal = Terminal::open(&mut machine, "--module SSD1306");
    terminal.answer("Replace that file", "yes");
    terminal.answer("Drive it", "yes");
    terminal.answer("Stop lcdd", "yes");
    terminal.answer("What do you see", "upside-down");
    terminal.question();
    assert_eq!(terminal.machine.unit("ActiveState"), "inactive");
    assert_upside_down(terminal.machine, &card);
    terminal.press("\\003");
    assert_eq!(terminal.end(), "1");
    assert_eq!(machine.unit("ActiveState"), "active");
    assert_eq!(machine.run(&format!("cat {FILE}")), written);

    machine
        .run("lcdctl setup -d front --module SSD1306 --seen upside-down --replace --yes; lcdctl test-card");
    assert_upside_down(&mut machine, &card);
}

#[test]
fn what_stands_in_the_way_is_named_and_nothing_is_written() {
    let mut machine = Machine::serving("");
    assert_mentions(&machine.refuse(&as_user("member", "lcdctl setup --yes")), &["sudo lcdctl setup"]);
    assert_mentions(&machine.refuse("lcdctl setup --yes"), &["0x27 and 0x3c", "give --module"]);
    // The kernel still has the bus, so the cause is not that I2C is off.
    let no_node = machine.refuse(
        "mv /dev/i2c-1 /dev/away; trap 'mv /dev/away /dev/i2c-1' EXIT
        lcdctl setup --module SSD1306 --yes",
    );
    assert_mentions(&no_node, &["the bus is on, but has no node", "modprobe i2c-dev"]);
    // The I2C core's own driver binds to this name.
    let held = machine.refuse(
        "cd /sys/bus/i2c/devices/i2c-1; echo dummy 0x3c >new_device; trap 'echo 0x3c >delete_device' EXIT
        lcdctl setup --module SSD1306 --yes",
    );
    assert_mentions(&held, &["0x3c: held by a kernel driver"]);
    assert!(!has_written(&mut machine));
    assert_eq!(machine.run("ls -A /etc/lcdd/conf.d"), "");
}
