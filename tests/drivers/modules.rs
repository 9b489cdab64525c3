//! Every built-in module is whole, shows its picture on its own simulated glass, and is in the manual.

use std::collections::BTreeSet;

use lcdd_config::check_module;
use lcdd_ctl::modules::Summary;
use lcdd_draw::canvas::Size;
use lcdd_panel::modules::Catalogue;
use lcdd_rig::wired::*;
use lcdd_sim::{Model, Product};

fn summaries() -> Vec<Summary> {
    let catalogue = Catalogue::built_in();
    catalogue.all().into_iter().map(|module| Summary::of(module, &catalogue).unwrap()).collect()
}

fn assert_shows_the_card(keys: &str) {
    assert_shown_by(Wired::new(keys, 1), keys);
}

/// Draws the test card in values that need no dithering, and requires it on the glass.
fn assert_shown_by(mut wired: Wired, keys: &str) {
    let card = wired.config.base_painter().test_card("lcdd", wired.config.has_color()).unwrap();
    wired.canvas.apply(&card);
    let Size { width, height } = wired.canvas.size;
    for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
        let value = wired.canvas.get(x, y);
        let exact = match wired.config.has_cells() {
            true if value < 0x80 => value,
            true => RARE[0].into(),
            false => (value >> 7 & 0x01_0101) * 0xFF,
        };
        wired.canvas.set(x, y, exact);
    }
    assert!(wired.show().bytes > 0 || wired.config.panel.module() == "framebuffer", "{keys}");
    assert!(wired.is_right(), "{keys}");
    wired.assert_no_breach();
}

#[test]
fn every_module_shows_the_test_card() {
    let catalogue = Catalogue::built_in();
    catalogue.all().into_iter().for_each(|module| check_module(module, &catalogue).unwrap());
    for summary in summaries() {
        let config = parse(&format!("[display.it]\n{}", summary.example)).unwrap();
        let doubts = config.all_warnings();
        assert_eq!(doubts.len(), usize::from(summary.name == "PiTFT 2.8"), "{}: {doubts:?}", summary.name);
        assert_shows_the_card(&summary.example);
    }
}

#[test]
fn every_glass_of_a_bare_chip_shows_the_test_card() {
    let is_bare = |summary: &Summary| summary.name == summary.chip && summary.sizes.len() > 1;
    let chips: Vec<Summary> = summaries().into_iter().filter(is_bare).collect();
    assert!(chips.len() >= 5);
    for Summary { example, sizes, .. } in chips {
        sizes.iter().for_each(|size| assert_shows_the_card(&format!("{example}size = '{size}'")));
    }
}

#[test]
fn a_colour_glass_with_an_offset_is_right_however_it_is_mounted() {
    for (quarters, size) in (0..4).zip(["135x240", "240x135"].repeat(2)) {
        let keys = format!(
            "{ST7789}
size = '{size}'
mounted = {}",
            90 * u32::from(quarters)
        );
        let glass = Model::Panel(Product::named("ST7789", [135, 240]).unwrap().turned(quarters));
        assert_shown_by(Wired::altered(&keys, 1, |harness| harness.model = glass), &keys);
    }
}

#[test]
fn a_size_that_is_written_sideways_keeps_its_glass() {
    for (module, size, offset) in [("ST7735 IPS", "160x80", [26, 1]), ("ST7735 green tab", "160x128", [2, 1])]
    {
        let keys = format!("module = '{module}'\nsize = '{size}'\npins = {{ dc = 25 }}");
        assert_eq!(configure(&keys).panel.hardware.glass.offset, offset);
        assert_shows_the_card(&keys);
    }
}

#[test]
fn a_wrong_offset_or_colour_key_shows_on_the_simulated_glass() {
    for wrong in ["size = '135x240'\noffset = [0, 0]", "invert = false", "bgr = true"] {
        let mut wired = Wired::new(&format!("{ST7789}\n{wrong}"), 1);
        wired.canvas.set(0, 0, 0xFF_0000);
        wired.show();
        assert!(!wired.is_right(), "{wrong}");
    }
}

#[test]
fn the_manuals_table_has_each_module_in_the_row_of_its_chip() {
    let painter = include_str!("../../docs/modules.md");
    let table = painter.split("## The modules").nth(1).unwrap().split("\n## ").next().unwrap();
    let summaries = summaries();
    let mut listed = BTreeSet::new();
    for row in table.lines().filter(|line| line.starts_with("| ")).skip(1) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        assert!(!cells[5].is_empty(), "{row} does not say what it was checked against");
        for name in cells[2].split('`').skip(1).step_by(2) {
            listed.insert((cells[1].to_owned(), name.to_owned()));
        }
        if let Some(bare) = summaries.iter().find(|summary| summary.name == cells[1]) {
            assert!(bare.sizes.iter().all(|size| cells[3].contains(size)), "{:?} in {row}", bare.sizes);
            assert_eq!(cells[4], bare.buses.join(", "), "{row}");
        }
    }
    assert_eq!(listed, summaries.into_iter().map(|summary| (summary.chip, summary.name)).collect());
}
