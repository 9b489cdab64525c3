//! Grids, tiles, gauges, ranges, graphs of lists, and pushed pictures.

use image::{DynamicImage, Rgb, RgbImage};
use lcdd_draw::canvas::Rect;
use lcdd_draw::canvas::color::Color;
use lcdd_pages::{Facts, History};
use serde_json::json;

use crate::bench::{Live, cells, facts, page, panel};

fn color_panel(keys: &str) -> Live {
    Live::new(&page(keys), panel("WM-F3224V4", "320x240").config())
}

fn with_cover(mut facts: Facts, color: [u8; 3]) -> Facts {
    facts.set_picture("cover", DynamicImage::from(RgbImage::from_pixel(8, 8, Rgb(color))));
    facts
}

/// The box around the pixels of `color` within `area`.
fn extent(live: &Live, color: u32, area: Rect) -> Option<Rect> {
    let all = (area.y..area.y + area.height).flat_map(|y| (area.x..area.x + area.width).map(move |x| (x, y)));
    let found: Vec<_> =
        all.filter(|&(x, y)| live.canvas.get(x as usize, y as usize) == Color::opaque(color).0).collect();
    let (left, right) = (found.iter().map(|at| at.0).min()?, found.iter().map(|at| at.0).max()?);
    let (top, bottom) = (found[0].1, found[found.len() - 1].1);
    Some(Rect { x: left, y: top, width: right - left + 1, height: bottom - top + 1 })
}

const GLASS: Rect = Rect { x: 0, y: 0, width: 320, height: 240 };

#[test]
fn in_a_grid_tiles_are_equally_large_and_so_are_their_figures() {
    let colors = [0x10_0000, 0x00_1000, 0x00_0010, 0x10_1000, 0x00_1010, 0x10_0010];
    let texts = ["1", "1111", "11", "111", "1", "11"];
    let tiles: Vec<String> = colors
        .iter()
        .zip(texts)
        .map(|(color, text)| format!("{{ big = '{text}', tile = '#{color:06x}' }}"))
        .collect();
    let mut live =
        color_panel(&format!("grid = true\nrows = [[{}], [{}]]", tiles[..3].join(","), tiles[3..].join(",")));
    live.draw(&facts(json!({})), 0, 0);
    let tiles = colors.map(|color| extent(&live, color, GLASS).unwrap());
    let figures = tiles.map(|tile| extent(&live, 0xFF_FFFF, tile).unwrap().height);
    for (at, tile) in tiles.iter().enumerate() {
        assert!(
            (tile.width - tiles[0].width).abs() <= 1 && (tile.height - tiles[0].height).abs() <= 1,
            "{tiles:?}"
        );
        assert_eq!((tile.x, figures[at]), (tiles[at % 3].x, figures[0]));
    }
}

#[test]
fn text_on_a_bright_tile_is_dark() {
    let mut live = color_panel("rows = [{ big = '8', tile = 'yellow' }]");
    live.draw(&facts(json!({})), 0, 0);
    let tile = extent(&live, 0xFF_FF00, GLASS).unwrap().inset(12);
    assert!(extent(&live, 0, tile).is_some() && extent(&live, 0xFF_FFFF, tile).is_none());
}

#[test]
fn a_figure_over_a_tile_and_a_background_redraws_only_itself() {
    let mut live = color_panel(
        "background = 'cover'\nrows = [[{ label = 'A', big = '{{ a }}', tile = true }, { gauge = 'b', tile = true }], 'c']",
    );
    let mut facts = with_cover(facts(json!({ "a": 11, "b": 20 })), [200, 40, 40]);
    live.draw(&facts, 0, 0);
    for name in ["a", "b"] {
        facts.set(name, json!(77));
        let patches = live.draw(&facts, 0, 0).patches;
        assert!(patches.len() == 1 && patches[0].canvas.size.area() < 320 * 240 / 5, "{name}");
    }
    let piecemeal = live.canvas.clone();
    live.layout.forget();
    live.draw(&facts, 0, 0);
    assert!(live.canvas == piecemeal);
}

#[test]
fn a_background_is_dimmed_follows_its_value_and_is_left_out_without_colour() {
    let keys = "background = 'cover'\nrows = ['a']";
    let mut live = color_panel(keys);
    let mut corner = |facts: &Facts| {
        live.draw(facts, 0, 0);
        Color(live.canvas.get(319, 239)).rgb()
    };
    assert_eq!(corner(&with_cover(facts(json!({})), [255; 3])), [76; 3]);
    assert_eq!(corner(&with_cover(facts(json!({})), [0, 0, 100])), [0, 0, 55]);
    assert_eq!(corner(&facts(json!({}))), [0; 3]);
    for (module, size) in [("SSD1306", "128x64"), ("HD44780", "16x2")] {
        let png = |facts: Facts| panel(module, size).show(&page(keys), &facts).unwrap().remove(0).png;
        assert_eq!(png(with_cover(facts(json!({})), [255; 3])), png(facts(json!({}))));
    }
}

