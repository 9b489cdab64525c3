//! Seeded nonsense for text layout, drawing arguments and the configuration.

use std::sync::Arc;

use fastrand::Rng;
use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Canvas, Format, Patch, Rect, Size};
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::font::rom::Rom;
use lcdd_draw::scale::Fit;
use lcdd_draw::{Align, Medium, Paint, Painter, PictureOptions, TextStyle};
use lcdd_panel::driver::Driver;
use lcdd_rig::wired::{every_wiring, parse};
use lcdd_sim::Simulator;

fn painter(random: &mut Rng, has_cells: bool) -> Painter {
    let (medium, most) = match has_cells {
        true => (Medium::Cells(*random.choice(Rom::ALL).unwrap()), (40, 4)),
        false => {
            (Medium::Pixels { face: *random.choice(Face::ALL).unwrap(), has_shades: random.bool() }, (90, 40))
        }
    };
    let size = Size { width: random.usize(1..=most.0), height: random.usize(1..=most.1) };
    Painter {
        size,
        medium,
        ink: Color::WHITE,
        paper: Color::BLACK,
        is_layer: random.bool(),
        round_glass: (!has_cells && random.bool()).then_some(size),
        glyphs: Arc::default(),
    }
}

fn applied(painter: &Painter, patch: &Patch) -> Canvas {
    let mut canvas =
        Canvas::filled(painter.size, if painter.has_cells() { Format::Utf32 } else { Format::Gray8 }, 0);
    assert!(patch.canvas.size.area() <= painter.size.area(), "a patch is larger than its page");
    canvas.apply(patch);
    canvas
}

fn text(random: &mut Rng) -> String {
    let pieces = [
        " ", "  ", "\n", "\r\n", "\t", "\x1b[31m", "\x1b]", "e\u{301}", "\u{301}", "ガ", "12:3", "word",
        "\u{200d}", "ﷺ",
    ];
    let piece = |random: &mut Rng| match random.u8(..4) {
        0 => random.char(..'\u{3400}').to_string(),
        1 => random.char(..).to_string(),
        _ => random.choice(pieces).unwrap().to_owned(),
    };
    (0..random.usize(..30)).map(|_| piece(random)).collect()
}

fn signed(random: &mut Rng) -> i32 {
    let extreme = random.choice([i32::MIN, i32::MIN + 1, -65_536, 65_536, i32::MAX - 1, i32::MAX]).unwrap();
    if random.u8(..4) == 0 { extreme } else { random.i32(-20..60) }
}

fn unsigned(random: &mut Rng) -> u32 {
    let extreme = random.choice([0, 1, 512, 65_536, 1 << 31, u32::MAX]).unwrap();
    if random.u8(..4) == 0 { extreme } else { random.u32(..60) }
}

fn maybe<T>(random: &mut Rng, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    random.bool().then(|| make(random))
}

fn paint(random: &mut Rng) -> Paint {
    let color = Paint::Color(Color(random.u32(..)));
    random.choice([Paint::Ink, Paint::Paper, Paint::Color(Color::TRANSPARENT), color]).unwrap()
}

