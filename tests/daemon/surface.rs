//! The surface file has the habits of /dev/fb0, and survives whatever is done to it.

use std::fs::File;
use std::os::unix::fs::{FileExt, MetadataExt};

use lcdd_rig::*;

const AREA: usize = 240 * 64;

fn stripes(offset: usize) -> Picture {
    Picture::new(240, 64, |x, y| gray(85 * ((x / 3 + y + offset) % 4) as u8))
}

fn open(rig: &Rig) -> File {
    File::options().read(true).write(true).open(rig.surface("gray")).unwrap()
}

/// A daemon whose surface holds `stripes(0)`.
fn striped() -> Rig {
    let rig = Rig::start(&[GRAY, "heal_interval = 0"]);
    open(&rig).write_all_at(&stripes(0).bytes("gray8"), 0).unwrap();
    assert_eq!(rig.picture("gray"), stripes(0));
    rig
}

#[track_caller]
fn wait_until_whole(rig: &Rig, picture: &Picture) {
    let is_plain = || rig.surface("gray").symlink_metadata().is_ok_and(|file| file.is_file());
    eventually(|| {
        is_plain() && std::fs::read(rig.surface("gray")).is_ok_and(|bytes| bytes == picture.bytes("gray8"))
    });
}

#[test]
fn the_properties_describe_the_file() {
    let rig = Rig::start(&ALL);
    let expected =
        [("utf32", 32, 2), ("utf32", 80, 4), ("gray8", 122, 32), ("gray8", 240, 64), ("xrgb8888", 1280, 240)];
    for (name, (format, stride, rows)) in NAMES.into_iter().zip(expected) {
        let file = std::fs::metadata(rig.get::<String>(name, "SurfacePath")).unwrap();
        assert_eq!(rig.get::<String>(name, "SurfaceFormat"), format);
        assert_eq!(rig.get::<u32>(name, "SurfaceStride"), stride);
        assert_eq!((file.len(), file.mode() & 0o777), (u64::from(stride) * rows, 0o660));
    }
}

#[test]
fn every_format_shows_the_same_picture_and_reads_back_drawing() {
    let picture = Picture::new(240, 64, |x, y| if (x * y) % 7 < 3 { WHITE } else { BLACK });
    for format in ["gray8", "rgb565", "xrgb8888"] {
        let rig = Rig::start(&[GRAY, &format!("format = '{format}'")]);
        std::fs::write(rig.surface("gray"), picture.bytes(format)).unwrap();
        assert_eq!(rig.picture("gray"), picture);
        rig.fill("gray", (3, 4, 50, 6), "black");
        assert_eq!(std::fs::read(rig.surface("gray")).unwrap(), rig.picture("gray").bytes(format));
    }
}

#[test]
fn a_short_write_changes_only_its_bytes() {
    let (rig, mut expected) = (striped(), stripes(0));
    for (script, span) in [
        ("dd if=/dev/zero of=run/gray.fb bs=100 seek=7 count=2 conv=notrunc", 700..900),
        ("head -c 300 /dev/zero > run/gray.fb", 0..300),
        ("dd if=/dev/zero of=run/gray.fb bs=100 seek=20 count=1", 2000..2100),
    ] {
        rig.shell(script).ok();
        expected.pixels[span].fill(BLACK);
        wait_until_whole(&rig, &expected);
        assert_eq!(rig.picture("gray"), expected, "{script}");
    }
}

