//! The bytes that reach each chip are those of its module's sheet.

use lcdd_rig::wired::*;

/// The commands taken so far, each with its parameters, in hexadecimal. Padding and pictures are left out.
pub fn commands(wired: &Wired) -> String {
    let (mut text, mut is_picture) = (String::new(), false);
    for lcdd_sim::Word { is_data, byte } in wired.simulator.board().transcript() {
        is_picture = if is_data { is_picture } else { byte == 0x2C };
        if !is_picture && (is_data || byte != 0) {
            text += &format!("{}{byte:02X}", if is_data { ":" } else { " " });
        }
    }
    text.trim().to_owned()
}

#[test]
fn the_monochrome_wo24064b_gets_exactly_its_sheets_initialisation() {
    let sheet = "D7:9F E0:00 E3 E1 11 28 C0:A1:00 C3:05 C4:05 D0:1D B5:00 39 F1:06:0B:0D:10 3A:02 36:C8 B0:3F \
                 20 37:00 B1:00 B3:01 2A:00:30:00:7F 2B:00:60:00:9F C4:07 29";
    assert_eq!(commands(&Wired::new(&format!("{}\ndepth = 1", ST7586[0]), 1)), sheet);
    // Without a reset line, the software reset stands in.
    assert_eq!(commands(&Wired::new(&format!("{}\ndepth = 1", ST7586[1]), 1)), format!("01 {sheet}"));
}

#[test]
fn the_tft_gets_exactly_its_sheets_table() {
    let sheet = "01 11 03 20 36:00 38 3A:50 B0:32 B1:AC B2:41 B3:23 B4:00 C2:09 C3:DC C4:00 C5:00 C9:81 D4:00 \
                 D5:00 D6:1B D7:06 D8:00 D9:04 D2:23:29:21:21:00:02:01:2B:36 D3:25 29";
    assert_eq!(commands(&Wired::new(WINTEK[0], 1)), sheet);
}

#[test]
fn each_panel_is_switched_off_in_its_sheets_order() {
    for (keys, order) in
        [(FOUR_BIT, "08"), (SBN1661[0], "AE A5 AE A5"), (ST7586[0], "28 10"), (WINTEK[0], "28 10")]
    {
        let mut wired = Wired::new(keys, 1);
        commands(&wired);
        wired.driver().controller.sleep().unwrap();
        assert_eq!(commands(&wired), order);
    }
}

fn set_contrast(wired: &mut Wired, percent: u32) {
    wired.driver().controller.choose_contrast(percent);
    wired.driver().controller.send_contrast().unwrap();
}

#[test]
fn no_contrast_leaves_the_safe_range_of_vop() {
    let mut wired = Wired::new(ST7586[0], 1);
    commands(&wired);
    for (percent, command) in [(0, "C0:87:00"), (50, "C0:A1:00"), (100, "C0:B9:00"), (u32::MAX, "C0:B9:00")] {
        set_contrast(&mut wired, percent);
        assert_eq!(commands(&wired), command);
    }
    (0..=100).for_each(|percent| set_contrast(&mut wired, percent));
    wired.assert_no_breach();
}

#[test]
fn no_contrast_harms_any_glass() {
    for keys in every_wiring() {
        let mut wired = Wired::new(keys, 1);
        let mut registers = std::collections::BTreeSet::new();
        for percent in (0..=100).chain([u32::MAX]) {
            set_contrast(&mut wired, percent);
            registers.insert(wired.simulator.board().settings());
        }
        assert_eq!(registers.len() > 10, wired.config.panel.family.has_contrast(), "{keys}");
        wired.assert_no_breach();
    }
}