#[test]
fn any_text_in_any_style_stays_on_its_page_and_puts_no_control_in_a_cell() {
    let mut random = Rng::with_seed(1);
    for case in 0..1500 {
        let (painter, text) = (painter(&mut random, case % 5 > 0), text(&mut random));
        let style = TextStyle {
            font: maybe(&mut random, |random| {
                random.choice(["big", "5x8", "10x20", "", "no such"]).unwrap().to_owned()
            }),
            size: maybe(&mut random, unsigned),
            color: maybe(&mut random, paint),
            background: maybe(&mut random, paint),
            width: maybe(&mut random, unsigned),
            height: maybe(&mut random, unsigned),
            align: maybe(&mut random, |random| *random.choice(Align::ALL).unwrap()),
        };
        let placed = painter.text(signed(&mut random), signed(&mut random), &text, &style).ok();
        let row = painter.set_line(unsigned(&mut random) % 5, &text).ok();
        painter.scroll_line(0, &text).unwrap();
        let line = match painter.scroll_text(unsigned(&mut random) % 5, &text, &style) {
            Ok(lcdd_draw::Line::Still(patch)) => Some(patch),
            // A line that scrolls is wider than its page, and has a limit of its own.
            Ok(lcdd_draw::Line::Moving(ticker)) => {
                assert!(ticker.strip.canvas.size.area() <= 1 << 20 && !ticker.step.is_zero(), "{style:?}");
                None
            }
            Err(_) => None,
        };
        for patch in [painter.print(&text).unwrap(), painter.message(&text).unwrap()]
            .into_iter()
            .chain(placed)
            .chain(row)
            .chain(line)
        {
            let is_control = |value: u32| value != 0 && char::from_u32(value).is_none_or(char::is_control);
            assert!(!(applied(&painter, &patch).values().any(is_control) && painter.has_cells()), "{text:?}");
        }
    }
}

#[test]
fn wrapping_keeps_every_letter_in_order_and_loses_none_that_could_fit() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let painter = painter(&mut random, true);
        let text: String = (0..random.usize(..100))
            .map(|_| random.choice(['a', 'b', 'c', 'Ж', 'é', ' ']).unwrap())
            .collect();
        let shown: String =
            applied(&painter, &painter.print(&text).unwrap()).values().filter_map(char::from_u32).collect();
        let (letters, shown_letters) = (text.replace(' ', ""), shown.replace(' ', ""));
        assert!(letters.starts_with(&shown_letters), "{text:?} became {shown:?}");
        assert!(
            text.chars().count() > painter.size.area() || letters == shown_letters,
            "{text:?} became {shown:?}"
        );
    }
}

#[test]
fn shapes_at_any_numbers_cover_exactly_what_they_should() {
    let mut random = Rng::with_seed(3);
    for _ in 0..1500 {
        let painter = painter(&mut random, false);
        let rect =
            Rect::new(signed(&mut random), signed(&mut random), unsigned(&mut random), unsigned(&mut random));
        let inside = |rect: Rect, at: usize| {
            let (x, y) = ((at % painter.size.width) as i64, (at / painter.size.width) as i64);
            (0..rect.width).contains(&(x - rect.x)) && (0..rect.height).contains(&(y - rect.y))
        };
        let lit =
            |patch: Patch| applied(&painter, &patch).bytes.into_iter().map(|value| value == 255).enumerate();
        assert!(
            lit(painter.fill(rect, Paint::Ink)).all(|(at, is_lit)| is_lit == inside(rect, at)),
            "{rect:?}"
        );
        let is_rim = |at: usize| inside(rect, at) && !inside(rect.inset(1), at);
        assert!(lit(painter.outline(rect, Paint::Ink)).all(|(at, is_lit)| is_lit == is_rim(at)), "{rect:?}");
        let fraction = random.choice([0.0, 0.3, 1.0, -1.0, f64::MAX, f64::MIN_POSITIVE]).unwrap();
        assert!(lit(painter.bar(rect, fraction).unwrap()).all(|(at, is_lit)| !is_lit || inside(rect, at)));
        let [from, to] = [(); 2].map(|()| (signed(&mut random), signed(&mut random)));
        assert!(lit(painter.line(from, to, Paint::Ink)).eq(lit(painter.line(to, from, Paint::Ink))));
        let ends = [from, to].map(|(x, y)| Rect::new(x, y, 1, 1));
        assert!(
            lit(painter.line(from, to, Paint::Ink))
                .all(|(at, is_lit)| is_lit || !ends.iter().any(|&end| inside(end, at)))
        );
    }
}

