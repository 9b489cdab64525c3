//! Previews.

use lcdd_rig::{Picture, Rig, eventually_eq};
use serde_json::{Value, json};

use crate::LCD;
use crate::http::{Packet, Reply, Server};

fn screen(module: &str, width: u32, height: u32) -> Value {
    json!({ "module": module, "width": width, "height": height })
}

fn order(server: &Server, text: &str, values: &[&str], screens: &[Value]) -> Reply {
    server.post(
        "preview",
        json!({ "text": text, "page": "", "values": values, "screens": screens }).to_string(),
    )
}

#[track_caller]
fn packets(mut reply: Reply, kind: &str) -> Vec<Packet> {
    assert!(reply.status == 200, "{}", reply.text());
    std::iter::from_fn(|| reply.packet()).filter(|packet| packet.head["kind"] == kind).collect()
}

/// What the first sheet reads on a 20x4.
#[track_caller]
fn rows(server: &Server, text: &str, values: &[&str]) -> Vec<String> {
    let sheets = packets(order(server, text, values, &[screen("LCD2004", 20, 4)]), "sheet");
    let rows =
        sheets[0].head["rows"].as_array().unwrap().iter().map(|row| row.as_str().unwrap().trim().to_owned());
    rows.filter(|row| !row.is_empty()).collect()
}

#[test]
fn typed_values_lie_over_the_daemons_and_change_nothing() {
    let rig = Rig::start(&[LCD]);
    rig.call("", "Manager.SetValue", &("song", "{{ 6 * 7 }}", 0_u32));
    rig.call("", "Manager.SetValue", &("volume", "1", 0_u32));
    let text = "[page.a]\nrows = ['{{ song }}', '{{ volume + 1 }}', '{{ now|time }}']";
    assert_eq!(rows(&Server::start(&rig), text, &["volume = 8", "now=12:30"]), ["{{ 6 * 7 }}", "9", "12:30"]);
    assert_eq!(rig.lcdctl(&["value", "volume"], b"").ok(), "1\n");
}

#[test]
fn mistakes_come_with_their_lines() {
    let rig = Rig::prepare(&[]);
    let server = Server::start(&rig);
    let cases = [
        ("[page.a]\nrows = ['x']\nrows = 1", "", json!(3), "duplicate"),
        ("[page.a]\nrows = [\n'x',\n'{{ cpu',\n]", "", json!(4), "row 2"),
        ("[page.a]\nrows = ['x']\nsecnds = 1", "", json!(3), "seconds"),
        ("", "", Value::Null, "no page"),
        ("[page.a]\nrows = ['x']", "volume", Value::Null, "NAME=VALUE"),
        (&"#".repeat(70_000), "", Value::Null, "limit"),
    ];
    for (text, value, line, part) in cases {
        let values = Vec::from_iter(value.lines());
        let head = &packets(order(&server, text, &values, &[screen("LCD1602", 16, 2)]), "mistake")[0].head;
        assert!(head["line"] == line && head["message"].as_str().unwrap().contains(part), "{part}: {head}");
    }
}

#[test]
fn any_real_display_can_be_previewed() {
    let rig = Rig::prepare(&[]);
    std::fs::create_dir(rig.path("modules")).unwrap();
    std::fs::write(rig.path("modules/mine.toml"), "based_on = 'SH1106'").unwrap();
    let server = Server::start(&rig);
    let text = "[page.a]\nrows = ['x']";
    let sizes = [
        ("mine", 128, 64),
        ("SSD1306", 32, 128),
        ("WG12232A", 32, 122),
        ("ST7789", 200, 100),
        ("Pirate Audio", 240, 240),
    ];
    for (module, width, height) in sizes {
        let sheets = packets(order(&server, text, &[], &[screen(module, width, height)]), "sheet");
        let Packet { head, png } = sheets.first().expect(module);
        let picture = Picture::decode(png);
        let turned = if head["look"]["Rotation"] == 90 { [height, width] } else { [width, height] };
        assert_eq!([picture.width as u32, picture.height as u32], turned, "{module}");
    }
    let unfit =
        packets(order(&server, text, &[], &[screen("nonesuch", 1, 1), screen("SSD1306", 0, 9999)]), "unfit");
    assert_eq!(unfit.len(), 2);
    order(&server, text, &[], &vec![screen("LCD1602", 16, 2); 25]).is(413, "limit of 24");
}

#[test]
fn no_file_that_the_text_names_is_opened() {
    let rig = Rig::prepare(&[]);
    // Opening it would wait for ever for a writer.
    rig.shell("mkfifo trap").ok();
    let (server, trap) = (Server::start(&rig), rig.path("trap"));
    let text = format!(
        "[value.secret]\nfile = {trap:?}\n[display.d]\nmodule = 'ST7789'\ninit_file = {trap:?}\n\
         [page.a]\nrows = ['{{{{ secret }}}}', {{ image = {trap:?} }}]"
    );
    assert_eq!(rows(&server, &text, &[])[0], "--");
    let included = format!("[page.a]\nrows = ['{{% include {trap:?} %}}']");
    assert!(!packets(order(&server, &included, &[], &[screen("LCD1602", 16, 2)]), "mistake").is_empty());
}

#[test]
fn a_runaway_preview_is_stopped_and_the_server_goes_on() {
    let rig = Rig::start(&[LCD]);
    let server = Server::start(&rig);
    let mut live = server.watch();
    let runaways = [
        "{% for a in range(9999) %}{% for b in range(9999) %}{% for c in range(9999) %}{% endfor %}{% endfor %}{% endfor %}",
        "{% set n = namespace(s='xx') %}{% for a in range(40) %}{% set n.s = n.s ~ n.s %}{% endfor %}{{ n.s }}",
        &format!("{{{{ {}1{} }}}}", "(".repeat(2000), ")".repeat(2000)),
    ];
    for template in runaways {
        let reply =
            order(&server, &format!("[page.a]\nrows = [{template:?}]"), &[], &[screen("LCD1602", 16, 2)]);
        match reply.status {
            200 => assert!(!packets(reply, "mistake").is_empty(), "{template}"),
            _ => reply.is(422, "was stopped"),
        }
    }
    // This one needs the memory whatever the text is.
    std::fs::create_dir(rig.path("modules")).unwrap();
    std::fs::write(
        rig.path("modules/wall.toml"),
        format!("based_on = 'framebuffer'\nframebuffer = {:?}", rig.path("absent")),
    )
    .unwrap();
    order(&server, "[page.a]\nrows = ['x']", &[], &[screen("wall", 4096, 4096)]).is(422, "was stopped");
    assert_eq!(rows(&server, "[page.a]\nrows = ['fine']", &[]), ["fine"]);
    server.post("displays/lcd", r#"{"print": "alive"}"#).is(204, "");
    eventually_eq(|| rig.text("lcd"), ["alive", ""]);
    live.catch_up(&rig, "lcd");
}
