//! Installed fonts, beside FreeType's drawing of the same files.

use lcdd_rig::*;

use super::drawn;

const NOTO: &str = "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf";
const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
const TERMINUS: &str = "/usr/share/fonts/opentype/terminus/terminus-normal.otb";

/// A panel that is large enough for a sheet, and has no shades.
pub fn one_bit_page(width: usize, height: usize) -> lcdd_draw::Painter {
    use lcdd_draw::Medium;
    use lcdd_draw::Painter;
    use lcdd_draw::canvas::Size;
    use lcdd_draw::canvas::color::Color;
    let medium = Medium::Pixels { face: lcdd_draw::font::bitmap::Face::Lcd, has_shades: false };
    let (ink, paper) = (Color::BLACK, Color::WHITE);
    Painter {
        size: Size { width, height },
        medium,
        ink,
        paper,
        is_layer: false,
        round_glass: None,
        glyphs: Default::default(),
    }
}

pub fn by_lcdd(text: &str, font: &str, size: u32) -> Picture {
    let painter = one_bit_page(400, 64);
    let style = lcdd_draw::TextStyle { font: Some(font.to_owned()), size: Some(size), ..Default::default() };
    let mut sheet = painter.clear().canvas;
    sheet.apply(&painter.text(8, 8, text, &style).unwrap());
    Picture::new(400, 64, |x, y| sheet.get(x, y) & WHITE).trimmed(WHITE)
}

/// Each of `texts` as Pillow draws it on a 1-bit picture, which is what luma shows. `engine` is BASIC or RAQM.
pub fn by_freetype(texts: &[&str], path: &str, em: u32, engine: &str) -> Vec<Picture> {
    let script = format!(
        "import sys\nfrom PIL import Image, ImageDraw, ImageFont\n\
         font = ImageFont.truetype('{path}', {em}, layout_engine=ImageFont.Layout.{engine})\n\
         sheet = Image.new('1', (400, 64 * len(sys.argv)), 1)\n\
         for row, text in enumerate(sys.argv[1:]): ImageDraw.Draw(sheet).text((8, 64 * row + 8), text, 0, font)\n\
         sheet.save(sys.stdout.buffer, 'png')"
    );
    let ran = Ran::of(
        std::process::Command::new("/usr/bin/python3")
            .env("LC_ALL", "C.UTF-8")
            .args(["-c", &script])
            .args(texts),
        b"",
    );
    assert_eq!(ran.code, 0, "{}", ran.error);
    let sheet = Picture::decode(&ran.bytes);
    (0..texts.len()).map(|row| sheet.crop(0, 64 * row, 400, 64).trimmed(WHITE)).collect()
}

/// How many of the black pixels of `reference` have none of `ours` within `reach`, where they match best.
pub fn lost(reference: &Picture, ours: &Picture, reach: usize) -> usize {
    let is_black = |x: usize, y: usize| x < ours.width && y < ours.height && ours.at(x, y) == BLACK;
    let lost_at = |shift: usize| {
        let is_near = |x: usize, y: usize| {
            let (x, y, side) = (
                (x + shift % 3).wrapping_sub(1 + reach),
                (y + shift / 3).wrapping_sub(1 + reach),
                2 * reach + 1,
            );
            (0..side * side).any(|at| is_black(x.wrapping_add(at % side), y.wrapping_add(at / side)))
        };
        let inked = (0..reference.pixels.len()).filter(|&at| reference.pixels[at] == BLACK);
        inked.filter(|at| !is_near(at % reference.width, at / reference.width)).count()
    };
    (0..9).map(lost_at).min().unwrap()
}

#[test]
fn small_letters_keep_every_stroke_that_freetype_keeps() {
    let letters: Vec<String> =
        ('!'..='~').filter(|&sign| sign != '-').chain("ÖäéЖ".chars()).map(String::from).collect();
    let letters: Vec<&str> = letters.iter().map(String::as_str).collect();
    // The em of each size from 8 to 16: what fills the line with the font's ascent and descent.
    for (font, path, ems) in [
        ("Noto Sans", NOTO, [6, 7, 7, 8, 9, 10, 10, 11, 12]),
        ("DejaVu Sans", DEJAVU, [7, 8, 8, 9, 10, 11, 12, 13, 14]),
    ] {
        for (size, em) in (8..).zip(ems) {
            let (mut differing, mut all) = (0, 0);
            for (letter, reference) in letters.iter().zip(by_freetype(&letters, path, em, "BASIC")) {
                let ours = by_lcdd(letter, font, size);
                assert!(
                    ours.count(BLACK) > 0 && lost(&reference, &ours, 1) == 0,
                    "{letter} in {font} {size}: {ours:?}\n{reference:?}"
                );
                differing += lost(&reference, &ours, 0) + lost(&ours, &reference, 0);
                all += reference.count(BLACK);
            }
            println!("{font} {size}: {differing} of {all} pixels differ");
            // In the smallest ems most strokes are thinner than a pixel, which may go to either side.
            assert!(
                100 * differing <= all * if em < 10 { 25 } else { 10 },
                "{font} {size}: {differing} of {all} pixels differ"
            );
        }
    }
}