#[test]
fn whole_or_damaged_pictures_at_any_numbers_are_drawn_or_refused() {
    use image::ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, WebP};
    let (mut random, mut drawn) = (Rng::with_seed(4), 0);
    for case in 0..1200 {
        let painter = painter(&mut random, case % 3 == 0);
        let (width, height) = (random.u32(1..30), random.u32(1..20));
        let image =
            image::RgbImage::from_fn(width, height, |x, y| image::Rgb([(40 * x) as u8, (90 * y) as u8, 9]));
        let mut file = std::io::Cursor::new(Vec::new());
        image.write_to(&mut file, random.choice([Bmp, Gif, Jpeg, Png, Pnm, WebP]).unwrap()).unwrap();
        let mut file = file.into_inner();
        match (random.u8(..4), random.usize(..file.len())) {
            (0, at) => file.truncate(at),
            (1, at) => file[at] ^= 1 << random.u8(..8),
            _ => {}
        }
        let options = PictureOptions {
            x: maybe(&mut random, signed),
            y: maybe(&mut random, signed),
            width: maybe(&mut random, unsigned),
            height: maybe(&mut random, unsigned),
            fit: maybe(&mut random, |random| *random.choice(Fit::ALL).unwrap()),
            background: maybe(&mut random, paint),
            tint: maybe(&mut random, paint),
            is_made_legible: random.bool(),
        };
        drawn +=
            painter.picture(&file, options).map(|picture| applied(&painter, &picture.patch)).iter().count();
    }
    assert!(drawn > 500, "only {drawn} were drawn");
}

#[test]
fn a_mangled_configuration_runs_or_is_refused_with_its_file_named() {
    const KEYS: &str = "module bus pins device address backpack backlight rotation speed_hz refresh_hz columns rows layout \
                        levels depth contrast format dither heal_interval mirrored calibration lcdproc input rom Pins x \
 size offset mounted ram init keys knob chip spi_mode contrast_range ratio color_bits";
    const VALUES: &str = "0 1 2 40 90 -1 1e99 nan 4294967296 10000 true '' 'i2c' 'GPIO4' '\\u001b' \"\\u001b[2J\" [] [1,2,3,4] \
                          [[1]] {} {pin=4} {rs=1,e=1} {pwm='a',channel=1} '/dev/x' 1979-05-27 'split' 'HD44780' \
 '1x1' '16x2' '128x32' '64x128' '4096x4096' [0,0] [8,8] false";
    let (wirings, mut random, mut valid) = (every_wiring().collect::<Vec<_>>(), Rng::with_seed(5), 0);
    let mut pick =
        |words: &'static str| *random.choice(&words.split_whitespace().collect::<Vec<_>>()).unwrap();
    let mut cutter = Rng::with_seed(6);
    for case in 0..4000 {
        let key = pick(KEYS);
        let kept: Vec<&str> =
            wirings[case % wirings.len()].lines().filter(|line| !line.starts_with(key)).collect();
        let mut text = format!("[display.it]\n{}\n{key} = {}", kept.join("\n"), pick(VALUES));
        if case % 5 == 0 {
            text.insert(cutter.usize(..text.len()), cutter.char(..'\u{200}'));
        }
        match parse(&text) {
            Ok(config) => config.displays.iter().for_each(|entry| {
                valid += 1;
                let simulator = Simulator::new(lcdd_harness::harness(&entry.display.panel).unwrap(), 1);
                assert!(
                    Driver::open(&entry.display.panel, &simulator).is_ok() && !entry.wiring().is_empty(),
                    "{text}"
                );
            }),
            Err(error) => {
                let is_plain = !error
                    .to_string()
                    .contains(|character: char| character.is_control() && character != '\n');
                assert!(
                    ["it.toml: ", "the built-in module "]
                        .iter()
                        .any(|file| error.to_string().starts_with(file))
                        && is_plain,
                    "{error:?}"
                );
            }
        }
    }
    assert!(valid > 100, "only {valid} were valid");
}
