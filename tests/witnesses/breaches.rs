//! Each breach that the page, gray, colour and I2C character chips count is committed by hand, and seen.

use std::path::Path;

use lcdd_sim::Breach::*;
use lcdd_sim::{Appearance, Cell, Harness, Model, Product};
use lcdd_wire::port::{Channel, Framebuffer, FramebufferLayout, Host, SpiClock, Transfer};

use crate::character::module;
use crate::hand::Hand;
use crate::link::*;

#[test]
fn each_page_chip_has_its_own_opcodes() {
    let chips = ["SSD1306", "SSD1315", "SSD1309", "SSD1305", "SH1106", "ST7565", "UC1701"];
    let owners: [(&[u8], &[&str]); 5] = [
        (&[0x8D, 0x14], &["SSD1306", "SSD1315"]),
        (&[0xFD, 0x12], &["SSD1309"]),
        (&[0xAD, 0x10], &["SSD1315", "SSD1305", "SH1106", "ST7565", "UC1701"]),
        (&[0x32], &["SH1106"]),
        (&[0xFA, 0x10], &["UC1701"]),
    ];
    for (command, owners) in owners {
        for chip in chips {
            Hand::ready(chip, [128, 64]).commands(command).has(if owners.contains(&chip) {
                &[]
            } else {
                &[InvalidCommand]
            });
        }
    }
}

#[test]
fn parameters_are_counted() {
    Hand::ready("SSD1306", [128, 64]).commands(&[0x81]).has(&[]).data(&[0]).has(&[ParameterCount]);
    Hand::ready("SSD1322", [256, 64]).send(0x15, &[28]).has(&[]).commands(&[0xAF]).has(&[ParameterCount]);
    Hand::ready("SSD1322", [256, 64]).send(0x15, &[28, 91]).has(&[]).data(&[0]).has(&[ParameterCount]);
    Hand::ready("ST7789", [240, 240]).send(0x2A, &[0, 0]).has(&[]).commands(&[0x2C]).has(&[ParameterCount]);
    Hand::ready("ST7789", [240, 240]).send(0xBB, &[0x19]).has(&[]).data(&[0]).has(&[ParameterCount]);
}

#[test]
fn a_write_outside_the_ram_is_counted() {
    Hand::ready("SH1106", [128, 64]).data(&[0; 132]).has(&[]).data(&[0]).has(&[InvalidAddress]);
    Hand::ready("SSD1306", [128, 64])
        .data(&[0; 133])
        .has(&[])
        .commands(&[0x18])
        .data(&[0])
        .has(&[InvalidAddress]);
    Hand::ready("SSD1327", [128, 128])
        .commands(&[0x15, 0, 63])
        .has(&[])
        .commands(&[0x15, 0, 64])
        .has(&[InvalidAddress]);
    let tft = Hand::ready("ST7789", [240, 240]);
    tft.send(0x2A, &[0, 0, 0, 239]).commands(&[0x2C]).has(&[]);
    tft.send(0x2A, &[0, 0, 0, 240]).commands(&[0x2C]).has(&[InvalidAddress]);
}

#[test]
fn too_high_a_voltage_is_counted() {
    for (ratio, highest) in [(0x25, 62), (0x26, 48), (0x27, 37)] {
        let lcd = Hand::ready("UC1701", [128, 64]);
        lcd.commands(&[ratio, 0x81, highest, 0x2F])
            .has(&[])
            .commands(&[0x81, highest + 1])
            .has(&[VoltageTooHigh]);
    }
    Hand::ready("PCD8544", [84, 48])
        .commands(&[0x21, 0x80 + 90])
        .has(&[])
        .commands(&[0x80 + 91])
        .has(&[VoltageTooHigh]);
}

#[test]
fn a_pcd8544_needs_its_reset() {
    Hand::warm(on_spi(product("PCD8544", [84, 48]))).commands(&[0x20]).has(&[MissingReset]);
}

