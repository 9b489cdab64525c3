//! The files of `image` cells: missing, changing, shared, reused and limited.

use crate::*;

const TFT: &str = "[display.tft]\nmodule = 'ST7789'\npins = { dc = 25 }\nheal_interval = 0\n";
const RED: u32 = 0xFF_0000;
const GREEN: u32 = 0x00_FF00;
const BLUE: u32 = 0x00_00FF;

fn paint(rig: &Rig, name: &str, color: u32) {
    std::fs::write(rig.path(name), Picture::new(8, 8, |_, _| color).png()).unwrap();
}

/// A page with these files, eight to a row.
fn gallery(name: &str, files: &[impl AsRef<str>]) -> String {
    let cells: Vec<String> = files.iter().map(|file| format!("{{ image = '{}' }}", file.as_ref())).collect();
    let rows: Vec<String> = cells.chunks(8).map(|row| format!("[{}]", row.join(", "))).collect();
    format!("[page.{name}]\nseconds = 3600\nrows = [{}]\n", rows.join(", "))
}

fn launch(rig: &mut Rig) {
    rig.launch(rig.lcdd().arg("--simulate").env("LCDD_LOG", "debug"));
}

fn reload(rig: &Rig, config: &[&str]) {
    rig.configure(config);
    rig.call("", "Manager.Reload", &());
}

fn decodings(rig: &Rig) -> usize {
    rig.log().matches(" decoding ").count()
}

fn middle(rig: &Rig) -> u32 {
    rig.picture("tft").at(120, 120)
}

#[test]
fn a_picture_that_is_missing_or_damaged_is_blank_and_follows_its_file() {
    let mut rig = Rig::prepare(&[SMALL, TFT, "pages = ['p']", &gallery("p", &["art/today/logo.png"])]);
    for (name, color) in [("red", RED), ("green", GREEN), ("blue", BLUE)] {
        paint(&rig, name, color);
    }
    launch(&mut rig);
    assert_eq!(rig.objects(), ["small", "tft"]);
    eventually(|| rig.log().contains("page.p, row 1, cell 1.image: cannot read art/today/logo.png"));
    assert_eq!(rig.picture("tft").count(BLACK), 240 * 240);
    for (script, color) in [
        ("mkdir -p art/today; cp red art/today/logo.png", RED),
        ("cat green > art/today/logo.png", GREEN),
        ("head -c 40 red > art/today/logo.png", BLACK),
        ("cp blue new; mv new art/today/logo.png", BLUE),
        ("rm art/today/logo.png", BLACK),
        ("cp red target; ln -s ../../target art/today/logo.png", RED),
        ("cat green > target", GREEN),
        ("ln -sfn ../../blue art/today/logo.png", BLUE),
        ("mv art old; mkdir art monday tuesday; cp red monday/logo.png; ln -s ../monday art/today", RED),
        ("mkfifo tuesday/logo.png; ln -sfn ../tuesday art/today", BLACK),
        ("rm tuesday/logo.png; ln green tuesday/logo.png", GREEN),
        ("cat blue > green", BLUE),
        ("ln -sfn today art/today", BLACK),
    ] {
        rig.shell(script).ok();
        eventually_eq(|| (script, middle(&rig)), (script, color));
    }
    rig.wait_for_rest();
}

#[test]
fn a_picture_of_another_shape_gets_other_room() {
    let mut rig =
        Rig::prepare(&[TFT, "pages = ['p']", "[page.p]\nrows = [{ image = 'a.png', label = 'A' }]"]);
    let write =
        |rig: &Rig, width| std::fs::write(rig.path("a.png"), Picture::new(width, 50, |_, _| RED).png());
    write(&rig, 10).unwrap();
    launch(&mut rig);
    write(&rig, 400).unwrap();
    rig.ctl(&["reload"]);
    let changed = rig.picture("tft");
    rig.restart(Signal::TERM);
    eventually(|| rig.picture("tft") == changed);
    assert!(changed.count(RED) > 200 * 25);
}

