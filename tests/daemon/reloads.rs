//! A reload runs to its end, keeps calls waiting rather than failing, and copes with its runtime folder.

use std::collections::BTreeSet;

use lcdd_rig::*;
use zbus::message::Type;

/// It takes a tenth of a second to stop.
const COLOR: &str = "[display.tft]\nmodule = 'ST7789'\npins = { dc = 25 }\n";

fn reload(rig: &Rig, config: &[&str]) {
    rig.configure(config);
    rig.call("", "Manager.Reload", &());
}

/// Sends a `Reload` that restarts both displays, and returns once the first has stopped.
fn begin_to_restart(rig: &Rig) {
    rig.configure(&[SMALL, "refresh_hz = 7", COLOR, "refresh_hz = 7"]);
    let mut removals = rig.listen("InterfacesRemoved");
    rig.connect().send(&[Client::message("", "Manager.Reload", &())]);
    removals.next();
}

fn files(rig: &Rig) -> BTreeSet<String> {
    let entries = std::fs::read_dir(rig.path("run")).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_reload_ends_whole_though_its_caller_and_the_bus_have_gone() {
    let mut rig = Rig::start(&[SMALL, COLOR]);
    begin_to_restart(&rig);
    rig.stop_bus();
    rig.start_bus();
    eventually(|| rig.try_call("", "Peer.Ping", &()).is_ok());
    assert_eq!(rig.objects(), ["small", "tft"]);
    assert_eq!(["small", "tft"].map(|name| rig.get::<u32>(name, "RefreshRate")), [7, 7]);
}

#[test]
fn a_stop_during_a_reload_is_clean() {
    let mut rig = Rig::start(&[SMALL, COLOR]);
    rig.set("small", "Power", false);
    begin_to_restart(&rig);
    assert!(rig.stop(Signal::TERM).success());
    assert!(!rig.path("run/small.settings").exists() && !rig.log().contains("panicked"));
}

#[test]
fn calls_wait_while_their_display_restarts() {
    let rig = Rig::start(&[SMALL, "pages = ['clock']", COLOR]);
    let reloader = rig.connect();
    std::thread::scope(|scope| {
        let reloads = scope.spawn(|| {
            for rate in 100..106 {
                let rate = format!("refresh_hz = {rate}");
                rig.configure(&[SMALL, "pages = ['clock']", &rate, COLOR, &rate]);
                reloader.call("", "Manager.Reload", &());
            }
        });
        let lister = rig.connect();
        let is_over = move || reloads.is_finished();
        for count in (0..).take_while(|_| !is_over()) {
            let calls = [
                Client::message("small", "Canvas.Print", &count.to_string()),
                Client::message("small", "Display.Flush", &()),
                Client::message("tft", "Properties.Get", &("", "Width")),
            ];
            for reply in rig.pipeline(&calls) {
                assert_eq!(reply.message_type(), Type::MethodReturn, "{:?}", reply.header().error_name());
            }
            assert_eq!(lister.objects(), ["small", "tft"]);
            assert_eq!(rig.text("small")[0], count.to_string());
        }
    });
}

#[test]
fn a_display_runs_though_its_files_cannot_be_written_and_they_are_made_once_they_can_be() {
    let mut rig = Rig::start(&[SMALL]);
    // Each file is written under such a name first, so these folders fail it as a full disk would.
    rig.shell("mkdir run/small.{fb,glyphs,settings}.new").ok();
    reload(&rig, &[&FRONT.replace("front", "small")]);
    rig.call("small", "Display.DefineGlyph", &("♥", vec![10_u8; 8]));
    rig.print("small", "meanwhile");
    rig.set("small", "RefreshRate", 7);
    assert_eq!(rig.text("small"), ["meanwhile", "", "", ""]);
    assert!(rig.log().contains("cannot make") && !rig.surface("small").exists());

    rig.shell("rmdir run/*.new").ok();
    eventually(|| {
        ["fb", "glyphs", "settings"].iter().all(|kind| rig.path(&format!("run/small.{kind}")).exists())
    });
    rig.restart(Signal::KILL);
    assert_eq!(
        (rig.text("small").concat().as_str(), rig.get::<u32>("small", "RefreshRate")),
        ("meanwhile", 7)
    );
    assert!(std::fs::read_to_string(rig.path("run/small.glyphs")).unwrap().contains("\n2665 0A"));
}

#[test]
fn a_display_that_had_no_descriptor_starts_once_there_is_one() {
    let rig = Rig::start(&[SMALL]);
    let limit = |count: usize| {
        rig.shell(&format!("prlimit --pid {} --nofile={count}:", rig.daemon.as_ref().unwrap().0.id())).ok()
    };
    // Enough to read the configuration, and too few for three displays.
    limit(rig.descriptors() + 3);
    rig.configure(&[SMALL, FRONT, MONO, GRAY]);
    rig.refusal("", "Manager.Reload", &()).is("InvalidArgument", "cannot start");
    limit(256);
    eventually_eq(|| rig.objects(), ["front", "gray", "mono", "small"]);
}

#[test]
fn a_display_that_is_removed_takes_its_files_along() {
    let mut rig = Rig::start(&[SMALL, FRONT, GRAY]);
    rig.shell("echo theirs | tee run/other.fb > run/other.glyphs").ok();
    rig.set("gray", "Contrast", 10);
    reload(&rig, &[SMALL, FRONT]);
    assert!(!files(&rig).iter().any(|name| name.starts_with("gray")), "{:?}", files(&rig));
    rig.configure(&[SMALL]);
    rig.restart(Signal::TERM);
    assert!(files(&rig).iter().eq([".lock", "other.fb", "other.glyphs", "small.fb", "small.glyphs"]));
}