#[test]
fn a_full_stop_thin_stems_and_an_umlaut_reach_the_glass() {
    let rig = Rig::start(&[MONO]);
    let ink = |text: &str, font: &'static str, size: u32| {
        drawn(&rig, "mono", text, options!(font = font, size = size)).count(BLACK)
    };
    let parts: usize = "21.5illegal"
        .chars()
        .map(|letter| ink(&letter.to_string(), "Noto Sans", 10))
        .inspect(|&count| assert!(count > 0))
        .sum();
    assert!(ink("21.5 illegal", "Noto Sans", 10) + 2 >= parts);
    assert_eq!(ink("Öko", "DejaVu Sans", 12), ink("Oko", "DejaVu Sans", 12) + 2);
}

#[test]
fn a_bitmap_font_is_exact_as_otb_pcf_and_bdf() {
    let (mut rig, text) = (Rig::prepare(&[GRAY]), "Öko 21.5 Жg");
    rig.shell(
        "mkdir .fonts; cd .fonts; cp /usr/share/fonts/X11/misc/ter-u14n_unicode.pcf.gz packed.pcf.gz
         zcat packed.pcf.gz > compiled.pcf; pcf2bdf compiled.pcf | sed 's/^FAMILY_NAME.*/FAMILY_NAME \"My Font\"/' > ../source.bdf",
    )
    .ok();
    rig.launch(rig.lcdd().arg("--simulate").env("HOME", rig.folder.path()));
    rig.refusal("gray", "Canvas.DrawText", &(0, 0, "x", options!(font = "My Font")))
        .is("InvalidArgument", "more, which `lcdctl fonts` lists");
    rig.shell("mv source.bdf .fonts").ok();
    let reference = by_freetype(&[text], TERMINUS, 14, "BASIC").remove(0);
    for (font, size) in [("Terminus", 14), ("terminus", 15), ("packed", 14), ("compiled", 8), ("My Font", 14)]
    {
        assert_eq!(
            drawn(&rig, "gray", text, options!(font = font, size = size)).trimmed(WHITE),
            reference,
            "{font}"
        );
    }
    let doubled = Picture::new(2 * reference.width, 2 * reference.height, |x, y| reference.at(x / 2, y / 2));
    assert_eq!(drawn(&rig, "gray", text, options!(font = "My Font", size = 28)).trimmed(WHITE), doubled);
    assert!(by_lcdd(text, "Terminus Bold", 14).count(BLACK) > reference.count(BLACK) * 5 / 4);
}

/// A BDF of one solid glyph, 8 by 20, whose lowest row is `bottom` above the baseline.
fn solid_font(code: u32, bottom: i32, properties: &[&str]) -> String {
    let (count, properties, rows) = (properties.len() + 2, properties.join("\n"), "FF\n".repeat(20));
    let (ascent, descent) = (20 + bottom, -bottom);
    format!(
        "STARTFONT 2.1\nFONT solid\nSIZE 20 75 75\nFONTBOUNDINGBOX 8 20 0 {bottom}\nSTARTPROPERTIES {count}\n\
         FONT_ASCENT {ascent}\nFONT_DESCENT {descent}\n{properties}\nENDPROPERTIES\nCHARS 1\nSTARTCHAR solid\n\
         ENCODING {code}\nSWIDTH 400 0\nDWIDTH 8 0\nBBX 8 20 0 {bottom}\nBITMAP\n{rows}ENDCHAR\nENDFONT\n"
    )
}

