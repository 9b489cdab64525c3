//! Picture files as people have them. ImageMagick makes them, so that no encoder of ours is trusted.

mod formats;
mod line_art;
mod logos;
mod photos;
mod round;

use lcdd_rig::*;

/// Red, green, blue and white, left to right and then down.
fn quarters(width: usize, height: usize) -> Picture {
    Picture::new(width, height, |x, y| {
        [0xFF0000, 0x00FF00, 0x0000FF, WHITE][2 * x / width + 2 * (2 * y / height)]
    })
}

fn converted(rig: &Rig, picture: &Picture, arguments: &str) -> Vec<u8> {
    let ran = Ran::of(rig.command("convert").arg("png:-").args(arguments.split(' ')), &picture.png());
    assert_eq!(ran.code, 0, "{}", ran.error);
    ran.bytes
}

fn shown(rig: &Rig, display: &str, file: &[u8], options: Options) -> Picture {
    rig.call(display, "Canvas.Clear", &());
    rig.call(display, "Canvas.DrawImage", &(file, options));
    rig.picture(display)
}

/// The colours at the middles of the four quarters, rounded to primaries.
fn corners(picture: &Picture) -> [u32; 4] {
    [(1, 1), (3, 1), (1, 3), (3, 3)].map(|(x, y)| {
        let channels = picture.at(picture.width * x / 4, picture.height * y / 4).to_be_bytes();
        assert!(channels.iter().all(|channel| !(24..232).contains(channel)), "{channels:?}");
        u32::from_be_bytes(channels.map(|channel| 255 * (channel / 128)))
    })
}

#[test]
fn every_format_and_variety() {
    let (rig, picture) = (Rig::start(&[TFT]), quarters(320, 240));
    for lossless in [
        "png24:-",
        "png32:-",
        "png8:-",
        "png48:-",
        "-interlace PNG png:-",
        "gif:-",
        "bmp:-",
        "bmp3:-",
        "ppm:-",
        "-compress none ppm:-",
        "-depth 16 ppm:-",
        "-define webp:lossless=true webp:-",
    ] {
        assert_eq!(
            shown(&rig, "tft", &converted(&rig, &picture, lossless), options!()),
            picture,
            "{lossless}"
        );
    }
    for lossy in [
        "jpg:-",
        "-interlace Plane jpg:-",
        "-colorspace CMYK jpg:-",
        "-sampling-factor 4:2:0 jpg:-",
        "webp:-",
    ] {
        assert_eq!(
            corners(&shown(&rig, "tft", &converted(&rig, &picture, lossy), options!())),
            corners(&picture),
            "{lossy}"
        );
    }
}

#[test]
fn pixel_art_that_fits_is_untouched_in_every_dither_mode() {
    let rig = Rig::start(&[MONO]);
    let art = Picture::new(21, 13, |x, y| if (x * x + y) % 3 == 0 { BLACK } else { WHITE });
    for (dither, format) in [
        ("blue-noise", "pbm:-"),
        ("diffusion", "-monochrome png:-"),
        ("ordered", "-monochrome bmp:-"),
        ("none", "pgm:-"),
    ] {
        rig.set("mono", "Dither", dither);
        let picture = shown(&rig, "mono", &converted(&rig, &art, format), options!(x = 50, y = 7));
        assert_eq!((&picture.crop(50, 7, 21, 13), picture.count(BLACK)), (&art, art.count(BLACK)));
    }
}

#[test]
fn a_twelve_megapixel_photo_is_turned_by_its_exif_tag() {
    let rig = Rig::start(&[TFT]);
    let jpeg = converted(&rig, &quarters(30, 40), "-sample 3000x4000 jpg:-");
    let orientation_6 =
        b"\xFF\xE1\0\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let picture = shown(&rig, "tft", &[&jpeg[..2], orientation_6, &jpeg[2..]].concat(), options!());
    assert_eq!(
        (corners(&picture), picture.bounds(BLACK)),
        ([0x0000FF, 0xFF0000, WHITE, 0x00FF00], (0, 0, 320, 240))
    );
}

#[test]
fn each_fit_fills_its_box_in_its_own_way() {
    let rig = Rig::start(&[TFT]);
    let framed = Picture::new(40, 20, |x, _| if (10..30).contains(&x) { WHITE } else { 0xFF0000 }).png();
    for (fit, bounds, left_edge) in [
        ("contain", (10, 30, 80, 40), 0xFF0000),
        ("stretch", (10, 10, 80, 80), 0xFF0000),
        ("cover", (10, 10, 80, 80), WHITE),
        ("none", (10, 10, 40, 20), 0xFF0000),
    ] {
        let picture =
            shown(&rig, "tft", &framed, options!(x = 10, y = 10, width = 80, height = 80, fit = fit));
        assert_eq!((picture.bounds(BLACK), picture.at(14, bounds.1 + 5)), (bounds, left_edge), "{fit}");
    }
    rig.refusal("tft", "Canvas.DrawImage", &(&framed, options!(fit = "zoom")))
        .is("InvalidArgument", "contain, cover");
}

#[test]
fn shrinking_and_transparency_mix_light_and_not_codes() {
    let rig = Rig::start(&[TFT]);
    let chequer = Picture::new(640, 480, |x, y| if (x + y) % 2 == 0 { WHITE } else { BLACK });
    let veil = image::RgbaImage::from_pixel(320, 240, image::Rgba([255, 255, 255, 128]));
    for file in [chequer.png(), encode(veil, image::ImageFormat::Png)] {
        let green = shown(&rig, "tft", &file, options!()).at(160, 120) >> 8 & 255;
        assert!(green.abs_diff(188) <= 4, "{green}");
    }
}

#[test]
fn middle_gray_is_22_percent_white_and_the_mode_switches_at_run_time() {
    let rig = Rig::start(&[MONO]);
    rig.fill("mono", (0, 0, 122, 32), "#808080");
    let mut seen = Vec::new();
    for (dither, percent) in
        [("blue-noise", 21..=22), ("diffusion", 21..=22), ("ordered", 21..=22), ("none", 100..=100)]
    {
        rig.set("mono", "Dither", dither);
        let picture = rig.picture("mono");
        assert!(
            percent.contains(&((100 * picture.count(WHITE) + 61 * 32) / (122 * 32))),
            "{dither}: {picture:?}"
        );
        assert!(!seen.contains(&picture));
        seen.push(picture);
    }
}

#[test]
fn an_icon_on_a_character_module_is_made_of_custom_glyphs() {
    let rig = Rig::start(&[SMALL]);
    let icon = Picture::new(10, 16, |x, y| if (x * 3 + y * y) % 7 < 3 { BLACK } else { WHITE });
    rig.print("small", "ab  cd");
    rig.call("small", "Canvas.DrawImage", &(icon.png(), options!(x = 2)));
    let glass = rig.picture("small");
    assert_eq!(Picture::new(10, 16, |x, y| glass.at(12 + x + x / 5, y + y / 8)), icon);
    assert!(rig.text("small")[0].starts_with("ab") && rig.text("small")[0].ends_with("cd"));
}

#[test]
fn a_damaged_file_is_refused_and_changes_nothing() {
    let rig = Rig::start(&[GRAY]);
    let (png, before) = (Picture::scene(64, 64, 1).png(), rig.picture("gray"));
    for file in [&png[..png.len() / 2], b"/etc/passwd", b""] {
        rig.refusal("gray", "Canvas.DrawImage", &(file, options!(background = "ink")))
            .is("InvalidArgument", "PNG, JPEG, GIF");
    }
    assert_eq!(rig.picture("gray"), before);
}