#[test]
fn waits_are_enforced() {
    for (name, size, wait) in
        [("SSD1315", [128, 64], 20), ("SSD1322", [256, 64], 300), ("SSD1327", [128, 128], 300)]
    {
        Hand::cold(on_spi(product(name, size))).wait_ms(wait).commands(&[0xAE]).has(&[]);
        Hand::cold(on_spi(product(name, size))).wait_ms(wait - 1).commands(&[0xAE]).has(&[WriteTooEarly]);
    }
    let tft = || Hand::ready("ILI9341", [240, 320]);
    tft().commands(&[0x11]).wait_ms(120).commands(&[0x11, 0x29]).has(&[]);
    tft().commands(&[0x11]).wait_ms(119).commands(&[0x29]).has(&[WriteTooEarly]);
    tft()
        .commands(&[0x11])
        .wait_ms(120)
        .commands(&[0x10])
        .wait_ms(119)
        .commands(&[0x11])
        .has(&[WriteTooEarly]);
    tft().set(RESET, false).set(RESET, true).has(&[ShortReset]);
}

#[test]
fn each_chip_has_its_clock_limit() {
    let limits = [
        ("SSD1306", [128, 64], 10),
        ("SH1106", [128, 64], 4),
        ("ST7565", [128, 64], 8),
        ("ST7735", [128, 160], 27),
    ];
    for (name, size, megahertz) in limits {
        let mut hand = Hand::ready(name, size);
        let no_op = if name == "ST7735" { 0x00 } else { 0xE3 };
        hand.clock.hz = megahertz * 1_000_000;
        hand.commands(&[no_op; 100]).has(&[]);
        hand.clock.hz += hand.clock.hz / 10;
        hand.commands(&[no_op; 100]);
        assert!(hand.simulator.board().tally().breaches[&ClockTooFast] > 690, "{name}");
    }
    let fast =
        Harness { i2c: Some((0x3C, 1_000_000)), ..Harness::new(Model::Panel(product("SSD1306", [128, 64]))) };
    Hand::warm(fast).i2c(0x3C, &[0x00, 0xAE]).has(&[ClockTooFast]);
}

#[test]
fn an_sh1106_takes_its_supply_setting_only_while_off() {
    Hand::ready("SH1106", [128, 64])
        .commands(&[0xAD, 0x8B, 0xAF])
        .has(&[])
        .commands(&[0xAD, 0x8B])
        .has(&[PowerOrder]);
}

#[test]
fn sixteen_bit_pixels_are_refused_where_the_serial_port_lacks_them() {
    for name in ["ILI9486", "ILI9488"] {
        Hand::ready(name, [320, 480]).send(0x3A, &[0x66]).has(&[]).send(0x3A, &[0x55]).has(&[InvalidCommand]);
    }
}

#[test]
fn shift_registers_need_whole_words() {
    let hat = Hand::ready("Waveshare 3.5 A", [480, 320]);
    hat.commands(&[0, 0x11])
        .wait_ms(120)
        .commands(&[0, 0x3A])
        .data(&[0, 0x55])
        .commands(&[0, 0x36])
        .data(&[0, 0x28]);
    hat.commands(&[0, 0x2B]).data(&[0; 8]);
    hat.commands(&[0, 0x29, 0, 0x2C]).data(&[0xF8, 0x00, 0x00, 0x1F]).has(&[]);
    assert!(matches!(hat.glass(), Appearance::Colors(pixels) if pixels[..2] == [0xFF_0000, 0x00_00FF]));
    hat.commands(&[0x29]).has(&[PartialWord]);
}

#[test]
fn vendor_commands_are_refused_unless_the_chip_takes_any() {
    let glass = product("ST7789", [240, 240]);
    Hand::warm(on_spi(glass)).send(0x98, &[1, 2]).has(&[InvalidCommand]);
    Hand::warm(on_spi(glass.taking_any_command())).send(0x98, &[1, 2]).send(0xBB, &[1, 2, 3]).has(&[]);
}

#[test]
fn a_module_without_chip_select_needs_mode_3() {
    Hand::warm(on_spi(product("ST7789", [240, 240]).without_chip_select()))
        .commands(&[0x11])
        .has(&[ClockPolarity]);
}

