//! What `lcdctl image` takes beyond the daemon's formats.

use lcdd_rig::*;

use super::{converted, corners, quarters};

fn by_lcdctl(rig: &Rig, display: &str, file: &[u8], arguments: &[&str]) -> Picture {
    rig.lcdctl(&[&["-d", display, "image"], arguments].concat(), file).ok();
    rig.picture(display)
}

#[test]
fn tiff_ico_and_xbm() {
    let (rig, picture) = (Rig::start(&[TFT, MONO]), quarters(62, 48));
    for format in [
        "tiff:-",
        "-type Palette -depth 4 -define tiff:endian=msb tiff:-",
        "-type TrueColor -compress LZW tiff:-",
        "-type TrueColorAlpha -depth 16 -compress Zip tiff:-",
        "-type TrueColor -interlace Plane tiff:-",
        "-colorspace CMYK tiff:-",
        "ico:-",
    ] {
        assert_eq!(
            by_lcdctl(&rig, "tft", &converted(&rig, &picture, format), &[]).crop(0, 0, 62, 48),
            picture,
            "{format}"
        );
    }
    let lossy = converted(&rig, &picture, "-type TrueColor -compress JPEG tiff:-");
    assert_eq!(corners(&by_lcdctl(&rig, "tft", &lossy, &[]).crop(0, 0, 62, 48)), corners(&picture));
    let art = Picture::new(21, 13, |x, y| if (x * x + y) % 3 == 0 { BLACK } else { WHITE });
    for format in ["xbm:-", "-monochrome -compress Group4 tiff:-", "-type Grayscale -depth 8 tiff:-"] {
        assert_eq!(
            by_lcdctl(&rig, "mono", &converted(&rig, &art, format), &[]).crop(0, 0, 21, 13),
            art,
            "{format}"
        );
    }
}

#[test]
fn a_picture_that_lcdctl_has_shrunk_lands_where_the_daemon_would_put_it() {
    let rig = Rig::start(&[TFT, FRONT]);
    let photo = Picture::scene(700, 400, 2).png();
    for (display, arguments, options) in [
        ("tft", &[][..], lcdd_rig::options!(background = "paper")),
        ("tft", &["--fit", "cover"], lcdd_rig::options!(background = "paper", fit = "cover")),
        ("tft", &["--fit", "none", "-x", "-50"], lcdd_rig::options!(fit = "none", x = -50)),
        ("tft", &["-y", "9", "--width", "70"], lcdd_rig::options!(y = 9, width = 70)),
        ("front", &["-x", "3"], lcdd_rig::options!(x = 3)),
    ] {
        let expected = super::shown(&rig, display, &photo, options);
        rig.call(display, "Canvas.Clear", &());
        assert_eq!(by_lcdctl(&rig, display, &photo, arguments), expected, "{arguments:?}");
    }
}

#[test]
fn an_svg_is_sharp_at_any_size_takes_ink_and_loads_nothing() {
    let rig = Rig::start(&[TFT, MONO]);
    let svg = |attributes: &str, body: &str| {
        format!(
            "<?xml version='1.0'?><svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 4' {attributes}>{body}</svg>"
        )
    };
    let draw = |display, file: String| by_lcdctl(&rig, display, file.as_bytes(), &["--fit", "contain"]);
    let squares =
        "<rect width='1' height='1' fill='currentColor'/><rect x='2' width='1' height='2' fill='red'/>";
    let picture = draw("tft", svg("", squares));
    assert_eq!([picture.count(WHITE), picture.count(0xFF0000), picture.count(BLACK)], [3600, 7200, 66_000]);
    assert_eq!(draw("tft", svg("color='blue'", squares)).count(0x0000FF), 3600);
    assert_eq!(draw("mono", svg("", squares)).crop(45, 0, 8, 8).count(BLACK), 64);
    assert!(draw("tft", svg("", "<text y='3' font-size='3' fill='white'>H</text>")).count(WHITE) > 1000);
    std::fs::write(rig.path("beside.png"), quarters(4, 4).png()).unwrap();
    for path in ["beside.png".into(), rig.path("beside.png")] {
        let outside = format!("<image href='{}' width='4' height='4'/>", path.display());
        assert_eq!(draw("tft", svg("", &outside)).count(BLACK), 320 * 240);
    }
    let inside = format!(
        "<image href='data:image/png;base64,{}' width='4' height='4'/>",
        rig.shell("base64 -w0 beside.png").ok()
    );
    assert!(draw("tft", svg("", &inside)).count(BLACK) < 320 * 120);
}

