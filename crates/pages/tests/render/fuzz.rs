//! Random pages on random screens.

use fastrand::Rng;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Size;
use lcdd_pages::{Draft, Facts, Focus};
use serde_json::{Value, json};

use crate::bench::{Live, facts, panel};

const TEMPLATES: [&str; 14] = [
    "",
    " ",
    "{{ a }}",
    "{{ b|percent }}",
    "{{ a|bytes }}",
    "{{ now|time }}",
    "gypsy Ångström",
    "Привет ♪ 日本語 שלום",
    "{{ a / 0 }}",
    "{{ b|duration }} {{ a|date }}",
    "A line that is far too long for most of these screens",
    "{{ b|degrees(a) }}",
    "{% for c in a %}{{ c }}{% endfor %}",
    "█▄ 🙂",
];

fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

fn cell(random: &mut Rng) -> String {
    let template = |random: &mut Rng| Value::from(pick(random, &TEMPLATES)).to_string();
    let mut keys =
        vec![match pick(random, &["text", "text", "text", "big", "qr", "bar", "graph", "icon", "image"]) {
            kind @ ("bar" | "graph") => {
                let range =
                    pick(random, &["", ", min = -1e308, max = 1e308", ", max = 1", ", figure = false"]);
                format!("{kind} = '{}'{range}", pick(random, &["a", "b", "cpu", "a * b"]))
            }
            "icon" => format!("icon = '{}'", pick(random, &["sun", "gear", "{{ a }}"])),
            "image" => "image = 'logo.png'".to_owned(),
            kind => format!("{kind} = {}", template(random)),
        }];
    let extras = [
        format!("label = {}", template(random)),
        "optional = true".to_owned(),
        format!("align = '{}'", pick(random, &["left", "center", "right"])),
        format!(
            "color = '{}'",
            pick(random, &["dim", "red", "#0f08", "{{ a }}"]).replace("#0f08", "#00ff0080")
        ),
    ];
    keys.extend(extras.into_iter().filter(|_| random.u8(..4) == 0));
    format!("{{ {} }}", keys.join(", "))
}

fn page_text(random: &mut Rng) -> String {
    let row = |random: &mut Rng| {
        let cells: Vec<String> = (0..pick(random, &[1, 1, 1, 2, 2, 3, 8])).map(|_| cell(random)).collect();
        format!("  [{}],\n", cells.join(", "))
    };
    format!("[page.it]\nrows = [\n{}]\n", (0..random.usize(1..7)).map(|_| row(random)).collect::<String>())
}

/// A cell of any kind, with any of the keys that compose a page.
fn composed_cell(random: &mut Rng) -> String {
    let own = pick(
        random,
        &[
            "gauge = 'a', label = 'Power'",
            "gauge = 'b', min = 'auto', max = 'auto'",
            "graph = 'a', style = 'bars', max = 'b'",
            "graph = 'cpu', min = 'auto', max = 'auto', label = 'Load'",
            "graph = '[b, 3, 70, 1e300]', min = 'auto', max = 'auto'",
            "picture = 'cover'",
            "number = 'n', label = 'Set', step = 0.5, max = 'b'",
            "choice = 'b', options = ['day', 'the longest night']",
            "switch = 'b', label = 'Lamp', icon = 'lamp'",
            "button = '{{ a }}', page = 'clock'",
            "button = 'Go', action = 'go'",
        ],
    );
    let mut keys = vec![if random.bool() {
        own.to_owned()
    } else {
        cell(random)[2..].trim_end_matches(" }").to_owned()
    }];
    let extras =
        ["tile = true", "when = 'b'", "bold = true", pick(random, &["size = 'small'", "size = 'large'"])];
    keys.extend(extras.into_iter().filter(|_| random.u8(..3) == 0).map(str::to_owned));
    format!("{{ {} }}", keys.join(", "))
}

fn composed_page_text(random: &mut Rng) -> String {
    let some = |random: &mut Rng| {
        (0..random.usize(1..4)).map(|_| composed_cell(random)).collect::<Vec<_>>().join(", ")
    };
    let row = |random: &mut Rng| {
        let each = format!("each = 'a in {}'", pick(random, &["a", "[b, 1, 22]", "range(7)"]));
        match random.u8(..5) {
            0 => format!("{{ {each}, row = [{}], optional = {} }},\n", some(random), random.bool()),
            1 => format!("{{ {each}, column = [{}], tile = {} }},\n", some(random), random.bool()),
            2 => format!("[{}, {{ column = [{}] }}],\n", composed_cell(random), some(random)),
            _ => format!("[{}],\n", some(random)),
        }
    };
    let rows: String = (0..random.usize(1..4)).map(|_| row(random)).collect();
    format!("[page.it]\ngrid = {}\nrows = [\n{rows}]\n", random.bool())
}

