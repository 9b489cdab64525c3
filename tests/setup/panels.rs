//! From a panel that differs from the first guess to the daemon's status page.

use lcdd_rig::*;

use crate::eyes;
use crate::terminal::*;

/// How a setup went.
struct Visit {
    rig: Rig,
    /// What was seen on each card.
    seen: Vec<&'static str>,
    /// The lines of the new file, between its heading and its pages.
    keys: Vec<String>,
    screen: String,
}

/// Takes what is proposed, but for the module if the person knows better, and tells what the glass shows.
fn set_up(wired: &str, module_answers: &[&str]) -> Visit {
    let rig = Rig::start(&[]);
    let before = files(&rig);
    let mut terminal = Terminal::open(&rig, wired, &[]);
    let (mut seen, mut module_answers) = (Vec::new(), module_answers.iter());
    while let Some(text) = terminal.next() {
        assert_eq!(files(&rig), before);
        assert!(terminal.screen.matches("\n> ").count() < 40, "it goes in a circle");
        let answer = match text.lines().last().unwrap() {
            question if question.starts_with("Which module") => module_answers.next().unwrap_or(&""),
            question if question.starts_with("What do you see") => {
                seen.push(eyes::glass(&std::fs::read(rig.path("glass")).unwrap()));
                seen.last().unwrap()
            }
            question if question.contains("(yes") => "yes",
            _ => "",
        };
        terminal.press(&format!("{answer}\n"));
    }
    assert!(terminal.process.wait().success());
    let mut keys: Vec<String> = files(&rig)["front.toml"].lines().map(str::to_owned).collect();
    assert_eq!([keys.remove(0), keys.pop().unwrap()], ["[display.front]", "pages = [\"status\"]"]);
    eventually_eq(|| rig.get::<String>("front", "Page"), "status");
    Visit { rig, seen, keys, screen: terminal.screen.clone() }
}

impl Visit {
    /// The daemon shows its status page, and then the same card as the person called right.
    #[track_caller]
    fn assert_daemon_agrees(&self) {
        let last_seen = std::fs::read(self.rig.path("glass")).unwrap();
        let is_blank = |picture: Picture| picture.count(picture.at(0, 0)) == picture.pixels.len();
        eventually(|| !is_blank(self.rig.picture("front")));
        self.rig.call("front", "Display.ShowTestCard", &());
        match std::str::from_utf8(&last_seen) {
            Ok(text) => eventually_eq(|| self.rig.text("front"), text.lines().collect::<Vec<_>>()),
            Err(_) => eventually_eq(|| self.rig.picture("front"), Picture::decode(&last_seen)),
        }
    }
}

#[test]
fn the_usual_oled_is_one_line() {
    let visit = set_up("module = 'SSD1306'", &[]);
    assert_eq!(visit.seen, ["right"]);
    assert_eq!(visit.keys, ["module = \"SSD1306\""]);
    visit.assert_daemon_agrees();
}