#[test]
fn a_bitmap_font_loses_no_row_and_is_found_in_any_part_of_iso_8859() {
    let size = "PIXEL_SIZE 20";
    let fonts = [
        ("8", solid_font(56, 0, &[size])),
        ("8", solid_font(56, -10, &[size])),
        ("8", solid_font(56, 0, &["PIXEL_SIZE 9"])),
        ("\u{e000}", solid_font(0xE000, 0, &[size])),
        (
            "é",
            solid_font(
                0xE9,
                -9,
                &["PIXEL_SIZE 14", "CHARSET_REGISTRY \"ISO-8859\"", "CHARSET_ENCODING \"1\""],
            ),
        ),
        ("8", solid_font(56, 0, &[size, "CHARSET_REGISTRY \"iso8859-1\""])),
        ("8", solid_font(56, 0, &[size, "CHARSET_REGISTRY \"ISO-10646\""])),
        ("ő", solid_font(0xF5, 0, &[size, "CHARSET_REGISTRY \"ISO8859\"", "CHARSET_ENCODING \"2\""])),
    ];
    let mut rig = Rig::prepare(&[GRAY]);
    rig.shell("mkdir .fonts").ok();
    for (number, (_, font)) in fonts.iter().enumerate() {
        std::fs::write(rig.path(&format!(".fonts/bdf{number}.bdf")), font).unwrap();
        rig.shell(&format!("cd .fonts; bdftopcf bdf{number}.bdf > pcf{number}.pcf")).ok();
    }
    rig.launch(rig.lcdd().arg("--simulate").env("HOME", rig.folder.path()));
    for (number, (letter, _)) in fonts.iter().enumerate() {
        for (kind, size) in [("bdf", 20), ("bdf", 8), ("pcf", 24)] {
            let options = options!(font = format!("{kind}{number}"), size = size);
            let picture = drawn(&rig, "gray", &format!("{letter}\n{letter}"), options);
            assert_eq!(picture.count(BLACK), 2 * 8 * 20, "{kind}{number} at {size}: {picture:?}");
        }
    }
}

#[test]
fn a_heap_of_marks_is_drawn_as_its_first_ten() {
    let marked = |mark: &str, count: usize| by_lcdd(&format!("x{}y", mark.repeat(count)), "DejaVu Sans", 40);
    assert_eq!(marked("\u{338}", 8190), marked("\u{338}", 10));
    assert_eq!(marked("\u{323}", 8190), marked("\u{323}", 10));
    assert_eq!(marked("\u{323}\u{200e}", 3000), marked("\u{323}\u{200e}", 5));
    assert_ne!(marked("\u{338}", 1), marked("", 0));
}

#[test]
fn a_variable_font_has_its_named_weights() {
    let inks = ["Inter Thin", "Inter", "Inter Bold", "inter-black"]
        .map(|font| by_lcdd("Hello", font, 40).count(BLACK));
    assert!(inks.is_sorted_by(|lighter, heavier| lighter + 50 < *heavier), "{inks:?}");
}

#[test]
fn damaged_font_files_harm_nothing() {
    let (mut rig, mut random) = (Rig::prepare(&[MONO]), fastrand::Rng::with_seed(1));
    rig.shell("mkdir .fonts; zcat /usr/share/fonts/X11/misc/ter-u12n_iso-8859-1.pcf.gz > a.pcf; pcf2bdf a.pcf > a.bdf").ok();
    for (number, ending) in (0..60).zip(["pcf", "bdf"].iter().cycle()) {
        let mut file = std::fs::read(rig.path(&format!("a.{ending}"))).unwrap();
        file.truncate(random.usize(file.len() / 2..2 * file.len()));
        for _ in 0..number * 8 {
            let at = random.usize(8..file.len());
            file[at] = random.choice([0, 255, b'9', b'-']).unwrap();
        }
        std::fs::write(rig.path(&format!(".fonts/bad{number}.{ending}")), file).unwrap();
    }
    rig.launch(rig.lcdd().arg("--simulate").env("HOME", rig.folder.path()));
    let text: String = (' '..='ÿ').collect();
    let draws = |number: &u32| {
        rig.try_call("mono", "Canvas.DrawText", &(0, 0, &text, options!(font = format!("bad{number}"))))
            .is_ok()
    };
    assert!((0..60).filter(draws).count() > 10);
}

#[test]
fn built_in_text_opens_no_font() {
    let rig = Rig::start(&[MONO, FRONT]);
    rig.print("mono", "Größe 21°C ♪🔔");
    rig.print("front", "北京");
    let has_fonts = || std::fs::read_to_string(rig.proc("maps")).unwrap().contains("/fonts/");
    assert!(!has_fonts());
    rig.print("mono", "北京");
    assert!(has_fonts());
}
