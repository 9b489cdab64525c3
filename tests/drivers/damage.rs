//! A stage that is told where the picture changed gives what it gives when told that all of it did.

use fastrand::Rng;
use lcdd::display::compose::Composer;
use lcdd::display::screensaver::Relief;
use lcdd::scene::Scene;
use lcdd::scene::layer::{ClientLayer, LayerSpec, Placement, Role};
use lcdd_base::keyword::Keyword;
use lcdd_draw::Paint;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Canvas, Damage, Format, Rect, Region, Size};
use lcdd_panel::controller::Frame;
use lcdd_panel::convert::{ColorConverter, Converter, Dither, Drive, GrayConverter, Packing};
use lcdd_panel::orientation::Orientation;
use lcdd_rig::Picture;
use lcdd_rig::wired::*;

fn random_region(random: &mut Rng, size: Size) -> Region {
    let largest = random.choice([1, 3, 3, 12, 12, 100]).unwrap();
    let mut side = |length: usize| {
        let start = random.usize(..length);
        start..length.min(start + random.usize(1..=largest))
    };
    Region { columns: side(size.width), rows: side(size.height) }
}

/// Gives a few regions a flat colour or noise.
fn scribble(canvas: &mut Canvas, random: &mut Rng) -> Damage {
    let mut damage = Damage::default();
    for _ in 0..random.choice([1, 1, 2, 4, 25]).unwrap() {
        let region = random_region(random, canvas.size);
        let flat = random.choice([None, Some(0), Some(0xFF_FFFF), Some(0x70_7070)]).unwrap();
        for y in region.rows.clone() {
            for x in region.columns.clone() {
                canvas.set(x, y, flat.unwrap_or_else(|| random.u32(..)));
            }
        }
        damage.add(region);
    }
    damage
}

fn covers(damage: &Damage, x: usize, y: usize) -> bool {
    damage.regions().iter().any(|region| region.columns.contains(&x) && region.rows.contains(&y))
}

/// Whole-frame damage makes diffusion go through every row, so this also holds the bands that it leaves out.
#[test]
fn every_converter_and_dither_gives_the_same_frame_and_names_the_bytes_that_changed() {
    const SIZE: Size = Size { width: 61, height: 43 };
    let gray =
        |packing, levels: &[u8]| Converter::Gray(GrayConverter::new(SIZE, packing, levels, Drive::Darkens));
    let sixteen: Vec<u8> = (0..=255).step_by(17).collect();
    let converters = || {
        [
            (gray(Packing::Pages, &[0, 255]), 61),
            (gray(Packing::Bits, &[0, 255]), 8),
            (gray(Packing::Triples, &[0, 85, 170, 255]), 21),
            (gray(Packing::Nibbles, &sixteen), 31),
            (Converter::Color(ColorConverter::for_16_bit_chip(SIZE)), 122),
            (Converter::Color(ColorConverter::for_18_bit_chip(SIZE)), 183),
        ]
    };
    let mut random = Rng::with_seed(1);
    let glyphs = Default::default();
    for &dither in Dither::ALL {
        for ((mut in_parts, row_bytes), (mut at_once, _)) in converters().into_iter().zip(converters()) {
            let format = if matches!(at_once, Converter::Gray(_)) { Format::Gray8 } else { Format::Xrgb8888 };
            let mut canvas =
                Canvas { size: SIZE, format, bytes: Picture::scene(61, 43, 1).bytes(format.name()) };
            let [mut frame, mut expected] = [Frame::default(), Frame::default()];
            let mut damage = Damage::whole(SIZE);
            for round in 0..40 {
                let before = frame.bytes.clone();
                frame.unsent = Damage::default();
                in_parts.convert(&canvas, &damage, &glyphs, dither, &mut frame);
                at_once.convert(&canvas, &Damage::whole(SIZE), &glyphs, dither, &mut expected);
                assert!(
                    frame.bytes == expected.bytes,
                    "{dither:?}, rows of {row_bytes} bytes, round {round}"
                );
                let mut changed = (0..before.len()).filter(|&at| before[at] != frame.bytes[at]);
                assert!(
                    changed.all(|at| covers(&frame.unsent, at % row_bytes, at / row_bytes)),
                    "{dither:?}"
                );
                damage = scribble(&mut canvas, &mut random);
            }
        }
    }
}

