//! Expected pictures. With LCDD_BLESS set, they are written instead: look at them before you commit.

use std::path::Path;

use image::{GenericImage, Rgb, RgbImage};
use lcdd::front::pages::look::Draft;
use serde_json::json;

use crate::bench::{facts, panel, picture};

const PANELS: [(&str, &str, &str); 12] = [
    ("8x2", "HD44780", "8x2"),
    ("16x2", "HD44780", "16x2"),
    ("20x4", "HD44780", "20x4"),
    ("84x48", "PCD8544", "84x48"),
    ("122x32", "WG12232A", "122x32"),
    ("128x32", "SSD1306", "128x32"),
    ("128x64", "SSD1306", "128x64"),
    ("240x64", "WO24064B", "240x64"),
    ("160x80", "ST7735 IPS", "160x80"),
    ("240x240", "ST7789", "240x240"),
    ("round", "GC9A01", "240x240"),
    ("320x240", "WM-F3224V4", "320x240"),
];

/// The sheets one below the other, with a gray line between them.
fn stacked(sheets: &[RgbImage]) -> RgbImage {
    let (width, pitch) = (sheets[0].width(), sheets[0].height() + 1);
    let mut all = RgbImage::from_pixel(width, pitch * sheets.len() as u32 - 1, Rgb([128; 3]));
    sheets.iter().zip(0..).for_each(|(sheet, at)| all.copy_from(sheet, 0, at * pitch).unwrap());
    all
}

/// Rounding differs a little between processors.
fn looks_alike(one: &RgbImage, other: &RgbImage) -> bool {
    one.dimensions() == other.dimensions() && one.iter().zip(other.iter()).all(|(a, b)| a.abs_diff(*b) <= 16)
}

fn check(name: &str) {
    let book = Draft::read(include_str!("examples.toml")).unwrap().book;
    let mut values =
        json!({ "song": "Clair de lune", "volume": 60, "outside": 17, "room": 21.44, "humidity": 52 });
    if name == "hot" {
        values["temp"] = json!(81);
    }
    let mut wrong = Vec::new();
    for (title, module, size) in PANELS {
        let glasses = panel(module, size).show(book.page(name).unwrap(), &facts(values.clone())).unwrap();
        let shown = stacked(&glasses.iter().map(picture).collect::<Vec<_>>());
        let file = format!("{name}-{title}.png");
        let expected = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/looks/expected").join(&file);
        if std::env::var_os("LCDD_BLESS").is_some() {
            shown.save(&expected).unwrap();
        } else if !looks_alike(&image::open(&expected).unwrap().into_rgb8(), &shown) {
            wrong.push(Path::new(env!("CARGO_TARGET_TMPDIR")).join(file));
            shown.save(wrong.last().unwrap()).unwrap();
        }
    }
    assert!(wrong.is_empty(), "these differ from tests/looks/expected: {wrong:#?}");
}

#[test]
fn status() {
    check("status");
}

#[test]
fn clock() {
    check("clock");
}

#[test]
fn text_and_a_bar() {
    check("music");
}

#[test]
fn a_big_figure() {
    check("hot");
}

#[test]
fn a_qr_code() {
    check("address");
}

#[test]
fn an_icon_labels_and_a_graph() {
    check("weather");
}
