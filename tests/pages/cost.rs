//! What the pages do not do. Wake-ups and reads are counted, not timed.

use std::time::Duration;

use crate::*;

const QUIET: &str = "heal_interval = 0";

/// The wake-ups of the thread that runs the pages.
fn passes(rig: &Rig) -> u64 {
    let count = "grep -l pages */comm | sed s/comm/status/ | xargs awk '/^voluntary/ { print $2 }'";
    rig.shell(&format!("cd {}; {count}", rig.proc("task").display())).ok().trim().parse().unwrap()
}

/// Waits for `seconds` in which the pages do not wake.
#[track_caller]
fn rests_for(rig: &Rig, seconds: u64) {
    eventually(|| {
        let before = passes(rig);
        std::thread::sleep(Duration::from_secs(seconds));
        passes(rig) == before
    });
}

#[test]
fn a_clock_of_minutes_does_not_wake_between_them_nor_for_values_that_it_does_not_name() {
    let hidden = page("b", "{{ cpu }}", "when = 'never'");
    let rig = Rig::start(&[FRONT, QUIET, "pages = ['a', 'b']", &page("a", "{{ now|time }}", ""), &hidden]);
    assert!(rig.words().contains(':'));
    rests_for(&rig, 5);
    rig.wait_for_rest();
    eventually(|| {
        let before = passes(&rig);
        (0..20).for_each(|count| rig.push("other", &count.to_string()));
        rig.call("", "Manager.SetPicture", &("cover", 1_u32, 1_u32, vec![0_u8; 3], 0_u32));
        passes(&rig) == before
    });
}

#[test]
fn an_age_of_hours_does_not_wake_each_second() {
    let rig = Rig::start(&[FRONT, QUIET, "pages = ['a']", &page("a", "{{ v|ago }}", "")]);
    rig.push("v", &(rig.value("now").parse::<u64>().unwrap() - 7200).to_string());
    assert_eq!(rig.words(), "2h ago");
    rests_for(&rig, 3);
}

#[test]
fn a_covered_or_sleeping_display_samples_nothing() {
    let busy = page("a", "{{ cpu }} {{ uptime }}", "when = 'load >= 0'");
    let rig = Rig::start(&[FRONT, QUIET, "pages = ['a']", &busy]);
    let before = passes(&rig);
    eventually(|| passes(&rig) > before + 1);
    rig.print("front", "Program");
    rests_for(&rig, 3);
    rig.ctl(&["clear"]);
    rig.configure(&[FRONT, QUIET, "pages = ['a']", "idle_off = 1", &busy]);
    rig.ctl(&["reload"]);
    eventually(|| rig.get("front", "Asleep"));
    rests_for(&rig, 3);
}

#[test]
fn a_sleeping_display_reads_files_only_for_urgent_pages_and_graphs() {
    let mut rig = Rig::prepare(&[]);
    let sensor = |name: &str| format!("[value.{name}]\nfile = '{}'\nevery = 1\n", rig.path(name).display());
    let sensors = ["shown", "alarm", "plotted", "unused"].map(sensor).concat();
    let pages = [
        page("a", "{{ shown }}", ""),
        page("b", "B", "when = 'alarm'\nurgent = true"),
        "[page.c]\nrows = [{ graph = 'plotted' }]\n".to_owned(),
    ];
    rig.configure(&[
        OLED,
        "pages = ['a', 'b', 'c']",
        "night = { from = '0:00:01', to = '0:00' }",
        &pages.concat(),
        &sensors,
    ]);
    rig.launch(rig.lcdd().arg("--simulate"));
    // Each file is absent, so the log tells which were looked for.
    let was_read = |name: &str| rig.log().contains(&format!("the value {name} is missing"));
    eventually(|| was_read("alarm") && was_read("plotted"));
    assert!(!was_read("shown") && !was_read("unused"));
    std::fs::write(rig.path("alarm"), "1").unwrap();
    eventually_eq(|| rig.get::<String>("oled", "Page"), "b");
}

#[test]
fn a_graph_grows_while_its_page_is_out_of_sight() {
    let rig =
        Rig::start(&[OLED, "pages = ['a', 'g']", &page("a", "A", ""), "[page.g]\nrows = [{ graph = 'v' }]"]);
    let peak = || {
        rig.ctl(&["page", "g"]);
        let lit = rig.picture("oled").crop(0, 0, 128, 32).count(WHITE);
        rig.ctl(&["page", "a"]);
        lit
    };
    rig.push("v", "0");
    let flat = peak();
    rig.push("v", "100");
    std::thread::sleep(Duration::from_millis(2500));
    rig.flush("oled");
    rig.push("v", "0");
    assert!(peak() > flat);
}

#[test]
fn a_flood_of_values_ends_with_the_last_and_the_status_page_starts_no_process() {
    let rig = showing("{{ v }}", &[OLED, "pages = ['status']"].concat());
    let calls: Vec<_> = (0..=1000)
        .map(|count| Client::message("", "Manager.SetValue", &("v", count.to_string(), 0_u32)))
        .collect();
    rig.pipeline(&calls);
    assert_eq!(rig.words(), "1000");
    // Any child that has ended has left its page faults here.
    let stat = std::fs::read_to_string(rig.proc("stat")).unwrap();
    assert_eq!(stat.split(' ').nth(10), Some("0"));
}