#[test]
fn no_abuse_of_the_file_sends_a_byte_to_the_panel_or_writes_elsewhere() {
    let rig = striped();
    std::fs::write(rig.path("victim"), "untouched").unwrap();
    let bytes = rig.statistic("gray", "bytes");
    for script in [
        ": > run/gray.fb",
        "truncate -s 100 run/gray.fb",
        "truncate -s 1T run/gray.fb",
        "head -c 5000 /dev/zero >> run/gray.fb",
        "rm run/gray.fb",
        "mv run/gray.fb elsewhere",
        "ln -s ../victim link; mv link run/gray.fb",
        "ln victim link; mv link run/gray.fb",
        "mkfifo fifo; mv fifo run/gray.fb",
        "ln -s ../victim run/gray.fb.new; rm run/gray.fb",
        "rm run/gray.glyphs; ln -s ../victim run/gray.glyphs; rm run/gray.fb",
    ] {
        rig.shell(script).ok();
        wait_until_whole(&rig, &stripes(0));
        assert_eq!((rig.picture("gray"), rig.statistic("gray", "bytes")), (stripes(0), bytes), "{script}");
    }
    rig.fill("gray", (0, 0, 240, 64), "white");
    wait_until_whole(&rig, &Picture::new(240, 64, |_, _| WHITE));
    assert_eq!(std::fs::read(rig.path("victim")).unwrap(), b"untouched");
}

#[test]
fn a_link_or_a_fifo_that_lies_in_wait_at_the_start_is_replaced() {
    let mut rig = Rig::prepare(&[GRAY, MONO]);
    rig.shell("mkdir run; echo untouched > victim; ln -s ../victim run/gray.fb; mkfifo run/mono.{fb,glyphs}")
        .ok();
    rig.launch(rig.lcdd().arg("--simulate"));
    wait_until_whole(&rig, &Picture::new(240, 64, |_, _| WHITE));
    assert_eq!(rig.shell("cat victim; wc -c < run/mono.fb").ok(), "untouched\n3904\n");
}

#[test]
fn a_file_that_is_renamed_into_place_shows() {
    let rig = striped();
    std::fs::write(rig.path("next"), stripes(1).bytes("gray8")).unwrap();
    std::fs::rename(rig.path("next"), rig.surface("gray")).unwrap();
    assert_eq!(rig.picture("gray"), stripes(1));
}

#[test]
fn a_stream_of_redirections_ends_on_its_last_picture_with_none_blank_between() {
    let rig = striped();
    (1..=2).for_each(|at| std::fs::write(rig.path(&at.to_string()), stripes(at).bytes("gray8")).unwrap());
    let script = "for _ in {1..150}; do cat 1 > run/gray.fb; cat 2 > run/gray.fb; done";
    let mut writer = Process::spawn(rig.command("bash").args(["-ec", script]));
    while writer.0.try_wait().unwrap().is_none() {
        let seen = rig.picture("gray");
        assert!(seen.count(BLACK).max(seen.count(WHITE)) < AREA / 3, "{seen:?}");
    }
    assert!(writer.wait().success());
    assert_eq!(rig.picture("gray"), stripes(2));
}

#[test]
fn the_picture_its_glyphs_and_a_mapping_outlive_the_daemon() {
    let mut rig = Rig::start(&[GRAY, FRONT]);
    let mut mapping = map(&open(&rig));
    rig.call("front", "Display.DefineGlyph", &("☃", &[31_u8, 1, 2, 4, 8, 16, 31, 0][..]));
    rig.print("front", "Größe ☃");
    let cells = rig.picture("front");
    for (offset, signal) in [Signal::TERM, Signal::KILL].into_iter().enumerate() {
        mapping.copy_from_slice(&stripes(offset).bytes("gray8"));
        rig.restart(signal);
        assert_eq!((rig.picture("gray"), &rig.picture("front")), (stripes(offset), &cells));
    }
    let frames = rig.statistic("gray", "frames");
    mapping.fill(0);
    eventually(|| rig.statistic("gray", "frames") > frames);
}

#[test]
fn the_files_of_format_1_open_whole() {
    let mut rig = Rig::prepare(&[SMALL]);
    std::fs::create_dir(rig.path("run")).unwrap();
    let cells: Vec<u8> =
        format!("{:16}", "a☃").chars().flat_map(|cell| u32::from(cell).to_le_bytes()).collect();
    std::fs::write(rig.surface("small"), cells).unwrap();
    std::fs::write(rig.path("run/small.glyphs"), "lcdd-surface 1 utf32 8x2\n2603 1F 11 00 00 00 00 00 00\n")
        .unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(rig.text("small"), ["a☃", ""]);
    assert_eq!(rig.picture("small").crop(6, 0, 5, 3).art(), ["#####", "#...#", "....."]);
}

