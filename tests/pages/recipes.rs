//! The cookbook's recipes for pages, run as they are printed but for paths and addresses.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use crate::*;

/// The block in `language` under a heading of the cookbook.
fn block(heading: &str, language: &str) -> String {
    let (_, section) =
        include_str!("../../docs/cookbook.md").split_once(&format!("### {heading}\n")).unwrap();
    let (_, rest) = section.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

/// Starts a daemon on `display`, with the recipe's page as its only one.
fn serve(rig: &mut Rig, display: &str, tables: &str) {
    let name = tables.split_once("[page.").unwrap().1.split_once(']').unwrap().0;
    rig.configure(&[display, &format!("pages = ['{name}']"), tables]);
    rig.launch(rig.lcdd().arg("--simulate"));
}

fn cooking(heading: &str) -> Rig {
    let mut rig = Rig::prepare(&[]);
    serve(&mut rig, FRONT, &block(heading, "toml"));
    rig
}

#[track_caller]
fn await_result(rig: &Rig, heading: &str, mut prod: impl FnMut()) {
    let look = || {
        prod();
        rig.text("front").join("\n").trim_end().to_owned()
    };
    eventually_eq(look, block(heading, "text").trim_end());
}

/// A script that runs until the test ends, with all that it has started.
struct Pipeline(Process);

impl Pipeline {
    fn start(rig: &Rig, script: &str) -> Self {
        Self(Process::spawn(rig.command("bash").args(["-c", script]).process_group(0).stderr(Stdio::null())))
    }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        let _ =
            rustix::process::kill_process_group(rustix::process::Pid::from_child(&self.0.0), Signal::KILL);
    }
}

#[test]
fn a_ds18b20() {
    let mut rig = Rig::prepare(&[]);
    rig.shell("mkdir -p w1_bus_master1 28-0316a279; echo 21437 >28-0316a279/temperature").ok();
    let tables =
        block("A DS18B20", "toml").replace("/sys/bus/w1/devices", rig.folder.path().to_str().unwrap());
    serve(&mut rig, FRONT, &tables);
    await_result(&rig, "A DS18B20", || ());
}

#[test]
fn an_mqtt_topic() {
    let rig = cooking("An MQTT topic");
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let port = address.port();
    std::fs::write(rig.path("broker.conf"), format!("listener {port} 127.0.0.1\nallow_anonymous true\n"))
        .unwrap();
    let _broker = Pipeline::start(&rig, "/usr/sbin/mosquitto -c broker.conf");
    eventually(|| TcpStream::connect(address).is_ok());
    let broker = format!("-h 127.0.0.1 -p {port}");
    let _pipe = Pipeline::start(&rig, &block("An MQTT topic", "sh").replace("-h broker.local", &broker));
    let message = r#"{"temperature": 7.2, "humidity": 81}"#;
    rig.shell(&format!("mosquitto_pub {broker} --retain -t zigbee2mqtt/garden -m '{message}'")).ok();
    await_result(&rig, "An MQTT topic", || ());
}

#[test]
fn the_song_that_mpd_plays() {
    let rig = cooking("The song");
    let [music, database, socket] =
        ["music", "database", "mpd"].map(|name| rig.path(name).display().to_string());
    let settings = format!(
        "music_directory \"{music}\"\ndb_file \"{database}\"\nbind_to_address \"{socket}\"\nzeroconf_enabled \"no\"\n\
         audio_output {{\ntype \"null\"\nname \"null\"\n}}\n"
    );
    std::fs::write(rig.path("mpd.conf"), settings).unwrap();
    rig.shell("mkdir music; ffmpeg -f lavfi -i anullsrc=r=8000:cl=mono -t 300 -metadata artist=Satie -metadata title=Gnossienne music/a.flac").ok();
    let _player = Pipeline::start(&rig, "mpd --no-daemon mpd.conf");
    let mpc = |commands: &str| rig.shell(&format!("export MPD_HOST={socket}; {commands}"));
    eventually(|| mpc("mpc --wait update; mpc add a.flac").code == 0);
    let _pipe = Pipeline::start(&rig, &format!("export MPD_HOST={socket}\n{}", block("The song", "sh")));
    await_result(&rig, "The song", || drop(mpc("mpc play 1").ok()));
    eventually(|| mpc("mpc play 1; mpc stop").code == 0 && rig.words().is_empty());
}

#[test]
fn a_figure_from_the_web() {
    let rig = cooking("A figure from the web");
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let script = block("A figure from the web", "sh")
        .replace("meter.local", &server.local_addr().unwrap().to_string());
    let answering = std::thread::spawn(move || {
        let (mut stream, _) = server.accept().unwrap();
        BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
        stream.write_all(b"HTTP/1.0 200 OK\r\n\r\n{\"meters\": [{\"power\": 1250}]}").unwrap();
    });
    rig.shell(&format!("export no_proxy='*'\n{script}")).ok();
    answering.join().unwrap();
    await_result(&rig, "A figure from the web", || ());
}

#[test]
fn a_qr_code_of_the_address() {
    let mut rig = Rig::prepare(&[]);
    // The machine may have no address.
    std::fs::write(rig.path("address"), "192.168.100.142").unwrap();
    let address = format!("[value.ip]\nfile = '{}'", rig.path("address").display());
    serve(&mut rig, OLED, &(block("A QR code of the address", "toml") + &address));
    eventually_eq(
        || rig.shell("lcdctl snapshot --scale 4 seen.png; zbarimg -q --raw --nodbus seen.png").out,
        "http://192.168.100.142/\n",
    );
}