#[test]
fn diffusion_on_a_plain_ground_touches_only_the_rows_near_a_change() {
    let size = Size { width: 240, height: 240 };
    let mut converter = ColorConverter::for_16_bit_chip(size);
    let mut canvas = Canvas::filled(size, Format::Xrgb8888, 0);
    let mut packed = Vec::new();
    converter.convert(&canvas.bytes, &Damage::whole(size), Dither::Diffusion, &mut packed);
    let cell = Region { columns: 70..80, rows: 60..80 };
    canvas.fill(&cell, 0x77_7777);
    let rows = converter.convert(&canvas.bytes, &cell.into(), Dither::Diffusion, &mut packed).bounds().rows;
    assert!(rows.start >= 56 && rows.end <= 88, "{rows:?}");
}

#[test]
fn every_driver_sends_the_same_bytes_in_the_same_calls() {
    let wirings = SBN1661
        .iter()
        .chain(&ST7586[..2])
        .chain(&WINTEK[..1])
        .chain(&PAGE)
        .chain(&GRAY_OLED)
        .chain(&COLOR[1..4]);
    for (keys, seed) in wirings.zip(0..) {
        let [mut in_parts, mut at_once] = [(); 2].map(|()| Wired::new(keys, seed));
        let mut random = Rng::with_seed(seed);
        for frame in 0..8 {
            let damage = scribble(&mut in_parts.canvas, &mut random);
            at_once.canvas = in_parts.canvas.clone();
            assert_eq!(in_parts.show_damage(&damage), at_once.show(), "frame {frame} of\n{keys}");
        }
        assert!(in_parts.glass() == at_once.glass(), "{keys}");
    }
}

/// `picture` as a screensaver leaves it.
fn relieved(picture: &Canvas, Relief { is_inverted, shift: [right, down] }: Relief, paper: u32) -> Canvas {
    let mut canvas = Canvas::filled(picture.size, picture.format, paper);
    for y in down..picture.size.height {
        for x in right..picture.size.width {
            canvas.set(x, y, picture.get(x - right, y - down));
        }
    }
    if is_inverted {
        canvas.bytes.iter_mut().for_each(|byte| *byte = !*byte);
    }
    canvas
}

#[test]
fn damage_follows_the_picture_through_every_rotation_shift_and_inversion() {
    let modules = [PAGE[1], "module = 'ST7735'\nsize = '80x64'\noffset = [0, 0]\npins = { dc = 25 }"];
    let mut random = Rng::with_seed(2);
    for (module, rotation) in
        modules.into_iter().flat_map(|module| [0, 90, 180, 270].map(|turn| (module, turn)))
    {
        let config = configure(&format!("{module}\nrotation = {rotation}"));
        let painter = config.base_painter();
        let paper = painter.value(Paint::Paper);
        let folder = tempfile::tempdir().unwrap();
        let mut scene = Scene::open(folder.path(), "it", &painter, config.format).unwrap();
        let mut base = Canvas::filled(painter.size, config.format, paper);
        // It hangs over the corner, where a shift must bring in paper and not more of the layer.
        let role = Role::Client(ClientLayer { name: "corner".to_owned(), ..ClientLayer::default() });
        let mut spec = LayerSpec::new(role, Size { width: 9, height: 9 });
        spec.placement = Placement { x: -4, y: -4, ..spec.placement };
        scene.add_layer(spec).unwrap();
        scene.draw(Some("corner"), &painter.fill(painter.rect(), Paint::Ink)).unwrap();
        let mut composer = Composer::new(&config);
        let mut relief = Relief::default();
        for round in 0..20 {
            for _ in 0..random.usize(..5) {
                let rect = random_region(&mut random, painter.size).moved(0, 0);
                let patch = painter.fill(rect, Paint::Color(Color::opaque(random.u32(..))));
                scene.draw(None, &patch).unwrap();
                base.apply(&patch);
            }
            if random.u8(..3) == 0 {
                relief = Relief { is_inverted: random.bool(), shift: [random.usize(..2), random.usize(..2)] };
            }
            let before = composer.native.clone();
            let mut stack = Vec::new();
            let damage = scene.take_changes(&mut stack);
            let mut changed = composer.compose(&stack, &damage);
            changed.add_all(&composer.set_relief(&stack, relief));

            let mut picture = base.clone();
            picture.apply(&painter.fill(Rect::new(0, 0, 5, 5), Paint::Ink));
            let orientation = Orientation::new(&config.panel, config.quarter_turns);
            let expected = orientation.frame_of(&relieved(&picture, relief, paper));
            assert!(
                composer.native.values().eq(expected.values()),
                "round {round} at {rotation} on {module}"
            );
            let width = expected.size.width;
            for (at, (old, new)) in before.values().zip(expected.values()).enumerate() {
                assert!(
                    old == new || covers(&changed, at % width, at / width),
                    "round {round} at {rotation}"
                );
            }
        }
    }
}
