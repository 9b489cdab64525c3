//! A driver wired to a simulated module whose time passes only on paper.

use fastrand::Rng;
use lcdd_base::table::Result as Read;
use lcdd_base::table::files::Source;
use lcdd_config::Config;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::Depth;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage, Size};
use lcdd_draw::font::cell;
use lcdd_panel::driver::Driver;
use lcdd_panel::modules::Catalogue;
use lcdd_panel::orientation::Orientation;
use lcdd_sim::{Appearance, Cell, Harness, Simulator, Tally};
use lcdd_wire::port::Result;

macro_rules! eight {
    ($before:literal) => {
        concat!($before, "data = [5, 6, 12, 13, 16, 19, 20, 21] }")
    };
}

pub const FOUR_BIT: &str =
    "module = 'WH2004A'\nbus = 'parallel'\npins = { rs = 25, e = 24, data = [23, 17, 18, 22] }";
pub const BACKPACK: &str = "module = 'WH2004A'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x27";
pub const CHARACTER: [&str; 7] = [
    FOUR_BIT,
    BACKPACK,
    eight!("module = 'WH0802A'\nbus = 'parallel'\npins = { rs = 25, e = 2, rw = 27, "),
    "module = 'WH0802A'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\naddress = 0x27\nbackpack = 'mjkdz'\nspeed_hz = 1000000",
    "module = 'HD44780'\ncolumns = 16\nrows = 1\nbus = 'spi'\ndevice = '/dev/spidev0.0'",
    "module = 'HD44780'\ncolumns = 20\nrows = 1\nbus = 'parallel'\npins = { rs = 25, e = 2, data = [23, 17, 18, 22] }",
    "module = 'HD44780'\ncolumns = 40\nrows = 4\nbus = 'parallel'\npins = { rs = 25, e = 24, e2 = 4, data = [23, 17, 18, 22] }",
];
pub const SBN1661: [&str; 2] = [
    eight!("module = 'WG12232A'\npins = { a0 = 25, cs1 = 24, cs2 = 23, reset = 22, "),
    eight!("module = 'WG12232A'\nmirrored = [false, true]\npins = { a0 = 25, cs1 = 2, cs2 = 3, rw = 22, "),
];
pub const ST7586: [&str; 5] = [
    "module = 'WO24064B'\nbus = 'spi4'\ndevice = '/dev/spidev0.0'\npins = { dc = 25, reset = 24 }",
    "module = 'WO24064B'\nbus = 'spi3'\ndevice = '/dev/spidev0.0'",
    eight!("module = 'WO24064B'\nbus = '8080'\npins = { a0 = 25, wr = 2, "),
    eight!("module = 'WO24064B-TMI'\nbus = '6800'\npins = { a0 = 25, e = 24, rw = 23, cs = 22, reset = 27, "),
    "module = 'WO24064B'\ndepth = 1\nbus = 'spi4'\ndevice = '/dev/spidev0.0'\npins = { dc = 25 }",
];
pub const WINTEK: [&str; 2] = [
    "module = 'WM-F3224V4'\nframebuffer = '/dev/fb0'\npins = { cs = 26, scl = 11, sdi = 10, reset = 27 }",
    "module = 'WM-F3224V4'\nframebuffer = '/dev/fb0'\ndevice = '/dev/spidev0.0'\ncolor_bits = 18",
];

pub const CHARACTER_KIN: [&str; 9] = [
    "module = 'LCD1602'\nbackpack = 'mcp23008'",
    "module = 'LCD2004'\nbackpack = 'wide-hk'\nspeed_hz = 400000",
    "module = 'LCD1602'\nbackpack = 'mcp23017'",
    "module = 'Adafruit RGB LCD Plate'",
    "module = 'Grove RGB LCD'",
    "module = 'AIP31068'\nspeed_hz = 400000",
    "module = 'ST7032'",
    "module = 'WS0010'\nbus = 'parallel'\npins = { rs = 25, e = 24, data = [23, 17, 18, 22] }",
    "module = 'WS0010'\nbus = 'i2c'\nrom = 'a00'",
];

macro_rules! spi {
    ($keys:literal) => {
        concat!($keys, "\nbus = 'spi'\npins = { dc = 25, reset = 27 }")
    };
}