#[test]
fn spidev_has_a_buffer_and_spi1_no_mode_3() {
    let harness = on_spi(product("ST7789", [240, 240]));
    let clock = SpiClock { idles_high: true, hz: 32_000_000 };
    for (spi_buffer, fits) in [(harness.spi_buffer, false), (8192, true)] {
        let host = Hand::warm(Harness { spi_buffer, ..harness.clone() }).simulator;
        let mut spi = host.spi(Path::new("/dev/spidev0.0"), clock).unwrap();
        assert_eq!(spi.message_limit(), spi_buffer);
        assert_eq!(spi.send(&[Transfer { bytes: &[0; 4097], delay_us: 0 }]).is_ok(), fits);
        assert!(host.spi(Path::new("/dev/spidev1.0"), clock).is_err());
        assert!(host.spi(Path::new("/dev/spidev1.0"), SpiClock { idles_high: false, ..clock }).is_ok());
    }
}

#[test]
fn an_aip31068_is_outrun_at_400_khz_and_cannot_be_read() {
    for (hz, breaches) in [(100_000, &[][..]), (400_000, &[WriteWhileBusy])] {
        let harness = Harness { i2c: Some((0x3E, hz)), ..Harness::new(Model::Aip31068(module([16, 2]))) };
        Hand::warm(harness).i2c(0x3E, b"\x40text").has(breaches);
    }
    let lcd = Hand::warm(on_i2c(Model::Aip31068(module([16, 2])), 0x3E));
    assert!(lcd.chip(0x3E).read_register(0).is_err());
    lcd.has(&[InvalidRead]);
}

#[test]
fn an_st7032_is_blank_until_its_follower_has_started() {
    let first_cell =
        |hand: &Hand| if let Appearance::Cells(cells) = hand.glass() { cells[0] } else { panic!() };
    let lcd = Hand::warm(on_i2c(Model::St7032(module([8, 2])), 0x3E));
    lcd.i2c(0x3E, &[0x80, 0x38, 0x80, 0x0C, 0x40, b'A']);
    assert_eq!(first_cell(&lcd), Cell::Rom(' '));
    lcd.i2c(0x3E, &[0x00, 0x08, 0x39, 0x6C])
        .has(&[])
        .wait_ms(199)
        .i2c(0x3E, &[0x00, 0x0C])
        .has(&[PowerOrder]);
    assert_eq!(first_cell(&lcd), Cell::Rom('A'));
}

#[test]
fn a_framebuffer_shows_its_pixels() {
    let channels = [(0, 5), (5, 6), (11, 5)].map(|(offset, length)| Channel { offset, length });
    let layout =
        FramebufferLayout { width: 2, height: 2, bytes_per_pixel: 2, stride: 6, origin: 1, channels };
    let mut screen = Hand::warm(Harness::new(Model::Framebuffer(layout)));
    screen.simulator.write(1, &[0x1F, 0, 0xE0, 0x07, 9, 9, 0, 0xF8, 0x10, 0]).unwrap();
    assert_eq!(screen.glass(), Appearance::Colors(vec![0xFF_0000, 0x00_FF00, 0x00_00FF, 0x84_0000]));
}

#[test]
fn a_glass_that_overhangs_its_ram_is_dark_there() {
    for listed in Product::all() {
        let [width, height] = [500, 500];
        let hand = Hand::warm(on_spi(Product::unlisted(listed.name(), [width, height], [3, 5]).unwrap()));
        hand.reset().commands(&[0, 0x11]).wait_ms(120).commands(&[0, 0x29, 0x8D, 0x14, 0x2F, 0xAF]);
        match hand.glass() {
            Appearance::Drive(pixels) => {
                assert_eq!((pixels.len(), pixels.last()), (width * height, Some(&0)))
            }
            Appearance::Colors(pixels) => assert_eq!(pixels.len(), width * height),
            Appearance::Cells(_) => panic!("{listed:?} shows cells"),
        }
    }
}