#[test]
fn an_sh1106_for_an_ssd1306() {
    let visit = set_up("module = 'SH1106'\naddress = 0x3D", &[]);
    assert_eq!(visit.seen, ["edge", "right"]);
    assert_eq!(visit.keys, ["module = \"SH1106\"", "address = 0x3d"]);
    assert_mentions(&visit.screen, &["the start sequence of the SH1106. (yes or no)"]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_128x32() {
    let visit = set_up("module = 'SSD1306'\nsize = '128x32'", &[]);
    assert_eq!(visit.seen, ["size", "right"]);
    assert_eq!(visit.keys, ["module = \"SSD1306\"", "size = \"128x32\""]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_20x4_with_its_backpack_at_0x3f() {
    let visit = set_up("module = 'LCD2004'\naddress = 0x3F", &[]);
    assert_eq!(visit.seen, ["size", "right"]);
    assert_eq!(visit.keys, ["module = \"LCD1602\"", "address = 0x3f", "size = \"20x4\""]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_backpack_with_another_wiring() {
    let visit = set_up("module = 'LCD1602'\naddress = 0x20\nbackpack = 'mjkdz'", &[]);
    assert_eq!(visit.keys, ["module = \"LCD1602\"", "address = 0x20", "backpack = \"mjkdz\""]);
    assert_mentions(&visit.screen, &["potentiometer"]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_backlight_chip_tells_which_board_it_is() {
    let visit = set_up("module = 'Grove RGB LCD v5'", &[]);
    assert_eq!(visit.keys, ["module = \"Grove RGB LCD v5\""]);
}

const PINS: &str = "pins = { dc = 25, reset = 27 }";

#[test]
fn a_bgr_st7735_found_by_a_search() {
    let visit =
        set_up(&format!("module = 'ST7735 red tab'\n{PINS}"), &["no such thing", "colour 128x160", "1"]);
    assert_eq!(visit.seen, ["swapped", "right"]);
    assert_eq!(visit.keys, ["module = \"ST7735 red tab\"", "pins.dc = 25", "pins.reset = 27"]);
    assert_mentions(&visit.screen, &["no module matches", "DC, A0, RS", "GPIO25 (header pin 22)"]);
    visit.assert_daemon_agrees();
}

#[test]
fn an_st7735_with_an_offset() {
    let visit = set_up(&format!("module = 'ST7735 green tab'\n{PINS}"), &["st7735"]);
    assert_eq!(visit.seen, ["edge", "right"]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_2_inch_st7789_whose_band_of_noise_is_the_rest_of_its_glass() {
    let visit = set_up("module = 'Waveshare 2.0 LCD'", &["st7789"]);
    assert_eq!(visit.seen, ["edge", "right"]);
    assert!(visit.keys.contains(&"size = \"240x320\"".to_owned()), "{:?}", visit.keys);
    visit.assert_daemon_agrees();
}

#[test]
fn edge_offers_every_glass_that_would_show_noise() {
    let rig = Rig::prepare(&[]);
    for (chip, sizes) in [
        ("ST7789", &["240x320", "240x280", "172x320", "170x320", "135x240"][..]),
        ("ST7735", &["128x128"]),
        ("SSD1306", &[]),
    ] {
        let wired = format!("module = '{chip}'\nbus = 'spi'\n{PINS}");
        let mut terminal = Terminal::open(&rig, &wired, &["--module", chip, "--set", "bus=spi"]);
        terminal.answer("Drive it", "yes");
        terminal.answer("What do you see", "edge");
        let mut offered = Vec::new();
        while let Some(offer) = terminal.next().unwrap().lines().last().unwrap().strip_prefix("Try ") {
            offered.extend(offer.strip_prefix("size = \"").map(|size| size[..7].to_owned()));
            terminal.press("no\n");
        }
        assert_eq!(offered, sizes, "{chip}");
    }
}

#[test]
fn a_size_that_is_searched_for_is_the_first_that_is_shown() {
    for words in
        ["st7789 320x240", "2.0 inch ST7789", "2.0 inch TFT LCD Display ST7789V 240*320 SPI for Arduino"]
    {
        let visit = set_up("module = 'Waveshare 2.0 LCD'", &[words, "ST7789"]);
        assert_eq!(visit.seen, ["right"], "{words}");
    }
}

#[test]
fn a_start_sequence_keeps_its_orientation_when_the_card_is_turned() {
    let keys = format!("module = 'MIPI-DBI'\nsize = '240x320'\ninit = ['command 0x36 0x48']\n{PINS}");
    let wired = format!("{keys}\nfollow_init = true\nrotation = 180");
    let flags =
        ["--module", "MIPI-DBI", "--set", "init=['command 0x36 0x48']", "--seen", "upside-down", "--yes"];
    let rig = Rig::start(&[]);
    assert_mentions(&script(&rig, &wired, &flags).ok(), &["follow_init = true", "rotation = 180"]);
    assert_eq!(eyes::glass(&std::fs::read(rig.path("glass")).unwrap()), "right");
}

#[test]
fn an_inverted_glass() {
    let visit = set_up(&format!("module = 'ST7796 IPS'\n{PINS}"), &["ST7796"]);
    assert_eq!(visit.seen, ["negative", "right"]);
    assert_eq!(visit.keys[..2], ["module = \"ST7796\"", "invert = true"]);
}

#[test]
fn an_st7789_without_chip_select() {
    let visit = set_up(&format!("module = 'ST7789'\nchip_select = false\n{PINS}"), &["ST7789"]);
    assert_eq!(visit.keys[..2], ["module = \"ST7789\"", "chip_select = false"]);
    visit.assert_daemon_agrees();
}

#[test]
fn a_hat_that_gives_its_name() {
    let visit = set_up("module = 'Display HAT Mini'\nhat_name = 'Pimoroni Ltd. Display HAT Mini'", &[]);
    assert_eq!(visit.keys, ["module = \"Display HAT Mini\""]);
    visit.assert_daemon_agrees();
}

#[test]
fn every_way_of_mounting_a_glass() {
    let mountings = [
        ("rotation = 180", &["upside-down", "right"][..]),
        ("flip_x = true", &["mirrored", "right"]),
        ("flip_y = true", &["mirrored", "upside-down", "right"]),
        ("rotation = 90", &["sideways", "right"]),
        ("rotation = 270", &["sideways", "upside-down", "right"]),
        ("rotation = 90\nflip_x = true", &["mirrored", "sideways", "right"]),
    ];
    for (mounting, seen) in mountings {
        let wired = format!("module = 'SSD1306'\n{mounting}");
        let visit = set_up(&wired, &[]);
        assert_eq!(visit.seen, seen, "{mounting}");
        let reference = Rig::start(&["[display.front]", &wired]);
        [&visit.rig, &reference].iter().for_each(|rig| drop(rig.call("front", "Display.ShowTestCard", &())));
        eventually_eq(|| visit.rig.picture("front"), reference.picture("front"));
    }
}

#[test]
fn other_pins_a_step_back_and_another_module() {
    let rig = Rig::start(&[]);
    let look = || eyes::glass(&std::fs::read(rig.path("glass")).unwrap());
    let mut terminal =
        Terminal::open(&rig, "module = 'SSD1309'\nbus = 'spi'\npins = { dc = 24, reset = 27 }", &[]);
    terminal.answer("Which module", "Pirate Audio");
    terminal.answer("Drive it", "pins.dc = banana");
    assert_mentions(&terminal.answer("look again", "pins.dc=9"), &["pins.dc", "banana", "a GPIO line"]);
    terminal.answer("Drive it", "y");
    terminal.answer("What do you see", "module");
    terminal.answer("Which module", "ssd 1309");
    terminal.answer("Which bus", "usb");
    terminal.answer("Which bus", "SPI");
    terminal.answer("Drive it", "dc=24");
    assert_mentions(&terminal.answer("Drive it", "pins.dc=24"), &["dc: unknown key"]);
    assert_mentions(&terminal.answer("Drive it", "yes"), &["GPIO24 (header pin 18)"]);
    terminal.answer("What do you see", "");
    terminal.answer("What do you see", "upside down");
    terminal.expect("What do you see");
    assert_eq!(look(), "upside-down");
    terminal.press("back\n");
    terminal.expect("What do you see");
    assert_eq!(look(), "right");
    terminal.press("1\n");
    assert_eq!(terminal.end(), 0);
    assert_mentions(
        &files(&rig)["front.toml"],
        &["\"SSD1309\"\nbus = \"spi4\"\npins.dc = 24\npins.reset = 27\npages"],
    );
}

#[test]
fn a_glass_that_no_module_knows() {
    let rig = Rig::start(&[]);
    let wired = "module = 'SSD1306'\nsize = '96x64'\noffset = [16, 0]";
    let mut terminal = Terminal::open(&rig, wired, &["--module", "SSD1306"]);
    terminal.answer("Drive it", "yes");
    terminal.answer("What do you see", "size");
    terminal.answer("Which size", "960x64");
    assert_mentions(&terminal.answer("Which size", "96x64"), &["does not fit"]);
    terminal.answer("What do you see", "edge");
    terminal.answer("column and row", "16, 0");
    terminal.expect("What do you see");
    assert_eq!(eyes::glass(&std::fs::read(rig.path("glass")).unwrap()), "right");
    terminal.press("right\n");
    assert_eq!(terminal.end(), 0);
    assert_mentions(&files(&rig)["front.toml"], &["offset = [16, 0]\nsize = \"96x64\""]);
}
