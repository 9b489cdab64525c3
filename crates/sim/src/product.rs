//! The panels that shops sell: for each, its chip and how the glass is bonded to it.

use crate::module::Module;
use crate::page::{self, Rows};
use crate::serial_chip::{Chip, Framing, SerialChip};
use crate::view::Area;
use crate::{color, gray, pcd8544};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bond {
    Page(page::Bond),
    Pcd8544,
    Gray(gray::Bond),
    Color(color::Bond),
}

/// A chip with its glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Product {
    name: &'static str,
    bond: Bond,
    area: Area,
    /// Clockwise from the chip's first orientation.
    quarters: u8,
    framing: Framing,
}

fn product(name: &'static str, bond: Bond, [width, height]: [usize; 2], [x, y]: [usize; 2]) -> Product {
    Product { name, bond, area: Area { width, height, x, y }, quarters: 0, framing: Framing::Bytes }
}

fn monochrome_products() -> Vec<Product> {
    use Rows::*;
    use page::Kind::*;
    let oled =
        |kind, rows| Bond::Page(page::Bond { kind, rows, segments_reversed: true, seventh_bias: false });
    let lcd = |kind, rows| page::Bond { kind, rows, segments_reversed: false, seventh_bias: false };
    let gray = |kind| Bond::Gray(gray::Bond { kind, rows_are_known: true });
    let dogm128 = page::Bond { segments_reversed: true, ..lcd(St7565, UpFrom(0)) };
    let lm6059 = page::Bond { seventh_bias: true, ..lcd(St7565, DownFrom(31)) };
    let gfx_hat = page::Bond { seventh_bias: true, ..lcd(St7567, DownFrom(63)) };
    vec![
        product("SSD1306", oled(Ssd1306, Alternate), [128, 64], [0, 0]),
        product("SSD1306", oled(Ssd1306, Sequential), [128, 32], [0, 0]),
        product("SSD1306", oled(Ssd1306, Sequential), [96, 16], [0, 0]),
        product("SSD1306", oled(Ssd1306b, Alternate), [72, 40], [28, 0]),
        product("SSD1306", oled(Ssd1306, Alternate), [64, 48], [32, 0]),
        product("SSD1306", oled(Ssd1306, Alternate), [64, 32], [32, 0]),
        product("SSD1315", oled(Ssd1315, Alternate), [128, 64], [0, 0]),
        product("SSD1315", oled(Ssd1315, Sequential), [128, 32], [0, 0]),
        product("SSD1315", oled(Ssd1315, Sequential), [96, 16], [0, 0]),
        product("SSD1315", oled(Ssd1315, Alternate), [72, 40], [28, 0]),
        product("SSD1315", oled(Ssd1315, Alternate), [64, 48], [32, 0]),
        product("SSD1315", oled(Ssd1315, Alternate), [64, 32], [32, 0]),
        product("SSD1309", oled(Ssd1309, Alternate), [128, 64], [0, 0]),
        product("SSD1305", oled(Ssd1305, Alternate), [128, 64], [0, 0]),
        product("SSD1305", oled(Ssd1305, Alternate), [128, 32], [4, 0]),
        product("SH1106", oled(Sh1106, Alternate), [128, 64], [2, 0]),
        product("Waveshare 1.3 OLED HAT", oled(Sh1106, Alternate), [128, 64], [2, 0]).turned(2),
        product("SH1107", oled(Sh1107, DownFrom(127)), [128, 128], [0, 0]),
        product("SH1107", oled(Sh1107, DownFrom(95)), [64, 128], [0, 0]),
        product("SH1107", oled(Sh1107, DownFrom(103)), [80, 128], [0, 0]),
        product("ST7565", Bond::Page(dogm128), [128, 64], [0, 0]),
        product("LM6059", Bond::Page(lm6059), [128, 64], [1, 0]),
        product("ST7567", Bond::Page(gfx_hat), [128, 64], [0, 0]),
        product("UC1701", Bond::Page(lcd(Uc1701, DownFrom(63))), [128, 64], [0, 0]),
        product("PCD8544", Bond::Pcd8544, [84, 48], [0, 0]),
        product("SSD1322", gray(gray::Kind::Ssd1322), [256, 64], [112, 0]),
        product("SSD1327", gray(gray::Kind::Ssd1327), [128, 128], [0, 0]),
    ]
}

