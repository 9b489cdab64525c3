//! The manual and the examples say what the daemon does.

use std::collections::BTreeSet;

use lcdd_rig::*;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn as_in_the_manual() -> Rig {
    Rig::start(&[FRONT, &GRAY.replace("display.gray", "display.wide")])
}

fn run(rig: &Rig, commands: &str) {
    rig.shell(&commands.replace("/run/lcdd", "run")).ok();
}

fn own_interfaces(xml: &str) -> BTreeSet<String> {
    let interfaces = xml.split("<interface ").filter(|part| part.starts_with("name=\"org.lcdd1."));
    interfaces.map(|part| part.split("</interface>").next().unwrap().to_owned()).collect()
}

#[test]
fn the_xml_equals_the_running_daemons_and_the_reference_names_all_of_it() {
    let rig = Rig::start(&[SMALL]);
    rig.call("small", "Display.AddLayer", &("top", lcdd_rig::options!()));
    let introspect =
        |object| rig.call(object, "Introspectable.Introspect", &()).body().deserialize::<String>().unwrap();
    let running = ["", "small", "small/top"].map(introspect).concat();
    assert_eq!(own_interfaces(include_str!("../../dbus/org.lcdd1.xml")), own_interfaces(&running));
    let lines = own_interfaces(&running).into_iter().collect::<String>();
    for member in
        lines.lines().filter(|line| ["<method", "<property", "<signal"].iter().any(|tag| line.contains(tag)))
    {
        assert!(
            include_str!("../../docs/dbus.md").contains(&format!("`{}", member.split('"').nth(1).unwrap())),
            "{member}"
        );
    }
    assert!(rig.shell("busctl tree org.lcdd1").ok().contains("/org/lcdd1/small/top"));
}

#[test]
fn the_cookbook() {
    let rig = as_in_the_manual();
    std::fs::write(
        rig.path("photo.jpg"),
        encode(Picture::scene(400, 300, 1).image(), image::ImageFormat::Jpeg),
    )
    .unwrap();
    // The recipes for pages, which come first, have tests of their own.
    let (_, drawing) = include_str!("../../docs/cookbook.md").split_once("\n## Text\n").unwrap();
    for (language, text) in blocks(drawing) {
        if language == "text" {
            assert_eq!(rig.text("front").join("\n").trim_end(), text.trim_end());
            continue;
        }
        let glass = || (rig.picture("front"), rig.picture("wide"));
        let before = glass();
        run(&rig, text);
        assert!(glass() != before, "{text}");
    }
}

#[test]
fn ffmpeg_plays_into_the_surface() {
    let rig = as_in_the_manual();
    run(
        &rig,
        "ffmpeg -f lavfi -i color=black:s=64x64:d=0.5 -vf \"drawbox=c=white:t=fill:enable='gt(t,0.25)'\" clip.mp4",
    );
    let (_, command) = blocks(include_str!("../../docs/framebuffer-programs.md"))
        .find(|(_, text)| text.starts_with("ffmpeg"))
        .unwrap();
    run(&rig, command);
    assert_eq!(rig.picture("wide").bounds(BLACK), (88, 0, 64, 64));
}

#[test]
fn the_shell_example() {
    let rig = as_in_the_manual();
    let _running = ["front", "wide"]
        .map(|display| Process::spawn(rig.command(format!("{EXAMPLES}/status.sh")).arg(display)));
    eventually(|| rig.text("front")[0].contains(" load ") && !rig.text("front")[1].is_empty());
    eventually(|| rig.picture("wide").bounds(WHITE).3 == 16);
}

#[test]
fn the_python_example() {
    let rig = as_in_the_manual();
    rig.print("front", "beneath");
    let clock = Process::spawn(rig.command(format!("{EXAMPLES}/clock.py")).arg("front"));
    eventually(|| rig.text("front")[1].contains('•'));
    drop(clock);
    eventually_eq(|| rig.text("front"), ["beneath", "", "", ""]);
}

#[test]
fn the_c_example() {
    let rig = as_in_the_manual();
    run(
        &rig,
        &format!(
            "cc -Wall -Wextra -Werror -o surface '{EXAMPLES}/surface.c'; ./surface /run/lcdd/wide.fb 240 64"
        ),
    );
    assert_eq!(rig.picture("wide"), Picture::new(240, 64, |x, _| gray(85 * (x / 60) as u8)));
}

#[test]
fn the_demo_ends_by_itself_with_a_picture_of_each_panel() {
    let rig = Rig::prepare(&[]);
    let mut demo = rig.command(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/demo"));
    let binaries = std::path::Path::new(lcdd_path()).parent().unwrap();
    let shown = Ran::of(
        demo.arg("--exit").env("LCDD_BINARIES", binaries).env("LCDD_DEMO_DIR", rig.path("demo")),
        b"",
    )
    .ok();
    assert!(shown.contains("│Größe 5 € ±2 µs"), "{shown}");
    for name in ["small", "front", "strip", "wide", "tft", "oled", "color", "thermostat"] {
        let picture = Picture::decode(&std::fs::read(rig.path(&format!("demo/{name}.png"))).unwrap());
        assert!(picture.count(picture.at(0, 0)) < picture.pixels.len() * 19 / 20, "{name}");
    }
}
