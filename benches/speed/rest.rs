//! What the real daemon costs while nothing changes.

use std::thread::sleep;
use std::time::Duration;

use lcdd_rig::*;

use crate::daemon::processor_time;
use crate::table::{head, row};

/// Two healings of each display.
const REST: Duration = Duration::from_secs(62);
const NO_HEALING: &str = "heal_interval = 0";
const OLED: &str = "[display.it]\nmodule = 'SSD1306'";

/// A daemon whose displays show a line of text.
fn resting(config: &[&str]) -> Rig {
    let rig = Rig::start(config);
    for display in rig.objects() {
        rig.print(&display, "Ready");
        rig.flush(&display);
    }
    rig
}

pub fn run() {
    let five = ALL.map(|display| [display, NO_HEALING]).concat();
    let cases = [
        ("an SSD1306, healing off", resting(&[OLED, NO_HEALING])),
        ("the same, healing on", resting(&[OLED])),
        ("a Pirate Audio, healing off", resting(&["[display.it]\nmodule = 'Pirate Audio'", NO_HEALING])),
        ("a GFX HAT, whose keys are polled", resting(&["[display.it]\nmodule = 'GFX HAT'", NO_HEALING])),
        ("five displays, healing off", resting(&five)),
        ("the same, healing on", resting(&ALL)),
    ];
    // The threads that opened the displays end after ten seconds, and would take their counts along.
    sleep(Duration::from_secs(12));
    let before = cases.each_ref().map(|(_, rig)| (rig.wake_ups(), processor_time(rig)));
    sleep(REST);
    head(&["At rest for a minute", "Wake-ups", "Share of a core", "Anonymous, kB", "Proportional"]);
    let mut costs = Vec::new();
    for ((_, rig), (wake_ups, time)) in cases.iter().zip(before) {
        let share = format!("{:.3}%", 100.0 * (processor_time(rig) - time).div_duration_f64(REST));
        costs.push([(rig.wake_ups() - wake_ups).to_string(), share]);
        assert!(!std::fs::read_to_string(rig.proc("maps")).unwrap().contains("/fonts/"));
    }
    // Daemons that run side by side divide the program's pages, so each is measured with the others gone.
    let configs = cases.map(|(name, rig)| (name, std::fs::read_to_string(rig.path("lcdd.toml")).unwrap()));
    for ((name, config), [wake_ups, share]) in configs.into_iter().zip(costs) {
        let rig = resting(&[&config]);
        sleep(Duration::from_secs(1));
        row(
            name,
            &[wake_ups, share, rig.figure("RssAnon").to_string(), rig.proportional_memory().to_string()],
        );
    }
}