#[test]
fn each_content_is_decoded_once_and_only_for_a_display_that_draws_it() {
    let mut rig = Rig::prepare(&[]);
    for (name, color) in [("a.png", RED), ("copy.png", RED), ("b.png", GREEN), ("c.png", BLUE)] {
        paint(&rig, name, color);
    }
    std::fs::write(rig.path("damaged.png"), "no picture").unwrap();
    let pages = [
        gallery("one", &["a.png"]),
        gallery("many", &["a.png", "./a.png", "copy.png", "damaged.png"].repeat(128)),
        gallery("unlisted", &["b.png"]),
        gallery("on_cells", &["c.png"]),
    ]
    .concat();
    let config = |list| [FRONT, "pages = ['on_cells']", TFT, list, OLED, "pages = ['one']", &pages];
    launch(&mut rig);
    for _ in 0..2 {
        reload(&rig, &config("pages = ['one', 'many']"));
        assert_eq!((decodings(&rig), middle(&rig), rig.words()), (2, RED, "c".to_owned()));
    }
    paint(&rig, "a.png", RED);
    reload(&rig, &config("pages = ['one', 'many']\nrefresh_hz = 9"));
    assert_eq!((decodings(&rig), middle(&rig)), (2, RED));
    reload(&rig, &config("pages = ['unlisted']"));
    assert_eq!((decodings(&rig), middle(&rig)), (3, GREEN));
    assert_eq!(rig.log().matches("cannot read damaged.png").count(), 1);
}

#[test]
fn pictures_past_the_limit_are_blank_until_there_is_room() {
    let mut rig = Rig::prepare(&[]);
    // Each keeps 900 KiB, so 109 fit. The bytes after its end make each file differ.
    let png = rig.shell("convert -size 480x480 xc:red png32:-").bytes;
    let names: Vec<String> = (0..112).map(|index| format!("{index}.png")).collect();
    for name in &names {
        std::fs::write(rig.path(name), [&png, name.as_bytes()].concat()).unwrap();
    }
    let pages = [gallery("first", &names[..111]), gallery("last", &names[111..])].concat();
    launch(&mut rig);
    let hidden = pages.replacen("seconds", "when = 'false'\nseconds", 1);
    for _ in 0..2 {
        reload(&rig, &[TFT, "pages = ['first', 'last']", &hidden]);
        eventually_eq(|| rig.log().matches("limit of 96 MiB").count(), 3);
        assert_eq!((decodings(&rig), middle(&rig)), (109, BLACK));
    }
    rig.shell("rm 0.png 1.png 2.png").ok();
    eventually_eq(|| middle(&rig), RED);
}

#[test]
fn the_event_thread_reads_neither_the_configuration_nor_pictures() {
    let mut rig = Rig::prepare(&[]);
    std::fs::write(rig.path("a.png"), Picture::scene(300, 300, 1).png()).unwrap();
    launch(&mut rig);
    let io = rig.proc(&format!("task/{}/io", rig.daemon.as_ref().unwrap().0.id()));
    let read = || -> u64 {
        std::fs::read_to_string(&io).unwrap().split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    let (own, all) = (read(), rig.bytes_read());
    reload(&rig, &[TFT, "pages = ['p']", &gallery("p", &["a.png"]), &"#".repeat(100_000)]);
    assert!(rig.bytes_read() - all > 200_000 && read() - own < 50_000);
}

#[test]
fn check_warns_of_the_pictures_of_every_page() {
    let pages = [gallery("p", &["good.png", "absent.png"]), gallery("unlisted", &["lcdd.toml"])].concat();
    let rig = Rig::prepare(&[TFT, "pages = ['p']", &pages]);
    paint(&rig, "good.png", RED);
    let said = Ran::of(rig.lcdd().arg("--check"), b"").ok();
    assert_eq!(said.matches("warning: ").count(), 2, "{said}");
    assert!(
        said.contains("cannot read absent.png: No such file") && said.contains("page.unlisted"),
        "{said}"
    );
}