fn color_products() -> Vec<Product> {
    use color::Kind::*;
    let rgb = |kind: color::Kind| color::Bond {
        kind,
        ram: kind.datasheet().ram,
        spi_khz: kind.datasheet().spi_khz,
        mirrored: kind.datasheet().is_mirrored,
        bgr: false,
        inverted: false,
        is_parallel: false,
        takes_any_command: false,
    };
    let bgr = |kind| color::Bond { bgr: true, ..rgb(kind) };
    let inverted = |bond| color::Bond { inverted: true, ..bond };
    let with_ram = |ram, bond| color::Bond { ram, ..bond };
    let tft = |name, bond, size, offset| product(name, Bond::Color(bond), size, offset);
    let st7789 = |name, size, offset| tft(name, inverted(rgb(St7789)), size, offset);
    let on_shift_registers = |name, bond| Product {
        framing: Framing::Words,
        ..tft(name, color::Bond { is_parallel: true, ..bond }, [320, 480], [0, 0]).turned(1)
    };
    vec![
        st7789("ST7789", [240, 320], [0, 0]),
        st7789("ST7789", [240, 240], [0, 0]),
        st7789("ST7789", [135, 240], [52, 40]),
        st7789("ST7789", [240, 280], [0, 20]),
        st7789("ST7789", [172, 320], [34, 0]),
        st7789("ST7789", [170, 320], [35, 0]),
        st7789("ST7789 round", [240, 240], [0, 40]),
        st7789("Display HAT Mini", [240, 320], [0, 0]).turned(3),
        st7789("Mini PiTFT 1.14", [135, 240], [52, 40]).turned(1),
        st7789("Waveshare 1.3 LCD HAT", [240, 240], [0, 0]).turned(1),
        st7789("Whisplay", [240, 280], [0, 20]).turned(2),
        tft("ST7735", with_ram([128, 160], rgb(St7735)), [128, 160], [0, 0]),
        tft("ST7735", with_ram([132, 132], bgr(St7735)), [128, 128], [2, 1]),
        tft("ST7735", with_ram([128, 160], rgb(St7735)), [80, 160], [24, 0]),
        tft("ST7735 red tab", with_ram([128, 160], bgr(St7735)), [128, 160], [0, 0]),
        tft("ST7735 green tab", bgr(St7735), [128, 160], [2, 1]),
        tft("ST7735 IPS", inverted(bgr(St7735)), [80, 160], [26, 1]),
        tft("Enviro+", inverted(bgr(St7735)), [80, 160], [26, 1]).turned(3),
        tft("Waveshare 1.44 LCD HAT", with_ram([132, 132], bgr(St7735)), [128, 128], [2, 1]).turned(1),
        tft("ILI9341", bgr(Ili9341), [240, 320], [0, 0]),
        tft("PiTFT 2.8", bgr(Ili9341), [240, 320], [0, 0]).turned(1),
        tft("PiTFT Plus 2.8", bgr(Ili9341), [240, 320], [0, 0]).turned(3),
        tft("PiTFT 2.8 original", bgr(Ili9341), [240, 320], [0, 0]).turned(3),
        tft("ILI9486", bgr(Ili9486), [320, 480], [0, 0]),
        on_shift_registers("Waveshare 3.5 A", bgr(Ili9486)),
        on_shift_registers("Waveshare 3.5 B", color::Bond { spi_khz: 32_000, ..inverted(bgr(Ili9486)) }),
        // Its maker's start sequence uses commands that the datasheet does not list.
        on_shift_registers("MHS-3.5", color::Bond { spi_khz: 115_000, ..bgr(Ili9486) }).taking_any_command(),
        on_shift_registers("MHS-3.5 IPS", color::Bond { spi_khz: 115_000, ..inverted(bgr(St7796)) }),
        tft("ILI9488", bgr(Ili9488), [320, 480], [0, 0]),
        tft("ST7796", bgr(St7796), [320, 480], [0, 0]),
        tft("ST7796 IPS", inverted(bgr(St7796)), [320, 480], [0, 0]),
        tft("GC9A01", inverted(bgr(Gc9a01)), [240, 240], [0, 0]),
    ]
}

impl Product {
    /// Every product that the simulator knows.
    pub fn all() -> impl Iterator<Item = Self> {
        monochrome_products().into_iter().chain(color_products())
    }

    /// The product of this name, and of this width and height when upright.
    pub fn named(name: &str, size: [usize; 2]) -> Option<Self> {
        Self::all().find(|product| product.name == name && product.size() == size)
    }

