//! Large JPEGs, which are decoded at a reduced scale, and ICC profiles.

use lcdd_draw::canvas::Size;
use lcdd_draw::decode::decode;
use lcdd_rig::*;

use super::{converted, corners, quarters, shown};

/// A JPEG of [`quarters`], made row by row.
fn huge(rig: &Rig, width: usize, height: usize, options: &str) -> Vec<u8> {
    let script = format!(
        "import sys\nout = sys.stdout.buffer\nout.write(b'P6 {width} {height} 255 ')\n\
         for left, right in ('ff0000', '00ff00'), ('0000ff', 'ffffff'):\n\
         \x20   row = bytes.fromhex(left * ({width} // 2) + right * ({width} // 2))\n\
         \x20   for _ in range({height} // 2): out.write(row)"
    );
    std::fs::write(rig.path("rows.py"), script).unwrap();
    let ran = rig.shell(&format!("python3 rows.py | cjpeg {options}"));
    assert_eq!(ran.code, 0, "{}", ran.error);
    ran.bytes
}

#[test]
fn photos_of_up_to_200_megapixels_are_drawn() {
    let rig = Rig::start(&[TFT]);
    let expected = corners(&quarters(320, 240));
    let (baseline, progressive) = (huge(&rig, 8000, 6000, ""), huge(&rig, 8000, 6000, "-progressive"));
    // A comment that holds the marker of a progressive file.
    let misleading = [&baseline[..2], b"\xFF\xFE\0\x04\xFF\xC2", &baseline[2..]].concat();
    for file in [&misleading, &progressive] {
        assert_eq!(corners(&shown(&rig, "tft", file, options!())), expected);
    }
    assert_eq!(
        shown(&rig, "tft", &misleading, options!(fit = "none", x = -3840, y = -2880)).at(300, 200),
        WHITE
    );
    // Such a file is too large for a call.
    let padded = [huge(&rig, 16_320, 12_240, ""), vec![0; 30 << 20]].concat();
    rig.call("tft", "Canvas.Clear", &());
    rig.lcdctl(&["image"], &padded).ok();
    assert_eq!(
        (corners(&rig.picture("tft")), rig.picture("tft").bounds(BLACK)),
        (expected, (0, 0, 320, 240))
    );
    let frame = baseline.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    let vast = [&baseline[..frame + 5], &[0xF0; 4], &baseline[frame + 9..]].concat();
    rig.refusal("tft", "Canvas.DrawImage", &(vast, options!())).is("LimitExceeded", "pixels in a JPEG");
}

#[test]
fn every_reduced_scale_of_every_kind_of_jpeg_is_close_to_libjpegs() {
    let rig = Rig::prepare(&[]);
    std::fs::write(rig.path("scene.png"), Picture::scene(1203, 907, 3).png()).unwrap();
    rig.shell("convert scene.png scene.ppm; printf '0;1;2;' > apart").ok();
    for (options, scales) in [
        ("", &[1, 2, 4][..]),
        ("-sample 1x1 -quality 100 -optimize", &[1, 4]),
        ("-sample 2x1 -restart 3B", &[1, 2]),
        ("-grayscale -sample 2x2", &[1, 2]),
        ("-rgb", &[1]),
        ("-scans apart -quality 20", &[1, 2]),
        ("-progressive", &[1]),
        ("-progressive -restart 1 -sample 1x2", &[1]),
    ] {
        let file = rig.shell(&format!("cjpeg {options} scene.ppm | tee scene.jpg")).bytes;
        for eighths in scales {
            let drawn =
                |size: Size| Size { width: size.width * eighths / 8, height: size.height * eighths / 8 };
            let ours = decode(&file, &drawn).unwrap().image.to_rgb8();
            let theirs =
                Picture::decode(&rig.shell(&format!("djpeg -scale {eighths}/8 scene.jpg")).bytes).image();
            assert_eq!(ours.dimensions(), theirs.dimensions(), "{options} at {eighths}");
            let error: usize = ours.iter().zip(theirs.iter()).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
            assert!(error <= 2 * ours.len(), "{options} at {eighths}: {error} over {}", ours.len());
        }
    }
    let inks = converted(&rig, &quarters(40, 30), "-sample 1280x960 -colorspace CMYK jpg:-");
    let decoded = decode(&inks, &|_| Size { width: 160, height: 120 }).unwrap();
    assert_eq!(
        corners(&Picture::decode(&encode(decoded.image.clone(), image::ImageFormat::Png))),
        corners(&quarters(40, 30))
    );
}

#[test]
fn no_damage_to_a_jpeg_panics_the_reducing_decoder() {
    let (rig, mut random) = (Rig::prepare(&[]), fastrand::Rng::with_seed(1));
    let mut decoded = 0;
    for options in ["", "-progressive", "-restart 1"] {
        let whole = huge(&rig, 1200, 900, options);
        for _ in 0..100 {
            let mut file = whole[..random.usize(700..2 * whole.len()).min(whole.len())].to_vec();
            for reach in [700, 700, file.len(), file.len()] {
                file[random.usize(..reach)] = random.u8(..);
            }
            let side = random.choice([1, 200]).filter(|_| options != "-progressive").unwrap_or(1);
            decoded += usize::from(decode(&file, &|_| Size { width: side, height: side }).is_ok());
        }
    }
    assert!((50..300).contains(&decoded), "{decoded}");
}

#[test]
fn an_icc_profile_is_applied() {
    let rig = Rig::start(&[TFT]);
    for (profile, color, format) in [
        ("compatibleWithAdobeRGB1998.icc", 0x60A050, "png24"),
        ("compatibleWithAdobeRGB1998.icc", 0x60A050, "jpg"),
        ("compatibleWithAdobeRGB1998.icc", 0x60A050, "tiff"),
        ("Gray.icc", 0x808080, "jpg"),
        ("ghostscript/default_cmyk.icc", 0x60A050, "jpg"),
    ] {
        let arguments = format!(
            "-profile /usr/share/color/icc/sRGB.icc -profile /usr/share/color/icc/{profile} {format}:-"
        );
        let script = format!("convert -size 320x240 'xc:#{color:06x}' {arguments} | lcdctl image");
        rig.shell(&script).ok();
        let found = rig.picture("tft").at(160, 120);
        let is_near =
            found.to_be_bytes().iter().zip(u32::to_be_bytes(color)).all(|(a, b)| a.abs_diff(b) <= 12);
        assert!(is_near, "{profile} in {format}: {found:06x}");
    }
}
