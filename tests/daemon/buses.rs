//! Every module on every bus shows exactly what busctl, a mapping and `cat >` give it.

use std::fs::File;

use lcdd_rig::*;

const FOUR: &str = "data = [23, 17, 18, 22]";
const EIGHT: &str = "data = [5, 6, 12, 13, 16, 19, 20, 21]";

/// Writes to the surface through a mapping, and waits for the frame without asking for one.
fn through_mapping(rig: &Rig, bytes: &[u8]) {
    let frames = rig.statistic("it", "frames");
    map(&File::options().read(true).write(true).open(rig.surface("it")).unwrap()).copy_from_slice(bytes);
    eventually(|| rig.statistic("it", "frames") > frames);
}

fn through_cat(rig: &Rig, bytes: &[u8]) {
    let frames = rig.statistic("it", "frames");
    std::fs::write(rig.path("picture"), bytes).unwrap();
    rig.shell("cat picture > run/it.fb").ok();
    eventually(|| rig.statistic("it", "frames") > frames);
}

fn check_characters(config: &str, columns: usize, rows: usize) {
    let rig = Rig::start(&["[display.it]", config]);
    let mut random = fastrand::Rng::with_seed(1);
    // Every ROM lacks at least one of the three that are not ASCII, so custom glyphs take part.
    let mut screen = || -> Vec<String> {
        (0..rows)
            .map(|_| {
                (0..columns)
                    .map(|_| *random.choice(&['A', 'b', '7', 'z', '#', 'Q', 'ő', 'Ж', '€']).unwrap())
                    .collect()
            })
            .collect()
    };
    let utf32 = |screen: &[String]| {
        screen.concat().chars().flat_map(|cell| u32::from(cell).to_le_bytes()).collect::<Vec<u8>>()
    };
    assert_eq!(rig.text("it"), vec![""; rows]);

    let expected = screen();
    for (row, text) in expected.iter().enumerate() {
        rig.busctl("it", "Canvas.SetLine", &["us", &row.to_string(), text]).ok();
    }
    assert_eq!(rig.text("it"), expected, "{config}");
    for write in [through_mapping, through_cat] {
        let expected = screen();
        write(&rig, &utf32(&expected));
        assert_eq!(rig.text("it"), expected, "{config}");
    }
}

fn check_pixels(config: &str, (width, height): (usize, usize), paper: u32, colors: &[u32]) {
    let rig = Rig::start(&["[display.it]", config]);
    assert_eq!(rig.picture("it"), Picture::new(width, height, |_, _| paper));

    // It crosses the seam between the WG12232A's chips, two of its pages, and the ST7586S's bytes.
    rig.busctl("it", "Canvas.Fill", &["iiuus", "58", "5", "7", "13", "ink"]).ok();
    let expected = Picture::new(width, height, |x, y| {
        if (58..65).contains(&x) && (5..18).contains(&y) { paper ^ WHITE } else { paper }
    });
    assert_eq!(rig.picture("it"), expected, "{config}");
    let (mut random, format) = (fastrand::Rng::with_seed(2), rig.get::<String>("it", "SurfaceFormat"));
    for write in [through_mapping, through_cat] {
        let expected = Picture::new(width, height, |_, _| *random.choice(colors).unwrap());
        write(&rig, &expected.bytes(&format));
        assert_eq!(rig.picture("it"), expected, "{config}");
    }
}

fn character_buses(has_two_chips: bool) -> [String; 4] {
    let (e2, backpack) = match has_two_chips {
        true => ("e2 = 26,", "backpack = { rs = 0, e = 2, e2 = 1, data = [4, 5, 6, 7], backlight = 3 }"),
        false => ("", ""),
    };
    [
        format!("bus = 'parallel'\npins = {{ rs = 25, e = 24, {e2} {FOUR} }}"),
        format!("bus = 'parallel'\npins = {{ rs = 25, e = 2, rw = 27, {e2} {EIGHT} }}"),
        format!("bus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x27\n{backpack}"),
        format!("bus = 'spi'\ndevice = '/dev/spidev0.0'\n{backpack}"),
    ]
}