#[test]
fn a_low_contrast_shortens_an_ssd1306s_precharge_unless_that_is_given() {
    for (keys, precharges) in [
        ("module = 'SSD1306'", ["D9 11", "D9 61", "D9 F1", "D9 F1"]),
        ("module = 'SSD1315'\nsize = '72x40'", ["D9 12", "D9 12", "D9 22", "D9 22"]),
        ("module = 'SSD1306'\nprecharge = 0x82", ["D9 82"; 4]),
        ("module = 'SH1106'", ["D9 22"; 4]),
    ] {
        let mut wired = Wired::new(keys, 1);
        let mut sent = commands(&wired);
        for (percent, precharge) in [0, 21, 50, 100].into_iter().zip(precharges) {
            set_contrast(&mut wired, percent);
            sent += &format!(" {}", commands(&wired));
            assert_eq!(&sent[sent.rfind("D9").unwrap()..][..5], precharge, "{keys} at {percent}");
            wired.try_heal().unwrap();
            let healing = commands(&wired);
            assert!(healing.contains(precharge) && healing.matches("D9").count() == 1, "{healing}");
        }
    }
}

#[test]
fn an_ssd1315_gets_its_internal_reference_and_what_may_be_an_sh1106_does_not() {
    for (keys, is_sent) in [
        ("module = 'SSD1315'", true),
        ("module = 'SSD1315'\nsize = '128x32'", true),
        ("module = 'Waveshare OLED LCD HAT A'", true),
        ("module = 'SSD1315'\ninternal_reference = false", false),
        ("module = 'SSD1306'", false),
    ] {
        assert_eq!(commands(&Wired::new(keys, 1)).contains("AD 30"), is_sent, "{keys}");
    }
}

#[test]
fn boards_are_upright_as_their_makers_overlays_have_them() {
    for (module, modes) in [
        ("PiTFT Plus 2.8", "36:E8 20"),
        ("PiTFT 2.8 original", "36:E8 20"),
        ("PiTFT 2.8", "36:28 20"),
        ("MHS-3.5 IPS", "36:28 21"),
    ] {
        let sent = commands(&Wired::new(&format!("module = '{module}'"), 1));
        assert!(sent.contains(modes), "{module}: {sent}");
    }
}

#[test]
fn healing_the_wo24064b_restores_its_scroll_area_and_temperatures_and_reloads_no_trim() {
    let mut wired = Wired::new(ST7586[0], 1);
    commands(&wired);
    wired.try_heal().unwrap();
    let sent = commands(&wired);
    let codes: Vec<&str> = sent.split(' ').map(|command| &command[..2]).collect();
    assert!(["33", "F2"].iter().all(|code| codes.contains(code)), "{sent}");
    assert!(!["D7", "E0", "E3", "28", "10", "01"].iter().any(|code| codes.contains(code)), "{sent}");
}

#[test]
fn the_wo24064b_is_in_spi_mode_0_unless_told_otherwise() {
    for (key, idles_high) in [("", false), ("spi_mode = 3", true)] {
        let wired = Wired::new(&format!("{}\n{key}", ST7586[0]), 1);
        assert_eq!(wired.config.panel.hardware.link.clock.idles_high, idles_high);
        assert!(wired.is_right());
        wired.assert_no_breach();
    }
}

/// What a colour chip with this start sequence gets at its start, and in a healing.
fn start_and_healing(init: &[&str]) -> [String; 2] {
    let keys =
        format!("module = 'MIPI-DBI'\nsize = '16x16'\npins = {{ dc = 25, reset = 27 }}\ninit = {init:?}");
    let mut wired = Wired::new(&keys, 1);
    let start = commands(&wired);
    wired.try_heal().unwrap();
    [start, commands(&wired)]
}

#[test]
fn a_vendors_register_that_shares_a_standard_code_is_sent_as_it_is() {
    let paged = ["command 0xF0 0x10", "command 0x21 3", "command 0x29 9", "command 0xF0 0", "command 0x29 0"];
    for sent in start_and_healing(&paged) {
        assert!(sent.contains("F0:10 21:03 29:09 F0:00 3A:55 36:00 20 "), "{sent}");
    }
}

#[test]
fn healing_sends_only_the_last_step_of_a_ramp() {
    let init = ["command 0xF0 0xC3", "command 0xF0 0x96", "command 0xC0 1", "delay 50", "command 0xC0 2"];
    let [start, healing] = start_and_healing(&init);
    assert!(start.contains("F0:C3 F0:96 C0:01 C0:02"), "{start}");
    assert!(healing.contains("F0:C3 F0:96 C0:02") && !healing.contains("C0:01"), "{healing}");
}