#[test]
fn a_picture_is_named_by_its_value_or_by_a_text() {
    for expression in ["cover", "which", "missing or cover"] {
        let mut live = color_panel(&format!("rows = [{{ picture = '{expression}' }}, 'a']"));
        live.draw(&facts(json!({ "which": "cover" })), 0, 0);
        assert!(live.layout.needs().names.contains("cover"), "{expression}");
        for color in [0xFF_0000_u32, 0x00_FF00] {
            live.draw(&with_cover(facts(json!({ "which": "cover" })), Color(color).rgb()), 0, 0);
            assert!(extent(&live, color, GLASS).unwrap().width > 100, "{expression}");
        }
    }
    let on_cells =
        cells("8x2", &page("rows = [{ picture = 'cover' }, 'a']"), &with_cover(facts(json!({})), [9; 3]));
    assert_eq!(on_cells, [["a       ", "        "]]);
}

#[test]
fn a_gauge_fills_clockwise_and_is_a_bar_where_there_is_no_room() {
    let mut live = color_panel("rows = [{ gauge = 'v', color = 'red' }]");
    let mut filled = |value: i32| {
        live.draw(&facts(json!({ "v": value })), 0, 0);
        extent(&live, 0xFF_0000, GLASS).map(|arc| arc.x + arc.width)
    };
    assert_eq!(filled(0), None);
    assert!(filled(25) < Some(140) && (160..185).contains(&filled(50).unwrap()) && filled(100) > Some(260));

    let values = facts(json!({}));
    let [gauges, bars] =
        ["gauge", "bar"].map(|kind| page(&format!("rows = [{{ label = 'A', {kind} = 'cpu' }}, 'b', 'c']")));
    for (module, size) in [("HD44780", "20x4"), ("SSD1306", "128x32")] {
        let png = |page| panel(module, size).show(page, &values).unwrap().remove(0).png;
        assert_eq!(png(&gauges), png(&bars), "{module}");
    }
}

#[test]
fn the_ends_of_a_range_may_be_expressions() {
    let page = page("rows = [{ bar = 'at', max = 'length' }]");
    for (length, row) in
        [(json!(100), "██▋   50"), (json!(50), "█████ 50"), (json!(0), "      50"), (json!(null), "      50")]
    {
        assert_eq!(cells("8x2", &page, &facts(json!({ "at": 50, "length": length })))[0][0], row);
    }
}

#[test]
fn an_auto_range_has_round_ends_and_is_shown() {
    let page = page("rows = [{ graph = 'v', min = 'auto', max = 'auto', span = '24h' }]");
    let ends = |low: f64, high: f64| {
        let (graph, mut facts) = (&page.graphs()[0], facts(json!({})));
        let past = History::from_fn(graph.span(), |age| Some(if age < 120 { high } else { low }));
        facts.history.insert(graph.key().to_owned(), past);
        let rows = cells("16x2", &page, &facts).remove(0);
        [1, 0].map(|row| rows[row].split_whitespace().next().unwrap().to_owned())
    };
    assert_eq!(ends(3.2, 13.7), ["2", "14"]);
    assert_eq!(ends(-0.31, 0.42), ["-0.4", "0.5"]);
    assert_eq!(ends(21.0, 21.0), ["20", "22"]);
    assert_eq!(ends(0.0, 0.0), ["0", "1"]);
    assert_eq!(ends(120.0, 4_700_000.0), ["0", "5M"]);
}

#[test]
fn a_graph_draws_a_list_and_then_needs_no_history() {
    let page = page("rows = [{ graph = 'v', style = 'bars' }]");
    let mut live = Live::new(&page, panel("HD44780", "8x2").config());
    live.draw(&facts(json!({ "v": [100, null, 0, "25"] })), 0, 0);
    assert_eq!([live.row(0), live.row(1)], ["██      ", "██  __▄▄"]);
    assert_eq!(live.layout.graphs().count(), 0);
    live.draw(&facts(json!({ "v": vec![0; 10_000] })), 0, 0);
    assert_eq!(live.layout.errors().next(), Some("Error: a graph draws a list of at most 4096 items"));
}

#[test]
fn bars_redraw_only_what_has_risen_or_fallen() {
    let mut live = color_panel("rows = [{ graph = 'v', style = 'bars' }]");
    let random = &mut fastrand::Rng::with_seed(1);
    let mut levels = vec![50; 16];
    live.draw(&facts(json!({ "v": levels })), 0, 0);
    for _ in 0..20 {
        levels = levels.iter().map(|level| level + random.i32(-12..=12)).collect();
        let patches = live.draw(&facts(json!({ "v": levels })), 0, 0).patches;
        assert!(patches.iter().map(|patch| patch.canvas.size.area()).sum::<usize>() < 320 * 240 / 8);
    }
    let piecemeal = live.canvas.clone();
    live.layout.forget();
    live.draw(&facts(json!({ "v": levels })), 0, 0);
    assert!(live.canvas == piecemeal);
}

#[test]
fn size_and_bold_change_the_letters_of_one_cell() {
    let letters = |keys: &str| {
        let mut live =
            color_panel(&format!("rows = [{{ text = 'HH', color = 'red', {keys} }}, {{ graph = 'cpu' }}]"));
        live.draw(&facts(json!({})), 0, 0);
        let inked = live.canvas.values().filter(|&pixel| pixel == 0xFFFF_0000).count();
        (extent(&live, 0xFF_0000, GLASS).unwrap().height, inked)
    };
    let [small, normal, large, bold] =
        ["size = 'small'", "bold = false", "size = 'large'", "bold = true"].map(letters);
    assert!(small.0 < normal.0 && normal.0 < large.0 && bold.0 == normal.0 && bold.1 > normal.1);
}