    /// The chip of the product `name` under another glass, whose top left pixel has the RAM address
    /// `offset`. That and `size` are in pixels, at the chip's first orientation; so is the result,
    /// even for a board. All else is as on the listed glass of that size, or on the first.
    pub fn unlisted(name: &str, size: [usize; 2], offset: [usize; 2]) -> Option<Self> {
        let ([width, height], [x, y]) = (size, offset);
        let namesakes = || Self::all().filter(|product| product.name == name);
        let same_size = namesakes().find(|product| [product.area.width, product.area.height] == size);
        if width == 0 || height == 0 {
            return None;
        }
        let mut product = same_size.or_else(|| namesakes().next())?;
        let keeps_rows = same_size.is_some() && y == 0;
        match &mut product.bond {
            // A glass that is upright with C0 is an LCD, whose scan has no settings.
            Bond::Page(page::Bond { rows: Rows::UpFrom(top), .. }) => *top = y,
            Bond::Page(bond) if !keeps_rows || bond.kind == page::Kind::Sh1107 && x != 0 => {
                bond.rows = Rows::Unknown
            }
            Bond::Gray(bond) => bond.rows_are_known = keeps_rows,
            Bond::Color(bond) if x + width > bond.ram[0] || y + height > bond.ram[1] => {
                let [columns, rows] = bond.kind.datasheet().ram;
                let fits = x + width <= columns && y + height <= rows;
                // A glass too large for the chip is on another of its kind.
                bond.ram = if fits { [columns, rows] } else { [2 * x + width, 2 * y + height] };
            }
            _ => {}
        }
        Some(Self { area: Area { width, height, x, y }, quarters: 0, ..product })
    }

    /// A colour chip under the glass on which `madctl` and `inverted` show a true and upright picture
    /// of `size`, written at the address `origin`. The glass lies in the middle of the RAM.
    pub fn upright_at(madctl: u8, inverted: bool, size: [usize; 2], origin: [usize; 2]) -> Self {
        // The top three bits mirror the rows, mirror the columns, and exchange the two.
        let (quarters, mirrored) = match madctl >> 5 {
            0b000 => (0, false),
            0b011 => (1, false),
            0b110 => (2, false),
            0b101 => (3, false),
            0b010 => (0, true),
            0b001 => (1, true),
            0b100 => (2, true),
            _ => (3, true),
        };
        let unturned =
            |[across, down]: [usize; 2]| if quarters % 2 == 0 { [across, down] } else { [down, across] };
        let ([width, height], [x, y]) = (unturned(size), unturned(origin));
        let bond = color::Bond {
            kind: color::Kind::St7735,
            ram: [width + 2 * x, height + 2 * y],
            // The chip is unknown, and so is its limit.
            spi_khz: 125_000,
            mirrored,
            bgr: madctl & 0x08 != 0,
            inverted,
            is_parallel: false,
            takes_any_command: true,
        };
        product("MIPI-DBI", Bond::Color(bond), [width, height], [x, y]).turned(quarters)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The width and height of the upright picture.
    pub fn size(self) -> [usize; 2] {
        let Area { width, height, .. } = self.area;
        if self.quarters & 1 == 0 { [width, height] } else { [height, width] }
    }

    /// Held so that the picture lies on the glass turned clockwise by so many more quarters.
    pub fn turned(self, quarters: u8) -> Self {
        Self { quarters: (self.quarters + quarters % 4) % 4, ..self }
    }

    /// With chip select tied low: it needs SPI mode 3, and only the reset pin realigns its bytes.
    pub fn without_chip_select(self) -> Self {
        Self { framing: Framing::AlwaysSelected, ..self }
    }

    /// For a colour chip: every command outside MIPI's core is taken, with any parameters.
    pub fn taking_any_command(mut self) -> Self {
        if let Bond::Color(bond) = &mut self.bond {
            bond.takes_any_command = true;
        }
        self
    }

    pub(super) fn power_up(self, now: u64, random: &mut fastrand::Rng) -> Box<dyn Module> {
        let area = self.area;
        match self.bond {
            Bond::Page(bond) => self.mount(page::Chip::new(bond, area, now, random)),
            Bond::Pcd8544 => self.mount(pcd8544::Chip::new(area, random)),
            Bond::Gray(bond) => self.mount(gray::Chip::new(bond, area, now, random)),
            Bond::Color(bond) => self.mount(color::Chip::new(bond, area, random)),
        }
    }

    fn mount(self, chip: impl Chip + 'static) -> Box<dyn Module> {
        Box::new(SerialChip::new(chip, self.area, self.quarters, self.framing))
    }
}