#[test]
fn an_svg_that_would_take_gigabytes_or_hours_is_refused() {
    let rig = Rig::start(&[TFT]);
    let whole = "width='320' height='240'";
    let pattern = |id: usize, side: u32, content: &str| {
        format!(
            "<pattern id='p{id}' width='{side}' height='{side}' patternUnits='userSpaceOnUse'>{content}</pattern>"
        )
    };
    let filled = |id: usize| format!("<rect {whole} fill='url(#p{id})'/>");
    let red = format!("<rect {whole} fill='red'/>");
    let filtered = |steps: &str| format!("<filter id='f'>{steps}</filter><rect {whole} filter='url(#f)'/>");
    let nested: String = (0..5).map(|id| pattern(id, 99, &filled(id + 1).repeat(10))).collect();
    let vast_gif = rig.shell(r"printf 'GIF89a\x30\x75\x30\x75\0\0\0;;;;;;;;' | base64 -w0").ok();
    let draw = |body: String| {
        let file = format!("<svg xmlns='http://www.w3.org/2000/svg' {whole}>{body}</svg>");
        Ran::of(rig.command("prlimit").args(["--data=268435456", lcdctl_path(), "image"]), file.as_bytes())
    };
    for body in [
        pattern(0, 30_000, &red) + &filled(0),
        pattern(0, 9000, &red) + "<text y='99' font-size='99' stroke='url(#p0)'>a</text>",
        pattern(0, 100, &red)
            + &format!("<mask id='m'><g transform='scale(99)'>{}</g></mask>", filled(0))
            + &format!("<rect {whole} mask='url(#m)'/>"),
        nested + &pattern(5, 99, &red) + &filled(0),
        filtered(&"<feFlood/>".repeat(1000)),
        filtered("<feTurbulence baseFrequency='0.1' numOctaves='1000000'/>"),
        format!("<image {whole} href='data:image/gif;base64,{vast_gif}'/>"),
    ] {
        let ran = draw(body.clone());
        assert!(ran.code == 1 && ran.error.contains("over the limit"), "{body:.200}: {ran:?}");
    }
    draw(pattern(0, 400, &red) + &filled(0)).ok();
    assert_eq!(rig.picture("tft").count(0xFF0000), 320 * 240);
}

#[test]
fn a_png_with_transparency_may_have_32_million_pixels() {
    let mut rig = Rig::prepare(&[TFT]);
    let lcdd = rig.lcdd();
    rig.launch(
        rig.command("prlimit")
            .arg("--data=268435456")
            .arg(lcdd_path())
            .args(lcdd.get_args())
            .arg("--simulate"),
    );
    let script = "import sys, PIL.Image as I; I.new('RGBA', (8000, 4000), 'red').save(sys.stdout.buffer, 'png', compress_level=1)";
    let file = Ran::of(rig.command("/usr/bin/python3").args(["-c", script]), b"").bytes;
    assert_eq!(super::shown(&rig, "tft", &file, lcdd_rig::options!(fit = "none")).count(0xFF0000), 320 * 240);
}

#[test]
fn animations_play_as_often_as_they_say() {
    let rig = Rig::start(&[MONO]);
    rig.shell(
        "convert -size 10x10 xc:black 1.png; convert -size 10x10 xc:white -fill black -draw 'point 0,0' 2.png
         convert -delay 2 -loop 1 1.png 2.png once.gif
         for loops in 0 1; do
             img2webp -loop $loops -d 300 1.png 2.png -o $loops.webp
             ffmpeg -loglevel error -framerate 3 -i %d.png -pix_fmt rgb24 -plays $loops $loops.apng
         done",
    )
    .ok();
    for once in ["once.gif", "1.webp", "1.apng"] {
        rig.call("mono", "Canvas.Clear", &());
        assert!(Process::spawn(rig.command(lcdctl_path()).args(["image", once])).wait().success());
        assert_eq!(rig.picture("mono").count(BLACK), 1, "{once}");
    }
    for endless in ["0.webp", "0.apng"] {
        let _player = Process::spawn(rig.command(lcdctl_path()).args(["image", endless]));
        [100, 1, 100, 1]
            .into_iter()
            .for_each(|black| eventually_eq(|| rig.picture("mono").count(BLACK), black));
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let rig = Rig::start(&[MONO]);
    for (file, hint) in [
        (&b"\0\0\0\x18ftypheic\0\0\0\0mif1heic"[..], "HEIC; convert it with `heif-convert"),
        (b"\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf", "AVIF; convert it with `avifdec"),
        (b"words", "SVG, BMP, ICO, TIFF"),
        (b"<html>", "cannot read the SVG"),
        (b"II*\0\xff\xff\xff\xff", "cannot read the TIFF"),
        (b"#define a_width 90000\n#define a_height 90000\n{ 1 }", "XBM"),
    ] {
        let ran = rig.lcdctl(&["image"], file);
        assert!(ran.code == 1 && ran.error.contains(hint), "{ran:?}");
    }
}
