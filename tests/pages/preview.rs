//! `lcdctl preview`, with no daemon and no bus.

use std::process::{Command, Output};

use image::{Rgb, RgbImage};
use tempfile::TempDir;

fn folder(config: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("lcdd.toml"), config).unwrap();
    folder
}

fn run(folder: &TempDir, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdctl"));
    command.args(["preview", "--config", "lcdd.toml"]).args(arguments.split(' '));
    command.current_dir(folder.path()).env("TZ", "UTC0").output().unwrap()
}

fn printed(folder: &TempDir, arguments: &str) -> String {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_character_display_is_printed_as_its_rows() {
    let arguments =
        "--module LCD1602 --set host=pi --set ip=10.0.0.7 --set cpu=100 --set memory=0 --set temp= status";
    let [first, second] = ["pi              \n10.0.0.7   12:30\n", "CPU ███████ 100%\nRAM           0%\n"];
    assert_eq!(printed(&folder(""), &format!("{arguments} --set now=12:30")), format!("{first}\n{second}"));
    assert_eq!(printed(&folder(""), &format!("{arguments} --sheet 2")), second);
}

#[test]
fn a_size_needs_neither_its_wiring_nor_its_offset() {
    for module in ["HD44780", "LCD2004"] {
        let shown = printed(&folder(""), &format!("--module {module} --size 40x4 --sheet 1 status"));
        assert_eq!(shown.lines().map(|row| row.chars().count()).collect::<Vec<_>>(), [40; 4]);
    }
    let folder = folder("");
    printed(&folder, "--module SSD1306 --size 100x20 status odd.png");
    assert_eq!(image::image_dimensions(folder.path().join("odd.png")).unwrap(), (100, 20));
}

#[test]
fn the_time_can_be_given_in_several_ways() {
    for now in ["1773491405", "2026-03-14T12:30", "2026-03-14T13:30:00+01:00"] {
        let shown = printed(&folder(""), &format!("--module HD44780 --size 8x2 --set now={now} clock"));
        assert_eq!(shown, " 12:30  \n 14 Mar \n");
    }
    assert!(printed(&folder(""), "--module HD44780 --size 8x2 --set now=9:59 clock").starts_with(" 09:59"));
}

#[test]
fn values_come_from_this_machine_from_files_and_from_the_command() {
    let folder = folder("");
    std::fs::write(folder.path().join("sensor"), "21437\n").unwrap();
    let config = format!(
        "[page.mine]\nrows = ['{{{{ host }}}}', '{{{{ room|degrees }}}} {{{{ it.a }}}}']\n\
         [value.room]\nfile = '{}/sensor'\nscale = 0.001",
        folder.path().display()
    );
    std::fs::write(folder.path().join("lcdd.toml"), config).unwrap();
    let host = std::fs::read_to_string("/proc/sys/kernel/hostname").unwrap();
    let shown = printed(&folder, r#"--module HD44780 --size 40x2 --set it={"a":"b"} mine"#);
    assert_eq!(shown, format!("{:40.40}\n{:40}\n", host.trim(), "21°C b"));
}

#[test]
fn a_pixel_display_is_printed_in_dots_or_saved() {
    let folder = folder("");
    let shown = printed(&folder, "--module SSD1306 clock");
    assert!(shown.lines().count() == 18 && shown.contains('⣿'), "{shown}");
    assert_eq!(printed(&folder, "--module ST7789 --size 320x240 clock out.png"), "");
    assert_eq!(image::image_dimensions(folder.path().join("out.png")).unwrap(), (320, 240));
}

#[test]
fn a_picture_goes_through_the_panels_conversion() {
    let folder = folder("[page.logo]\nrows = [{ image = 'logo.png' }]");
    RgbImage::from_pixel(900, 900, Rgb([188; 3])).save(folder.path().join("logo.png")).unwrap();
    printed(&folder, "--module SSD1306 logo out.png");
    let shown = image::open(folder.path().join("out.png")).unwrap().into_luma8();
    assert!(shown.iter().all(|&pixel| pixel == 0 || pixel == 255));
    let lit: Vec<u32> =
        shown.enumerate_pixels().filter(|(.., pixel)| pixel[0] > 0).map(|(x, ..)| x).collect();
    assert!(lit.len().abs_diff(63 * 63 / 2) < 100, "half of a square is lit, not {}", lit.len());
    assert_eq!((lit.iter().min(), lit.iter().max()), (Some(&32), Some(&94)));
}

#[test]
fn mistakes_are_named() {
    for (config, arguments, code, cause) in [
        ("", "--module SSD1306 stauts", 1, "did you mean \"status\"?"),
        ("", "--module SSD1360 status", 1, "SSD1306"),
        ("", "--module SSD1306 --size 999x9 status", 1, "size: "),
        ("", "--module SSD1306 --sheet 2 clock", 1, "there is no sheet 2"),
        ("", "--module SSD1306 --set cpu clock", 2, "NAME=VALUE"),
        ("", "--module SSD1306 --set now=soon clock", 2, "is not a time"),
        ("", "--module SSD1306 clock out.jpg", 2, ".png"),
        (
            "[page.a]\nrows = ['x', '{{ a|nope }}']",
            "--module SSD1306 a",
            1,
            "lcdd.toml: page.a, row 2: unknown filter",
        ),
        ("[page.a]\nrows = [{ image = 'lcdd.toml' }]", "--module SSD1306 a", 0, "row 1.image: cannot read"),
        ("[page.a]\nwhen = 'b'\nrows = ['x']", "--module SSD1306 a", 0, "`when` is false"),
        ("[page.a]\nrows = ['{{ tmep }}']", "--module SSD1306 a", 0, "did you mean \"temp\"?"),
        ("[page.a]\nrows = ['{{ \"x\" * 9999999 }}']", "--module SSD1306 a", 0, "runs too long"),
    ] {
        let output = run(&folder(config), arguments);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && said.contains(cause), "{arguments}: {output:?}");
    }
}

#[test]
fn the_manuals_pages_are_valid() {
    let blocks = include_str!("../../docs/pages.md").split("```toml\n").skip(1);
    for block in blocks.map(|rest| rest.split_once("```").unwrap().0) {
        let draft = lcdd_pages::Draft::read(block).unwrap();
        assert!(draft.warnings.is_empty(), "{:?}", draft.warnings);
    }
    for line in include_str!("../../assets/pages/icons.txt").lines() {
        let name = line.split(' ').next().unwrap();
        assert!(include_str!("../../docs/pages.md").contains(&format!("`{name}`")), "the icon {name}");
    }
}

#[test]
fn it_takes_a_locale_and_pictures() {
    let folder =
        folder("[page.p]\nwhen = 'cover'\nrows = ['{{ now|date(\"%a %x\") }}', '{{ cover.width / 100 }}']");
    RgbImage::new(960, 100).save(folder.path().join("cover.png")).unwrap();
    let arguments = "--module LCD1602 --set now=2026-03-14T12:30 --picture cover=cover.png --locale de_DE p";
    assert_eq!(printed(&folder, arguments), "Sa 14.03.2026   \n4,8             \n");
    for (right, wrong, cause) in
        [("de_DE", "de_XX", "did you mean de_DE"), ("cover.png", "lcdd.toml", "cannot read the picture")]
    {
        let output = run(&folder, &arguments.replace(right, wrong));
        assert!(
            !output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}
