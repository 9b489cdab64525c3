//! `lcdctl modules`, and the module files' hints.

use lcdd_base::table::files::Source;
use lcdd_config::{Config, check_module};
use lcdd_panel::modules::{Catalogue, Hints};
use lcdd_rig::*;
use serde_json::Value;

use crate::terminal::assert_mentions;

fn modules(rig: &Rig, words: &[&str]) -> Ran {
    rig.lcdctl(&[&["modules", "--config", "lcdd.toml"], words].concat(), b"")
}

fn names(listing: &str) -> Vec<&str> {
    listing.lines().skip(1).map(|line| line.split("  ").next().unwrap()).collect()
}

#[test]
fn the_list_and_the_json_have_every_file() {
    let rig = Rig::prepare(&[]);
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/modules")).unwrap();
    let mut stems: Vec<String> =
        folder.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    let listing = modules(&rig, &[]).ok();
    let json: Vec<Value> = serde_json::from_str(&modules(&rig, &["--json"]).ok()).unwrap();
    let mut listed = names(&listing);
    assert_eq!(json.iter().map(|module| &module["name"]).collect::<Vec<_>>(), listed);
    stems.sort();
    listed.sort();
    assert_eq!(listed, stems);
    let oled = json.iter().find(|module| module["name"] == "SSD1306").unwrap();
    assert_eq!((&oled["size"], &oled["buses"][0]), (&"128x64".into(), &"i2c".into()));
}

#[test]
fn words_narrow_the_list() {
    let rig = Rig::prepare(&[]);
    assert_eq!(names(&modules(&rig, &["pimoroni", "ROUND"]).ok()), ["ST7789 round"]);
    assert_eq!(names(&modules(&rig, &["72x40"]).ok()), ["SSD1306", "SSD1315"]);
    assert_eq!(modules(&rig, &["color"]).ok(), modules(&rig, &["colour"]).ok());
    assert!(names(&modules(&rig, &["0.96", "oled"]).ok()).contains(&"SSD1306"));
    let slip = modules(&rig, &["SSD1360"]);
    assert_eq!(slip.code, 1);
    assert_mentions(&slip.error, &["no module matches", "did you mean SSD1306?"]);
    assert_mentions(&modules(&rig, &["WH0802A-YGH-JT#"]).ok(), &["module = \"WH0802A-YGH-JT#\"", "DB7"]);
}

#[test]
fn a_search_takes_sizes_and_inches_as_shops_write_them() {
    let rig = Rig::prepare(&[]);
    let two_inches = &["ST7789", "Waveshare 2.0 LCD"][..];
    for (words, expected) in [
        ("2.0 inch ST7789", two_inches),
        ("2\" st7789v", two_inches),
        ("ST7789 2inch display", two_inches),
        ("st7789 320x240", &["Display HAT Mini", "ST7789", "Waveshare 2.0 LCD"]),
        ("ST7789 320 x 172", &["ST7789"]),
        ("0,96 Inch OLED Display Module IIC 128*64", &["SSD1306"]),
        ("1.8-inch TFT 160×128", &["ST7735", "ST7735 green tab", "ST7735 red tab"]),
        ("0.42 inch OLED", &["SSD1306"]),
        ("ST7789 240x280px", &["ST7789", "Whisplay"]),
        ("ST7789,240x320,2.0inch", two_inches),
        ("2.0 inch 240(RGB)x320 ST7789V", two_inches),
        ("1.3 inch 12864 OLED I2C", &["SH1106"]),
        ("IIC/I2C 2004 20x4 LCD PCF8574T for ESP8266", &["LCD2004", "WH2004A"]),
        ("display hat", &["Display HAT Mini"]),
        ("dfrobot 0x30", &["DFRobot RGB LCD 0x30"]),
    ] {
        assert_eq!(names(&modules(&rig, &[words]).ok()), expected, "{words}");
    }
    assert_eq!(modules(&rig, &["SSD1351 128x128"]).code, 1);
}

#[test]
fn a_full_name_gives_a_table_that_loads_and_its_wiring() {
    let (rig, catalogue) = (Rig::prepare(&[]), Catalogue::built_in());
    for module in catalogue.all() {
        let printed = modules(&rig, &[&module.name.to_lowercase()]).ok();
        let (table, wiring) = printed.split_once("\n\n").unwrap();
        let source = Source { name: module.name.clone(), text: table.replace("\n#", "\n") };
        let config = Config::from_sources(&[source], &catalogue).unwrap();
        assert_eq!(config.displays[0].display.panel.module(), module.name);
        assert_eq!(config.conflicts, []);
        assert_mentions(wiring, &["Goes to"]);
    }
}

#[test]
fn every_cure_names_a_module_that_exists() {
    let catalogue = Catalogue::built_in();
    for module in catalogue.all() {
        check_module(module, &catalogue).unwrap();
        for cure in Hints::of(module).unwrap().cures {
            if let Some(name) = cure.keys.peek("module") {
                catalogue.named(&name.text().unwrap()).unwrap();
            }
        }
    }
}
