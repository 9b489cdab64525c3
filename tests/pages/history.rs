//! Graphs that have a span, through reloads, restarts and reboots.

use std::fs;
use std::time::{Duration, SystemTime};

use serde_json::Value;

use crate::*;

/// On the 20x4, each column of this graph is a second.
const GRAPH: &str = "[page.g]\nrows = [{ graph = 'v', span = '20s' }]\n";

/// The bottom row of the graph, with a `#` for each column that is no gap.
fn columns(rig: &Rig) -> String {
    rig.text("front")[3].chars().map(|cell| if cell == ' ' { '.' } else { '#' }).collect()
}

fn stored(rig: &Rig, folder: &str) -> Value {
    let text = fs::read_to_string(rig.path(folder).join("history")).unwrap();
    text.strip_prefix("lcdd-history 1\n").unwrap().parse().unwrap()
}

#[test]
fn a_history_outlives_a_reload_and_a_reboot_and_shows_the_gap() {
    let graph = GRAPH.replace("20s", "40s");
    let mut rig = Rig::prepare(&[FRONT, "pages = ['g']", &graph]);
    let launch = |rig: &mut Rig| rig.launch(rig.lcdd().args(["--simulate", "--state-dir", "state"]));
    launch(&mut rig);
    rig.push("v", "80");
    eventually(|| columns(&rig).ends_with("###"));
    // This restarts the display.
    rig.configure(&[FRONT, "heal_interval = 0\npages = ['g']", &graph]);
    rig.ctl(&["reload"]);
    assert!(columns(&rig).ends_with("###"), "{}", columns(&rig));

    rig.stop(Signal::TERM);
    fs::remove_dir_all(rig.path("run")).unwrap();
    std::thread::sleep(Duration::from_secs(4));
    launch(&mut rig);
    rig.push("v", "80");
    let shown = columns(&rig);
    assert!(shown.contains("##.") && shown.ends_with('#'), "{shown}");
}

#[test]
fn it_is_sampled_while_the_display_sleeps_and_another_page_is_on_top() {
    let graph = GRAPH.replace("'v'", "'uptime'");
    let night = "night = { from = '0:00:01', to = '0:00' }";
    let mut rig = Rig::start(&[FRONT, "pages = ['a', 'g']", night, &page("a", "A", ""), &graph]);
    eventually(|| rig.get("front", "Asleep"));
    std::thread::sleep(Duration::from_secs(3));
    rig.stop(Signal::TERM);
    // Without --state-dir, a simulation keeps to its runtime folder.
    let buckets = stored(&rig, "run/state")["uptime @20s"]["buckets"].as_array().unwrap().clone();
    let means: Vec<f64> = buckets.iter().map(|bucket| bucket[1].as_f64().unwrap()).collect();
    assert!(means.len() >= 3 && means[0] < means[means.len() - 1], "{means:?}");
}

#[test]
fn a_graph_over_a_day_seldom_wakes() {
    let graphs = "[page.g]\nrows = [{ graph = 'cpu', span = '24h' }, { graph = 'v', span = '7d' }]";
    let rig = Rig::start(&[FRONT, "heal_interval = 0\npages = ['a', 'g']", &page("a", "A", ""), graphs]);
    eventually(|| {
        let before = rig.wake_ups();
        std::thread::sleep(Duration::from_secs(3));
        rig.wake_ups() == before
    });
}

/// A daemon that finds `content` in its file.
fn starting_with(content: &[u8], graph: &str) -> Rig {
    let mut rig = Rig::prepare(&[FRONT, "pages = ['g']", graph]);
    fs::create_dir_all(rig.path("run/state")).unwrap();
    fs::write(rig.path("run/state/history"), content).unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    rig
}

#[test]
fn a_file_of_the_first_format_opens() {
    let (heading, json) = include_str!("stored/history").split_once('\n').unwrap();
    // Its buckets are moved so that the newest is the present one.
    let mut graphs: Value = json.parse().unwrap();
    let graph = &mut graphs["outside @24h"];
    let present = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() / 360;
    let shift = present as i64 - graph["newest"].as_i64().unwrap();
    graph["newest"] = present.into();
    for bucket in graph["buckets"].as_array_mut().unwrap() {
        bucket[0] = (bucket[0].as_i64().unwrap() + shift).into();
    }
    let page = "[page.g]\nrows = [{ graph = 'outside', span = '1d' }]";
    let mut rig = starting_with(format!("{heading}\n{graphs}").as_bytes(), page);
    assert_eq!(columns(&rig), ".........#.........#");
    rig.stop(Signal::TERM);
    // The other graph is gone, and so is its span.
    assert_eq!(Vec::from_iter(stored(&rig, "run/state").as_object().unwrap().keys()), ["outside @24h"]);
}

#[test]
fn a_damaged_or_newer_file_is_dropped_with_a_warning() {
    let good = include_str!("stored/history");
    for (content, fault) in [
        (good[..good.len() / 2].to_owned(), "is damaged"),
        ("\0".repeat(4096), "is damaged"),
        (good.replace("\"newest\":", "\"newest\":99999999999"), "is damaged"),
        (good.replace("lcdd-history 1", "lcdd-history 2"), "is from a newer lcdd"),
    ] {
        let mut rig = starting_with(content.as_bytes(), GRAPH);
        rig.push("v", "50");
        assert!(columns(&rig).ends_with('#'));
        assert!(rig.log().contains(&format!("state/history {fault}, and is dropped")), "{}", rig.log());
        rig.stop(Signal::TERM);
        assert!(stored(&rig, "run/state")["v @20s"].is_object());
    }
}

#[test]
fn a_state_folder_that_cannot_be_written_costs_a_warning() {
    let mut rig = Rig::prepare(&[FRONT, "pages = ['g']", GRAPH]);
    rig.launch(rig.lcdd().args(["--simulate", "--state-dir", "lcdd.toml/state"]));
    rig.push("v", "50");
    assert!(columns(&rig).ends_with('#'));
    assert!(rig.stop(Signal::TERM).success());
    assert_eq!(rig.log().matches("lcdd.toml/state will not be right after a restart").count(), 1);
}