pub const OLED: &str = "module = 'SSD1306'";
pub const PAGE: [&str; 14] = [
    OLED,
    spi!("module = 'SSD1306'\nsize = '72x40'"),
    "module = 'SSD1315'\nspeed_hz = 400000",
    "module = 'SSD1309'",
    "module = 'Adafruit 2.23 OLED Bonnet'",
    "module = 'SH1106'",
    "module = 'Waveshare 1.3 OLED HAT'",
    "module = 'SH1107'\nsize = '128x64'",
    spi!("module = 'SH1107'"),
    spi!("module = 'ST7565'"),
    "module = 'LM6059'\npins = { dc = 25 }",
    "module = 'GFX HAT'",
    spi!("module = 'UC1701'"),
    spi!("module = 'PCD8544'"),
];
pub const GRAY_OLED: [&str; 3] =
    [spi!("module = 'SSD1322'"), "module = 'SSD1327'", spi!("module = 'SSD1327'")];
pub const ST7789: &str = spi!("module = 'ST7789'");
pub const COLOR: [&str; 10] = [
    ST7789,
    "module = 'Mini PiTFT 1.14'",
    "module = 'ST7735'\ncolor_bits = 18\npins = { dc = 25 }",
    "module = 'Enviro+'",
    "module = 'PiTFT 2.8'",
    spi!("module = 'ILI9486'"),
    "module = 'Waveshare 3.5 B'",
    spi!("module = 'ILI9488'"),
    spi!("module = 'ST7796'"),
    spi!("module = 'GC9A01'"),
];
pub const NO_CHIP_SELECT: &str = spi!("module = 'ST7789'\nchip_select = false");

/// Letters that no ROM has, each with a shape of its own.
pub const RARE: [char; 12] = ['ő', 'ű', 'ą', 'ę', 'ł', 'ś', 'ź', 'ż', 'č', 'ř', 'š', 'ž'];

pub fn every_wiring() -> impl Iterator<Item = &'static str> {
    CHARACTER
        .into_iter()
        .chain(SBN1661)
        .chain(ST7586)
        .chain(WINTEK)
        .chain(CHARACTER_KIN)
        .chain(PAGE)
        .chain(GRAY_OLED)
        .chain(COLOR)
        .chain([NO_CHIP_SELECT])
}

pub fn parse(text: &str) -> Read<Config> {
    Config::from_sources(
        &[Source { name: "it.toml".to_owned(), text: text.to_owned() }],
        &Catalogue::built_in(),
    )
}

pub fn configure(keys: &str) -> DisplayConfig {
    parse(&format!("[display.it]\n{keys}")).unwrap().displays.remove(0).display
}

/// What one frame took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub bytes: u64,
    pub calls: u64,
    pub wire_us: u64,
}

pub struct Wired {
    pub config: DisplayConfig,
    pub simulator: Simulator,
    pub canvas: Canvas,
    pub glyphs: GlyphTable,
    driver: Option<Driver>,
}

impl Wired {
    /// A started panel.
    pub fn new(keys: &str, seed: u64) -> Self {
        Self::altered(keys, seed, |_| {})
    }

    /// The same, on a module that differs from what the configuration says.
    pub fn altered(keys: &str, seed: u64, alter: impl FnOnce(&mut Harness)) -> Self {
        let config = configure(keys);
        let mut harness = lcdd_harness::harness(&config.panel).unwrap();
        alter(&mut harness);
        let blank = if config.has_cells() { ' '.into() } else { 0 };
        let canvas = Canvas::filled(config.panel.size(), config.panel.family.depth().format(), blank);
        let simulator = Simulator::new(harness, seed);
        simulator.board().transcript();
        let mut wired = Self { config, simulator, canvas, glyphs: GlyphTable::default(), driver: None };
        wired.restart().unwrap();
        wired
    }

    pub fn driver(&mut self) -> &mut Driver {
        self.driver.as_mut().unwrap()
    }

    fn convert(&mut self) -> &mut Driver {
        self.convert_damage(&Damage::whole(self.canvas.size))
    }

    fn convert_damage(&mut self, damage: &Damage) -> &mut Driver {
        let driver = self.driver.as_mut().unwrap();
        let orientation = Orientation::new(&self.config.panel, 0);
        let turned = (!orientation.keeps_rows(self.canvas.size)).then(|| orientation.frame_of(&self.canvas));
        let canvas = turned.as_ref().unwrap_or(&self.canvas);
        let mut in_frame = Damage::default();
        for region in damage.regions() {
            in_frame.add(orientation.place(region));
        }
        driver.convert(canvas, &in_frame, &self.glyphs, self.config.settings.dither);
        driver
    }

    /// Releases the devices, as a daemon that is killed does.
    pub fn stop(&mut self) {
        self.driver = None;
    }

