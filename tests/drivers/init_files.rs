//! A start sequence that was published for the kernel's panel-mipi-dbi gives the kernel's picture.

use fastrand::Rng;
use lcdd_rig::wired::*;
use lcdd_sim::{Model, Product};

use crate::sheets::commands;

fn any_chip(keys: &str, init: &str) -> String {
    let lines: Vec<String> = init.split("; ").map(|command| format!("command {command}")).collect();
    format!("module = 'MIPI-DBI'\npins = {{ dc = 25, reset = 27 }}\n{keys}\ninit = {lines:?}")
}

fn assert_shows_noise(mut wired: Wired, keys: &str) {
    let mut random = Rng::with_seed(1);
    (0..4).for_each(|_| wired.scribble(&mut random));
    wired.canvas.set(1, 0, 0xFF_0000);
    wired.show();
    assert!(wired.is_right(), "{keys}");
    wired.try_heal().unwrap();
    assert!(wired.is_right(), "{keys}");
    wired.assert_no_breach();
}

#[test]
fn a_file_with_its_published_size_and_offset_fills_the_real_glass() {
    for (chip, glass, quarters, keys, init) in [
        ("ST7789", [240, 320], 1, "size = '320x240'", "0x36 0x60; 0x21"),
        ("ST7789", [240, 320], 3, "size = '320x240'\nram = '240x320'", "0x36 0x00; 0x21; 0x36 0xA0"),
        ("ST7789", [135, 240], 1, "size = '240x135'\noffset = [40, 53]", "0x36 0x70; 0x21"),
        ("ST7789", [240, 240], 2, "size = '240x240'\noffset = [0, 80]", "0x36 0xC0; 0x21"),
        ("ST7789", [240, 240], 3, "size = '240x240'\noffset = [80, 0]\nrotation = 0", "0x36 0xA0; 0x21"),
        ("ILI9341", [240, 320], 0, "size = '240x320'\nflip_x = false", "0x36 0x48"),
        ("ILI9341", [240, 320], 1, "size = '320x240'", "0x36 0x28; 0x3A 0x55"),
        ("ILI9341", [240, 320], 2, "size = '240x320'", "0x36 0x88"),
        ("ILI9341", [240, 320], 3, "size = '320x240'", "0x36 0xE8"),
        // The kernel sends 18 bits blue first, so its files leave the BGR bit out for a BGR glass.
        ("ILI9488", [320, 480], 1, "size = '480x320'", "0x36 0x20; 0x3A 0x66"),
        ("ILI9488", [320, 480], 0, "size = '320x480'\ncolor_bits = 18", "0x36 0x48; 0x3A 0x66"),
        ("ST7789", [240, 320], 0, "size = '240x320'", "0x36 0x08; 0x3A 0x06; 0x21"),
    ] {
        let keys = any_chip(keys, init);
        assert_eq!(parse(&format!("[display.it]\n{keys}")).unwrap().warnings, []);
        let real = Model::Panel(Product::named(chip, glass).unwrap().turned(quarters));
        assert_shows_noise(Wired::altered(&keys, 1, |harness| harness.model = real), &keys);
        // So does the glass that --simulate makes up for it.
        assert_shows_noise(Wired::new(&keys, 1), &keys);
    }
}

#[test]
fn keys_that_have_put_the_picture_right_go_on_deciding_and_a_warning_says_so() {
    for (keys, init, sent) in [
        ("size = '240x320'\nrotation = 90", "0x36 0x60", "36:00"),
        ("size = '240x320'", "0x36 0x60", "36:00"),
        ("size = '320x240'\nmounted = 90", "0x36 0xA0", "36:60"),
        ("size = '240x240'\nrotation = 90", "0x36 0x70", "36:00"),
        ("size = '240x320'\nrotation = 180", "0x36 0xC0", "36:00"),
        ("size = '240x320'\nflip_x = true", "0x36 0x48", "36:08"),
        ("size = '240x320'\nflip_y = 'true'", "0x36 0x88", "36:08"),
        ("size = '240x320'\nrotation = 90\nflip_x = true", "0x36 0x28", "36:08"),
    ] {
        let keys = any_chip(keys, init);
        for (choice, warnings) in [("", 1), ("follow_init = false", 0)] {
            let keys = format!("{keys}\n{choice}");
            assert!(commands(&Wired::new(&keys, 1)).contains(&format!("3A:55 {sent}")), "{keys}");
            assert_eq!(parse(&format!("[display.it]\n{keys}")).unwrap().warnings.len(), warnings, "{keys}");
        }
    }
}

#[test]
fn a_turn_can_be_added_to_the_files_own() {
    for (keys, init, sent) in [
        ("size = '320x240'\nrotation = 180", "0x36 0x60", "36:60"),
        ("size = '240x320'\nrotation = 90\nfollow_init = true", "0x36 0x48", "36:48"),
        ("size = '240x320'\nram = '320x240'", "0x36 0x60", "36:60"),
    ] {
        assert!(commands(&Wired::new(&any_chip(keys, init), 1)).contains(&format!("3A:55 {sent}")), "{keys}");
    }
}

#[test]
fn an_18_bit_file_that_is_not_followed_keeps_its_colour_order() {
    let keys = any_chip("size = '240x320'\nflip_x = true", "0x36 0x48; 0x3A 0x66");
    assert!(commands(&Wired::new(&keys, 1)).contains("3A:66 36:08"));
}
