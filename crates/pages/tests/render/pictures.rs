//! Expected pictures. With LCDD_BLESS set, they are written instead: look at them before you commit.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{GenericImage, Rgb, RgbImage};
use lcdd_pages::Draft;
use serde_json::json;

use crate::bench::{built_in, facts, panel, picture};
use crate::poster::{COLOR, GRAY_LCD, GREEN_LCD, OLED, Shape, framed, poster};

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

/// Where `shown` has been saved, if it is not like the `expected` file of the repository.
pub fn compare(shown: &RgbImage, expected: &str) -> Option<PathBuf> {
    let expected = Path::new(env!("CARGO_MANIFEST_DIR")).join(expected);
    let is_kept = || image::open(&expected).is_ok_and(|kept| kept.into_rgb8() == *shown);
    if std::env::var_os("LCDD_BLESS").is_some() && !is_kept() {
        let file = BufWriter::new(File::create(&expected).unwrap());
        shown
            .write_with_encoder(PngEncoder::new_with_quality(
                file,
                CompressionType::Best,
                FilterType::NoFilter,
            ))
            .unwrap();
    }
    let actual = Path::new(env!("CARGO_TARGET_TMPDIR")).join(expected.file_name().unwrap());
    let is_wrong = !looks_alike(&image::open(&expected).unwrap().into_rgb8(), shown);
    is_wrong.then_some(actual).inspect(|actual| shown.save(actual).unwrap())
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
        wrong.extend(compare(&shown, &format!("tests/render/expected/{name}-{title}.png")));
    }
    assert!(wrong.is_empty(), "these differ from tests/render/expected: {wrong:#?}");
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

#[test]
fn the_manuals_picture_is_current() {
    let one = |name: &str, title: &str, sheet: usize, tones| {
        let (_, module, size) = PANELS.into_iter().find(|panel| panel.0 == title).unwrap();
        let glasses = panel(module, size).show(&built_in(name), &facts(json!({}))).unwrap();
        framed(&picture(&glasses[sheet]), tones, if title == "round" { Shape::Round } else { Shape::Square })
    };
    let rows = [
        vec![
            one("status", "16x2", 0, GREEN_LCD),
            one("status", "16x2", 1, GREEN_LCD),
            one("status", "20x4", 0, GREEN_LCD),
            one("clock", "20x4", 0, GREEN_LCD),
        ],
        vec![
            one("status", "128x64", 0, OLED),
            one("clock", "128x64", 0, OLED),
            one("status", "128x32", 0, OLED),
            one("status", "84x48", 0, GRAY_LCD),
        ],
        vec![
            one("status", "240x240", 0, COLOR),
            one("status", "round", 0, COLOR),
            one("clock", "round", 0, COLOR),
            one("status", "160x80", 0, COLOR),
        ],
    ];
    assert_eq!(compare(&poster(&rows), "../../docs/pages.png"), None, "run scripts/make-pages-picture");
}
