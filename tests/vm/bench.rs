//! The displays of the tests: for each, the configuration, and apart from it what is soldered where.

use lcdd_sim::Pin;
use lcdd_sim::Pin::*;
use lcdd_sim::{CharacterModule, Harness, Interface, Mask, Model, Product};
use lcdd_wire::port::{Channel, FramebufferLayout};

pub struct Display {
    pub name: &'static str,
    settings: &'static str,
    /// Cells or pixels, across and down.
    pub size: (usize, usize),
    pub harness: Harness,
    pub chip_select: Option<u32>,
}

impl Display {
    /// Its table. Healing is off, so that the wires are quiet unless something is drawn.
    pub fn table(&self) -> String {
        format!("[display.{}]\nheal_interval = 0\n{}\n", self.name, self.settings)
    }
}

pub fn configuration(displays: &[Display]) -> String {
    displays.iter().map(Display::table).collect()
}

/// `data` are the module's highest data pins.
fn wired(model: Model, control: &[(u32, Pin)], data: &[u32]) -> Harness {
    let data = data.iter().copied().zip((8 - data.len() as u8..8).map(Data));
    let lines = control.iter().copied().chain(data).collect();
    Harness { lines, ..Harness::new(model) }
}

fn character(columns: usize, rows: usize, mask: Mask) -> Model {
    Model::Character(CharacterModule { columns, rows, split: false, mask, oscillator_khz: 190 })
}

pub fn small() -> Display {
    Display {
        name: "small",
        settings: r#"module = "WH0802A-YGH-CT#"
            bus = "parallel"
            pins = { rs = 25, e = 24, data = [23, 17, 18, 22] }"#,
        size: (8, 2),
        harness: wired(character(8, 2, Mask::Cyrillic), &[(25, Select), (24, Enable)], &[23, 17, 18, 22]),
        chip_select: None,
    }
}

pub fn front() -> Display {
    let outputs = [Select, ReadWrite, Enable, Backlight, Data(4), Data(5), Data(6), Data(7)];
    Display {
        name: "front",
        settings: r#"module = "WH2004A-TMI-JT#"
            bus = "i2c"
            device = "/dev/i2c-1"
            address = 0x27"#,
        size: (20, 4),
        harness: Harness {
            backpack: Some(outputs.map(Some)),
            i2c: Some((0x27, 100_000)),
            ..wired(character(20, 4, Mask::Japanese), &[], &[])
        },
        chip_select: None,
    }
}

pub fn strip() -> Display {
    let control = [(4, Select), (14, Enable), (15, SecondEnable), (7, Reset)];
    Display {
        name: "strip",
        settings: r#"module = "WG12232A"
            bus = "parallel"
            polarity = "positive"
            pins = { a0 = 4, cs1 = 14, cs2 = 15, reset = 7, data = [5, 6, 12, 13, 16, 19, 20, 21] }"#,
        size: (122, 32),
        harness: wired(Model::Wg12232a([false; 2]), &control, &[5, 6, 12, 13, 16, 19, 20, 21]),
        chip_select: None,
    }
}

pub fn wide() -> Display {
    Display {
        name: "wide",
        settings: r#"module = "WO24064B"
            bus = "spi4"
            device = "/dev/spidev0.0"
            polarity = "positive"
            pins = { dc = 0, reset = 1 }"#,
        size: (240, 64),
        harness: wired(Model::Wo24064b(Interface::FourLine), &[(0, Select), (1, Reset)], &[]),
        chip_select: Some(0),
    }
}

pub fn tft() -> Display {
    // vfb keeps red in the low bits, where a Pi keeps blue.
    let channels = [(0, 5), (5, 6), (11, 5)].map(|(offset, length)| Channel { offset, length });
    let layout =
        FramebufferLayout { width: 320, height: 240, bytes_per_pixel: 2, stride: 640, origin: 0, channels };
    let control = [(26, ChipSelect), (40, Clock), (41, SerialData), (27, Reset)];
    Display {
        name: "tft",
        settings: r#"module = "WM-F3224V4"
            bus = "spi3"
            framebuffer = "/dev/fb0"
            pins = { cs = 26, scl = 40, sdi = 41, reset = 27 }"#,
        size: (320, 240),
        harness: wired(Model::WmF3224v4(layout), &control, &[]),
        chip_select: None,
    }
}

pub fn five_modules() -> [Display; 5] {
    [small(), front(), strip(), wide(), tft()]
}

/// One byte a transfer, so this depends on the kernel raising chip select between transfers.
pub fn shift_register() -> Display {
    let outputs = [Select, Enable, Data(7), Data(6), Data(5), Data(4), Backlight];
    Display {
        name: "shifted",
        settings: r#"module = "WH2004A-TMI-JT#"
            bus = "spi"
            device = "/dev/spidev0.1""#,
        size: (20, 4),
        harness: Harness {
            backpack: Some(std::array::from_fn(|output| output.checked_sub(1).map(|index| outputs[index]))),
            ..wired(character(20, 4, Mask::Japanese), &[], &[])
        },
        chip_select: Some(1),
    }
}

/// 9-bit words on a controller that, like a Pi's, has only 8-bit ones.
pub fn three_line() -> Display {
    Display {
        name: "nine",
        settings: r#"module = "WO24064B"
            bus = "spi3"
            polarity = "positive"
            device = "/dev/spidev0.0""#,
        size: (240, 64),
        harness: wired(Model::Wo24064b(Interface::ThreeLine), &[], &[]),
        chip_select: Some(0),
    }
}

pub fn intel() -> Display {
    let control = [(25, Select), (24, ReadWrite), (23, ChipSelect), (22, Reset)];
    Display {
        name: "intel",
        settings: r#"module = "WO24064B"
            bus = "8080"
            polarity = "positive"
            gpiochip = "/dev/gpiochip1"
            pins = { a0 = 25, wr = 24, cs = 23, reset = 22, data = [5, 6, 12, 13, 16, 19, 20, 21] }"#,
        size: (240, 64),
        harness: wired(Model::Wo24064b(Interface::Intel), &control, &[5, 6, 12, 13, 16, 19, 20, 21]),
        chip_select: None,
    }
}

fn product(name: &str, size: [usize; 2]) -> Model {
    Model::Panel(Product::named(name, size).unwrap())
}

pub fn oled() -> Display {
    Display {
        name: "oled",
        settings: r#"module = "SSD1306""#,
        size: (128, 64),
        harness: Harness { i2c: Some((0x3C, 100_000)), ..Harness::new(product("SSD1306", [128, 64])) },
        chip_select: None,
    }
}

/// It has buttons on GPIO 5, 6, 16 and 24.
pub fn hat() -> Display {
    Display {
        name: "hat",
        settings: r#"module = "Pirate Audio""#,
        size: (240, 240),
        harness: wired(product("ST7789", [240, 240]), &[(9, Select), (13, Backlight)], &[]),
        chip_select: Some(1),
    }
}
