//! Starting, reloading and stopping, beside other daemons and without a bus.

use std::os::unix::net::UnixDatagram;

use lcdd_rig::*;

#[test]
fn a_reload_touches_only_the_displays_that_changed() {
    let rig = Rig::start(&[SMALL, FRONT, GRAY]);
    for display in ["small", "gray"] {
        rig.print(display, "kept");
        rig.flush(display);
    }
    let (calls, picture) = (rig.counts("small", "Counters")["calls"], rig.picture("gray"));
    rig.configure(&[SMALL, GRAY, "refresh_hz = 5", MONO]);
    rig.call("", "Manager.Reload", &());
    assert_eq!(rig.objects(), ["gray", "mono", "small"]);
    assert_eq!((rig.get::<u32>("gray", "RefreshRate"), rig.picture("gray")), (5, picture));
    assert_eq!(rig.counts("small", "Counters")["calls"], calls);

    rig.configure(&[SMALL, "colums = 3"]);
    rig.refusal("", "Manager.Reload", &()).is("InvalidArgument", "display.small.colums");
    assert_eq!(rig.objects(), ["gray", "mono", "small"]);
    rig.configure(&[SMALL]);
    rig.daemon.as_ref().unwrap().signal(Signal::HUP);
    eventually_eq(|| rig.objects(), ["small"]);
}

#[test]
fn systemd_hears_of_readiness_the_watchdog_and_a_clean_stop() {
    let mut rig = Rig::prepare(&[]);
    let socket = UnixDatagram::bind(rig.path("notify")).unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let hear = |wanted: &str| loop {
        let mut buffer = [0; 512];
        let count = socket.recv(&mut buffer).unwrap();
        if String::from_utf8_lossy(&buffer[..count]).contains(wanted) {
            return;
        }
    };
    let mut command = rig.command("sh");
    command.args(["-c", "WATCHDOG_PID=$$ exec \"$@\"", "sh", lcdd_path()]).args(rig.lcdd().get_args());
    rig.launch(command.env("NOTIFY_SOCKET", rig.path("notify")).env("WATCHDOG_USEC", "1000000"));
    ["READY=1\nSTATUS=No display is configured. Add one to", "WATCHDOG=1", "WATCHDOG=1"]
        .into_iter()
        .for_each(hear);
    assert!(rig.stop(Signal::TERM).success());
    hear("STOPPING=1");
}

#[test]
fn a_second_daemon_on_the_same_name_or_folder_refuses_and_harms_nothing() {
    let (rig, other_bus) = (Rig::start(&[SMALL]), Rig::prepare(&[]));
    rig.print("small", "first");
    for (bus, folder, complaint) in
        [(rig.address(), "other", "already has the name"), (other_bus.address(), "run", "already uses")]
    {
        let arguments = ["--simulate", "--config", "lcdd.toml", "--bus", &bus, "--runtime-dir", folder];
        let ran = Ran::of(rig.command(lcdd_path()).args(arguments), b"");
        assert!(ran.code == 1 && ran.error.contains(complaint), "{ran:?}");
    }
    assert_eq!((rig.text("small")[0].as_str(), rig.path("other").exists()), ("first", false));
}

#[test]
fn without_its_bus_the_daemon_serves_the_surfaces_and_comes_back() {
    let mut rig = Rig::start(&[SMALL]);
    rig.call("small", "Display.AddLayer", &("owned", lcdd_rig::options!(owned = true)));
    rig.stop_bus();
    eventually(|| rig.log().contains("reconnecting"));
    rig.shell(r"printf 'x\0\0\0' > run/small.fb").ok();
    eventually_eq(|| rig.surface("small").metadata().unwrap().len(), 64);
    rig.start_bus();
    eventually(|| rig.try_call("", "Peer.Ping", &()).is_ok());
    assert_eq!((rig.text("small").concat().as_str(), rig.objects()), ("x", vec!["small".to_owned()]));
}

#[test]
fn the_calls_that_waited_for_the_daemon_to_start_all_land_in_order() {
    // The bus runs a program that does nothing, and holds the calls until the name has an owner.
    let services = tempfile::tempdir().unwrap();
    let service = "[D-BUS Service]\nName=org.lcdd1\nExec=/bin/true\n";
    std::fs::write(services.path().join("org.lcdd1.service"), service).unwrap();
    let mut rig =
        Rig::prepare_on_bus(&[SMALL], &format!("<servicedir>{}</servicedir>", services.path().display()));
    let line = |row: u32, text: String| Client::message("small", "Canvas.SetLine", &(row, text));
    let client = rig.connect();
    client.send(&[line(0, "first".to_owned())]);
    client.send(&(1..=400).map(|count| line(1, count.to_string())).collect::<Vec<_>>());
    let bus = Some("org.freedesktop.DBus");
    client.runtime.block_on(client.connection.call_method(bus, "/", bus, "GetId", &())).unwrap();
    rig.spawn(rig.lcdd().arg("--simulate"));
    eventually(|| rig.log().contains("Displays: small") || rig.log().contains("lcdd: "));
    eventually_eq(|| rig.text("small"), ["first", "400"]);
}

#[test]
fn a_daemon_that_is_only_suspended_keeps_its_name() {
    let rig = Rig::start(&[SMALL]);
    rig.daemon.as_ref().unwrap().signal(Signal::STOP);
    let arguments = ["--simulate", "--config", "lcdd.toml", "--runtime-dir", "other"];
    let ran = Ran::of(rig.command(lcdd_path()).args(arguments), b"");
    rig.daemon.as_ref().unwrap().signal(Signal::CONT);
    assert!(ran.code == 1 && ran.error.contains("already has the name"), "{ran:?}");
}