#[test]
fn the_daemon_rests_unless_a_program_may_be_writing() {
    let rig = Rig::start(&ALL.map(|display| [display, "heal_interval = 0"]).concat());
    rig.wait_for_rest();
    let reader = File::open(rig.surface("gray")).unwrap();
    rig.wait_for_rest();
    // The mapping outlives its descriptor, and makes no event when it is written to.
    let mut mapping = map(&open(&rig));
    std::thread::sleep(std::time::Duration::from_millis(1500));
    let frames = rig.statistic("gray", "frames");
    mapping.fill(0);
    eventually(|| rig.statistic("gray", "frames") > frames);
    drop((mapping, reader));
    rig.wait_for_rest();
}

#[test]
fn the_files_that_the_first_release_wrote_open_whole() {
    let mut rig = Rig::prepare(&[FRONT, GRAY]);
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/daemon/stored");
    rig.shell(&format!("cp -r '{stored}' run")).ok();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(rig.text("front"), ["☃ Größe 21°C", "Привет", "", "last"]);
    // Its text is light on dark.
    assert_eq!(rig.picture("front").crop(0, 0, 5, 3).art(), [".....", ".###.", "#.#.#"]);
    let expected = Picture::new(240, 64, |x, y| match (x, y) {
        (10..40, 5..25) => BLACK,
        (200.., 60..) => gray(85),
        _ => WHITE,
    });
    assert_eq!(rig.picture("gray"), expected);
    rig.shell(&format!("diff -r --exclude=.lock '{stored}' run")).ok();
}

#[test]
fn a_still_mapping_is_read_seldom_and_not_at_all_while_the_power_is_off() {
    let rig = Rig::start(&[GRAY, "heal_interval = 0\nrefresh_hz = 240"]);
    let mut mapping = map(&open(&rig));
    let reads_in_a_second = || {
        let before = rig.bytes_read();
        std::thread::sleep(std::time::Duration::from_secs(1));
        (rig.bytes_read() - before) / AREA as u64
    };
    eventually(|| reads_in_a_second() <= 6);
    let frames = rig.statistic("gray", "frames");
    mapping.copy_from_slice(&stripes(1).bytes("gray8"));
    eventually(|| rig.statistic("gray", "frames") > frames);

    rig.set("gray", "Power", false);
    rig.wait_for_rest();
    mapping.copy_from_slice(&stripes(2).bytes("gray8"));
    rig.set("gray", "Power", true);
    assert_eq!(rig.picture("gray"), stripes(2));
    let frames = rig.statistic("gray", "frames");
    mapping.fill(0);
    eventually(|| rig.statistic("gray", "frames") > frames);
}

#[test]
fn a_flush_waits_for_a_slot_only_if_something_is_new() {
    let rig = Rig::start(&[GRAY, "heal_interval = 0\nrefresh_hz = 1"]);
    let mut mapping = map(&open(&rig));
    for offset in 0..2 {
        let frames = rig.statistic("gray", "frames");
        mapping.copy_from_slice(&stripes(offset).bytes("gray8"));
        rig.flush("gray");
        assert!(rig.statistic("gray", "frames") > frames);
    }
    // Had the flush waited for the next slot, the thread would be at rest, and the fill would go out at once.
    eventually(|| {
        mapping.iter_mut().for_each(|byte| *byte = !*byte);
        rig.flush("gray");
        let frames = rig.statistic("gray", "frames");
        rig.flush("gray");
        rig.fill("gray", (0, 0, 9, 9), "black");
        std::thread::sleep(std::time::Duration::from_millis(400));
        rig.statistic("gray", "frames") == frames
    });
}

#[test]
fn what_is_written_past_the_end_is_dropped_and_logged() {
    let rig = striped();
    rig.shell("head -c 20M /dev/zero > run/gray.fb").ok();
    wait_until_whole(&rig, &Picture::new(240, 64, |_, _| BLACK));
    assert_eq!(rig.log().matches("has written past its end").count(), 1);
}