#[test]
fn the_two_character_modules() {
    for (module, columns, rows) in [("WH0802A", 8, 2), ("WH2004A", 20, 4)] {
        character_buses(false)
            .iter()
            .for_each(|bus| check_characters(&format!("module = '{module}'\n{bus}"), columns, rows));
    }
}

#[test]
fn every_other_hd44780_geometry() {
    let geometries = [
        (16, 1, "layout = 'split'"),
        (16, 1, "layout = 'linear'"),
        (16, 2, "rom = 'a02'"),
        (16, 4, ""),
        (40, 2, "rom = 'cyrillic'"),
        (40, 4, ""),
    ];
    for (columns, rows, extra) in geometries {
        for bus in character_buses(columns * rows > 80) {
            check_characters(
                &format!("module = 'HD44780'\ncolumns = {columns}\nrows = {rows}\n{extra}\n{bus}"),
                columns,
                rows,
            );
        }
    }
}

#[test]
fn every_known_backpack() {
    for board in ["lcm1602", "mjkdz", "electrofun"] {
        check_characters(
            &format!(
                "module = 'WH2004A'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x3f\nspeed_hz = 400000\nbackpack = '{board}'"
            ),
            20,
            4,
        );
    }
    check_characters(
        "module = 'WH2004A'\nbus = 'spi'\ndevice = '/dev/spidev0.1'\nspeed_hz = 10000000\nbackpack = 'sumotoy-595'",
        20,
        4,
    );
}

#[test]
fn the_wg12232a() {
    for (pins, extra) in [("", ""), ("reset = 22, rw = 27,", "mirrored = [false, true]")] {
        let config = format!(
            "module = 'WG12232A'\nbus = 'parallel'\npins = {{ a0 = 25, cs1 = 24, cs2 = 23, {pins} {EIGHT} }}\n{extra}"
        );
        check_pixels(&config, (122, 32), WHITE, &[BLACK, WHITE]);
    }
}

#[test]
fn the_wo24064b_in_four_grays_and_in_monochrome() {
    let buses = [
        "bus = 'spi4'\ndevice = '/dev/spidev0.0'\npins = { dc = 25, reset = 24 }".to_owned(),
        "bus = 'spi3'\ndevice = '/dev/spidev0.0'\nspeed_hz = 3570000".to_owned(),
        format!("bus = '8080'\npins = {{ a0 = 25, wr = 24, rd = 23, cs = 22, reset = 27, {EIGHT} }}"),
        format!("bus = 8080\npins = {{ a0 = 25, wr = 2, {EIGHT} }}"),
        format!("bus = '6800'\npins = {{ a0 = 25, e = 24, rw = 23, cs = 22, reset = 27, {EIGHT} }}"),
    ];
    for bus in buses {
        check_pixels(&format!("module = 'WO24064B'\n{bus}"), (240, 64), WHITE, &[0, 85, 170, 255].map(gray));
        check_pixels(
            &format!("module = 'WO24064B-TMI'\ndepth = 1\n{bus}"),
            (240, 64),
            BLACK,
            &[BLACK, WHITE],
        );
    }
}

#[test]
fn the_tft() {
    let colors = [BLACK, WHITE, 0xFF_0000, 0x00_FF00, 0x00_00FF, 0x84_8284, 0x08_0410];
    for bus in
        ["device = '/dev/spidev0.0'\nspi_mode = 0", "pins = { cs = 26, scl = 11, sdi = 10, reset = 27 }"]
    {
        for format in ["xrgb8888", "rgb565"] {
            check_pixels(
                &format!(
                    "module = 'WM-F3224V4'\nbus = 'spi3'\nframebuffer = '/dev/fb0'\nformat = '{format}'\n{bus}"
                ),
                (320, 240),
                BLACK,
                &colors,
            );
        }
    }
    let config =
        "module = 'WM-F3224V4'\ndevice = '/dev/spidev0.0'\nframebuffer = '/dev/fb0'\ncolor_bits = 18";
    check_pixels(config, (320, 240), BLACK, &[BLACK, WHITE, 0x82_8282, 0x04_080C]);
}