fn random_facts(random: &mut Rng) -> Facts {
    let values = [
        json!(null),
        json!(0),
        json!(7),
        json!(-12.5),
        json!(100),
        json!(1e300),
        json!(u64::MAX),
        json!("sun"),
        json!("long ".repeat(60)),
        json!([1, null, "x"]),
        json!({ "k": true }),
        json!("\u{1b}[2J\u{202e}e\u{301}\0"),
    ];
    let mut facts = facts(json!({ "a": pick(random, &values), "b": pick(random, &values) }));
    facts.set_picture("cover", image::RgbImage::from_pixel(5, 3, image::Rgb([200; 3])).into());
    facts
}

/// A module of each kind, cut to any size.
fn screen(random: &mut Rng, kinds: &[DisplayConfig]) -> DisplayConfig {
    let mut display = pick(random, kinds);
    let (width, height) =
        if display.has_cells() { (40, 4) } else { pick(random, &[(12, 12), (140, 70), (260, 200)]) };
    display.panel.hardware.glass.size =
        Size { width: random.usize(1..=width), height: random.usize(1..=height) };
    display
}

/// Nothing lies where the screensaver's shift or a round glass would cut it off.
fn assert_within_the_glass(live: &Live, display: &DisplayConfig, context: &str) {
    let (Size { width, height }, paper) = (live.canvas.size, display.base_painter().paper.0);
    let is_hidden = |x: usize, y: usize| {
        let distance = (x as f32 + 0.5 - width as f32 / 2.0).hypot(y as f32 + 0.5 - height as f32 / 2.0);
        x == width - 1
            || y == height - 1
            || display.panel.hardware.is_round && distance > width.min(height) as f32 / 2.0
    };
    for (value, at) in live.canvas.values().zip(0..).filter(|&(value, _)| value != paper) {
        assert!(!is_hidden(at % width, at / width), "{value:x} at {}, {}: {context}", at % width, at / width);
    }
}

fn check_pages(page_text: fn(&mut Rng) -> String, usual_rounds: u64) {
    let kinds = [
        ("HD44780", "16x2"),
        ("SSD1306", "128x64"),
        ("WO24064B", "240x64"),
        ("ST7789", "240x240"),
        ("GC9A01", "240x240"),
    ];
    let kinds = kinds.map(|(module, size)| panel(module, size).config().clone());
    let rounds = std::env::var("LCDD_FUZZ_ROUNDS").map_or(usual_rounds, |rounds| rounds.parse().unwrap());
    // In 1151 a cell that was dropped comes back.
    for seed in (0..rounds).chain([1151]) {
        let random = &mut Rng::with_seed(seed);
        let (text, display) = (page_text(random), screen(random, &kinds));
        let context = format!("seed {seed}, {} {}\n{text}", display.panel.module(), display.size());
        let mut live = Live::new(Draft::read(&text).unwrap().book.page("it").unwrap(), &display);
        let (sheet, mut facts) = (random.usize(..4), random_facts(random));
        for _ in 0..2 {
            facts = random_facts(random);
            let marked = live.layout.controls().last().map(|control| control.id);
            live.layout.set_focus(Focus {
                marked,
                edited: (seed % 2 == 0).then(|| "7".to_owned()),
                hit: None,
            });
            let patches = live.draw(&facts, sheet, 0).patches;
            for (at, patch) in patches.iter().enumerate() {
                let overlaps = patches[..at].iter().map(|other| other.rect().within(patch.rect()));
                assert!(overlaps.into_iter().all(|both| both.width <= 0 || both.height <= 0), "{context}");
            }
        }
        live.draw(&facts, sheet, 2500);
        let piecemeal = live.canvas.clone();
        live.layout.forget();
        live.draw(&facts, sheet, 2500);
        assert!(live.canvas == piecemeal, "{context}");
        if !display.has_cells() {
            assert_within_the_glass(&live, &display, &context);
        }
    }
}

#[test]
fn any_page_fits_any_screen_and_redraws_truly() {
    check_pages(page_text, 200);
}

#[test]
fn so_does_any_page_with_lists_and_tiles() {
    check_pages(composed_page_text, 100);
}

#[test]
fn a_damaged_page_is_read_or_refused_in_plain_words() {
    let (display, mut valid) = (panel("HD44780", "20x4").config().clone(), 0);
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let mut text: Vec<char> = include_str!("examples.toml").chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len() - 4);
            let junk = pick(
                random,
                &[
                    "", "{{", "}}", "{%", "|", "(", "[", "]", "*9", ".", "\\u001b", "é", "'", "not ", ",",
                    "<", "%",
                ],
            );
            text.splice(at..at + random.usize(..4), junk.chars());
        }
        match Draft::read(&text.iter().collect::<String>()) {
            Ok(draft) => {
                valid += 1;
                for page in draft.names.iter().map(|name| draft.book.page(name).unwrap()) {
                    page.is_due(&random_facts(random));
                    assert!(Live::new(page, &display).draw(&random_facts(random), 0, 0).sheets > 0);
                }
            }
            Err(mistake) => assert!(!mistake.message.contains(char::is_control), "seed {seed}: {mistake:?}"),
        }
    }
    assert!(valid > 50, "only {valid} were valid");
}