    /// Does what a new daemon does.
    pub fn restart(&mut self) -> Result<()> {
        self.stop();
        self.driver = Some(Driver::open(&self.config.panel, &self.simulator)?);
        self.convert().start()
    }

    pub fn try_show(&mut self) -> Result<()> {
        let driver = self.convert();
        driver.show().and_then(|()| driver.drain())
    }

    pub fn show(&mut self) -> Cost {
        self.show_damage(&Damage::whole(self.canvas.size))
    }

    /// Shows the canvas, of which only `damage` has changed.
    pub fn show_damage(&mut self, damage: &Damage) -> Cost {
        self.driver().controller.take_bytes_sent();
        let before = self.tally();
        let driver = self.convert_damage(damage);
        driver.show().and_then(|()| driver.drain()).unwrap();
        let after = self.tally();
        Cost {
            bytes: self.driver().controller.take_bytes_sent(),
            calls: after.calls - before.calls,
            wire_us: (after.wire_ns - before.wire_ns) / 1000,
        }
    }

    pub fn try_heal(&mut self) -> Result<()> {
        self.convert().heal()
    }

    pub fn tally(&self) -> Tally {
        self.simulator.board().tally()
    }

    pub fn glass(&self) -> Appearance {
        self.simulator.board().glass()
    }

    pub fn write(&mut self, x: usize, y: usize, text: &str) {
        (x..).zip(text.chars()).for_each(|(x, character)| self.canvas.set(x, y, character.into()));
    }

    /// Values that the panel can show exactly. On cells, no more than eight need a custom glyph.
    fn palette(&self, random: &mut Rng) -> Vec<u32> {
        match self.config.panel.family.depth() {
            Depth::Cells(_) => {
                let rare = RARE.into_iter().cycle().skip(random.usize(..RARE.len())).take(8);
                "  AbQ7z#".chars().chain(rare).map(u32::from).collect()
            }
            Depth::Monochrome => vec![0, 0xFF_FFFF],
            Depth::Gray => {
                let step = if self.config.panel.module() == "WO24064B" { 85 } else { 17 };
                (0..=255).step_by(step).map(|level| level * 0x01_0101).collect()
            }
            Depth::Color { .. } => vec![0, 0xFF_FFFF, 0xFF_0000, 0x00_FF00, 0x00_00FF, 0x00_8200],
        }
    }

    /// Changes the canvas by anything from nothing to all of it.
    pub fn scribble(&mut self, random: &mut Rng) {
        let (Size { width, height }, palette) = (self.canvas.size, self.palette(random));
        for at in (0..width * height).filter(|_| self.config.has_cells()) {
            if !palette.contains(&self.canvas.get(at % width, at / width)) {
                self.canvas.set(at % width, at / width, *random.choice(&palette).unwrap());
            }
        }
        let largest = *random.choice(&[1, 1, 3, 3, 12, 12, 40, 1000]).unwrap();
        for _ in 0..random.usize(..=if largest < 12 { 40 } else { 3 }) {
            let (left, top, is_flat) = (random.usize(..width), random.usize(..height), random.bool());
            let columns =
                left.saturating_sub(random.usize(..largest))..width.min(left + random.usize(1..=largest));
            let mut value = *random.choice(&palette).unwrap();
            for y in top.saturating_sub(random.usize(..largest))..height.min(top + random.usize(1..=largest))
            {
                for x in columns.clone() {
                    value = if is_flat { value } else { *random.choice(&palette).unwrap() };
                    self.canvas.set(x, y, value);
                }
            }
        }
    }

    /// The glass for a canvas of exact values, worked out without the converter.
    pub fn expected(&self) -> Appearance {
        let values = self.canvas.values();
        let cell = |character: char| match RARE.contains(&character) {
            true => Cell::Custom(cell::dots(character).unwrap()),
            false => Cell::Rom(character),
        };
        let drive =
            |value: u32| if self.config.panel.hardware.is_negative { value as u8 } else { !value as u8 };
        match self.config.panel.family.depth() {
            Depth::Cells(_) => {
                Appearance::Cells(values.map(|value| cell(char::from_u32(value).unwrap())).collect())
            }
            Depth::Color { .. } => Appearance::Colors(values.map(|value| value & 0xFF_FFFF).collect()),
            _ => Appearance::Drive(values.map(drive).collect()),
        }
    }

    pub fn is_right(&self) -> bool {
        self.glass() == self.expected()
    }

    #[track_caller]
    pub fn assert_no_breach(&self) {
        assert_eq!(
            self.tally().breaches,
            [].into(),
            "{} on {:?}",
            self.config.panel.module(),
            self.config.panel.hardware.link
        );
    }
}
