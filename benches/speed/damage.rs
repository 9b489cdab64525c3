//! Whether the work follows what changed: one cell on two sizes of panel, and a whole frame, beside luma.

use lcdd_draw::canvas::Rect;
use lcdd_rig::work::{COLOR_ON_SPI, Change, LARGE_COLOR_ON_SPI};

use crate::frames::{CHANGES, by_luma};
use crate::pipeline::{Way, microseconds};
use crate::table::{head, rounded, row};

fn beside(theirs: f64, ours: f64) -> String {
    format!("{} ({}x)", rounded(theirs), rounded(theirs / ours))
}

fn one_cell() {
    let screens = [COLOR_ON_SPI, LARGE_COLOR_ON_SPI];
    let films = screens.each_ref().map(|screen| screen.film(Change::OneCell, CHANGES));
    let ili9341 = by_luma("ili9341", &screens[0], &films[0]).processor;
    let ili9488 = by_luma("ili9488", &screens[1], &films[1]).processor;
    let cell = COLOR_ON_SPI.one_cell();
    head(&[
        "One 10x20 cell, processor µs",
        "240x240",
        "luma `ili9341`",
        "480x320",
        "luma `ili9488`",
        "480x320 to 240x240",
    ]);
    for (name, way) in [
        ("a call on the display", Way::CallOnDisplay(cell)),
        ("a call on a layer", Way::CallOnLayer(cell)),
        ("`PresentRegion`", Way::Buffer(cell)),
        ("a mapped surface", Way::Surface),
    ] {
        let [small, large] = [0, 1].map(|at| microseconds(&screens[at], &films[at], way));
        row(
            name,
            &[
                rounded(small),
                beside(ili9341, small),
                rounded(large),
                beside(ili9488, large),
                rounded(large / small),
            ],
        );
    }
}

fn whole_frame() {
    let film = COLOR_ON_SPI.film(Change::Everything, CHANGES);
    let st7789 = by_luma("st7789", &COLOR_ON_SPI, &film).processor;
    head(&["A whole frame, processor µs", "240x240", "luma `st7789`"]);
    for (name, way) in
        [("a mapped surface", Way::Surface), ("`Present`", Way::Buffer(Rect::new(0, 0, 240, 240)))]
    {
        let ours = microseconds(&COLOR_ON_SPI, &film, way);
        row(name, &[rounded(ours), beside(st7789, ours)]);
    }
}

pub fn run() {
    one_cell();
    whole_frame();
}
