//! The vectorised converters against plain references, and the light that each dither gives.

use fastrand::Rng;
use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::color::to_light;
use lcdd_draw::canvas::{Damage, Region, Size};
use lcdd_panel::convert::{ColorConverter, Dither, Drive, GrayConverter, Packing};
use lcdd_rig::picture::Picture;
use lcdd_rig::work::sprite;
use lcdd_wire::port::{Channel, FramebufferLayout};

const WIDE: Size = Size { width: 240, height: 64 };
const FOUR: [u8; 4] = [0, 85, 170, 255];
const SIXTEEN: [u8; 16] = [0, 17, 34, 51, 68, 85, 102, 119, 136, 153, 170, 187, 204, 221, 238, 255];
const PATTERNS: [Dither; 3] = [Dither::BlueNoise, Dither::Ordered, Dither::None];

/// A pixel's place, of 4096, in the order in which pixels turn light.
fn rank(dither: Dither, x: usize, y: usize) -> Option<u32> {
    const MASK: &[u8] = include_bytes!("../../assets/blue-noise.bin");
    fn bayer(x: usize, y: usize, side: usize) -> u32 {
        if side == 1 {
            0
        } else {
            4 * bayer(x, y, side / 2) + [[0, 2], [3, 1]][y / (side / 2) % 2][x / (side / 2) % 2]
        }
    }
    match dither {
        Dither::BlueNoise => Some(u16::from_le_bytes(MASK.as_chunks().0[y % 64 * 64 + x % 64]).into()),
        Dither::Ordered => Some(bayer(x, y, 8) * 64 + 32),
        _ => None,
    }
}

/// The index of the level that one pixel gets.
fn reference_level(value: u8, levels: &[u8], rank: Option<u32>) -> usize {
    let passes = |pair: &&[u8]| {
        let [value_light, low, high] = [value, pair[0], pair[1]].map(|code| f64::from(to_light(code)));
        rank.map_or(value > pair[0].midpoint(pair[1]), |rank| {
            (value_light - low) / (high - low) > (f64::from(rank) + 0.5) / 4096.0
        })
    };
    levels.windows(2).filter(passes).count()
}

fn reference_packing(drives: &[u8], size: Size, packing: Packing) -> Vec<u8> {
    let field = |drive: u8| [0b000, 0b010, 0b100, 0b111][usize::from(drive)];
    let column = |at: usize| {
        (0..8)
            .map(|row| (drives[(at / size.width * 8 + row) * size.width + at % size.width] / 3) << row)
            .sum()
    };
    match packing {
        Packing::Triples => {
            drives.chunks(3).map(|three| field(three[0]) << 5 | field(three[1]) << 2 | three[2]).collect()
        }
        Packing::Bits => drives
            .chunks(size.width)
            .flat_map(|row| row.chunks(8))
            .map(|eight| eight.iter().zip(0..).map(|(drive, bit)| (drive / 3) << bit).sum())
            .collect(),
        Packing::Nibbles => drives.chunks(2).map(|two| two[0] << 4 | two[1]).collect(),
        Packing::Pages => (0..size.area() / 8).map(column).collect(),
    }
}

#[test]
fn gray_is_bit_exact() {
    let mut random = Rng::with_seed(1);
    let panels: [(Size, Packing, &[u8]); 8] = [
        (WIDE, Packing::Bits, &[0, 255]),
        (WIDE, Packing::Nibbles, &SIXTEEN),
        (Size { width: 600, height: 300 }, Packing::Nibbles, &SIXTEEN),
        (Size { width: 122, height: 32 }, Packing::Pages, &[0, 255]),
        (WIDE, Packing::Pages, &[0, 255]),
        (WIDE, Packing::Triples, &[0, 255]),
        (WIDE, Packing::Triples, &FOUR),
        (WIDE, Packing::Triples, &[20, 21, 190, 240]),
    ];
    for ((size, packing, levels), is_negative) in
        panels.into_iter().flat_map(|panel| [(panel, false), (panel, true)])
    {
        let mut converter = GrayConverter::new(
            size,
            packing,
            levels,
            if is_negative { Drive::Lightens } else { Drive::Darkens },
        );
        let (mut gray, mut packed) = (vec![0; size.area()], Vec::new());
        for (dither, round) in
            PATTERNS.into_iter().flat_map(|dither| (0..6).map(move |round| (dither, round)))
        {
            let top = random.usize(..size.height);
            let rows = if round == 0 { 0..size.height } else { top..random.usize(top..=size.height) };
            random.fill(&mut gray[rows.start * size.width..rows.end * size.width]);
            converter.convert(&gray, &Region { columns: 0..size.width, rows }.into(), dither, &mut packed);
            let drive = |(at, &value): (usize, &u8)| {
                let level = reference_level(value, levels, rank(dither, at % size.width, at / size.width));
                let lightest = (levels.len() - 1).max(3);
                let shade = lightest * level / (levels.len() - 1);
                (if is_negative { shade } else { lightest - shade }) as u8
            };
            let drives: Vec<u8> = gray.iter().enumerate().map(drive).collect();
            assert!(packed == reference_packing(&drives, size, packing), "{packing:?} {levels:?} {dither:?}");
        }
    }
}

fn color_converter(
    size: Size,
    bytes_per_pixel: usize,
    channels: [(u32, u32); 3],
    bits: [u32; 3],
) -> ColorConverter {
    let channels = channels.map(|(offset, length)| Channel { offset, length });
    let Size { width, height } = size;
    let layout = FramebufferLayout {
        width,
        height,
        bytes_per_pixel,
        stride: width * bytes_per_pixel,
        origin: 0,
        channels,
    };
    ColorConverter::new(size, &layout, bits)
}

const RGB565: [(u32, u32); 3] = [(11, 5), (5, 6), (0, 5)];

#[test]
fn colour_is_bit_exact() {
    let (size, mut random) = (Size { width: 323, height: 70 }, Rng::with_seed(2));
    let mut xrgb = vec![0; 4 * size.area()];
    random.fill(&mut xrgb);
    let formats = [
        (1, [(5, 3), (2, 3), (0, 2)], [5, 6, 5]),
        (2, RGB565, [5, 6, 5]),
        (2, [(0, 5), (5, 5), (10, 5)], [6, 6, 6]),
        (3, [(0, 8), (8, 8), (16, 8)], [5, 6, 5]),
        (4, [(16, 8), (8, 8), (0, 8)], [6, 6, 6]),
    ];
    for ((depth, channels, bits), dither) in
        formats.into_iter().flat_map(|format| PATTERNS.map(|dither| (format, dither)))
    {
        let mut packed = Vec::new();
        color_converter(size, depth, channels, bits).convert(
            &xrgb,
            &Damage::whole(size),
            dither,
            &mut packed,
        );
        let pixel = |(at, bgrx): (usize, &[u8])| {
            let noise = rank(dither, at % size.width, at / size.width).map_or(127, |rank| rank / 16);
            let field = |color: usize| {
                let ((offset, length), value) = (channels[color], u32::from(bgrx[2 - color]));
                let used = bits[color].min(length);
                let level = (value - value / (1 << used) + noise / (1 << used)) / (256 >> used);
                (0..length).fold(0, |wide, bit| wide << 1 | level >> (used - 1 - bit % used) & 1) << offset
            };
            (0..3).map(field).sum::<u32>().to_le_bytes().into_iter().take(depth)
        };
        assert!(packed.into_iter().eq(xrgb.chunks(4).enumerate().flat_map(pixel)), "{channels:?} {dither:?}");
    }
}

fn shades(converter: &mut GrayConverter, gray: &[u8], dither: Dither) -> Vec<u8> {
    converter.convert(gray, &Damage::whole(WIDE), dither, &mut Vec::new());
    converter.shades().to_vec()
}

fn light(code: u8) -> f64 {
    let value = f64::from(code) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

#[test]
fn a_flat_gray_keeps_its_light() {
    for levels in [&[0, 255][..], &FOUR] {
        let mut converter = GrayConverter::new(WIDE, Packing::Triples, levels, Drive::Darkens);
        for dither in [Dither::BlueNoise, Dither::Ordered, Dither::Diffusion] {
            for value in (0..=255).step_by(15).chain([128]) {
                let shades = shades(&mut converter, &vec![value; WIDE.area()], dither);
                let mean = shades.iter().map(|shade| light(85 * shade)).sum::<f64>() / shades.len() as f64;
                assert!((mean - light(value)).abs() < 0.01, "{value} gives {mean} with {dither:?}");
            }
        }
    }
}

#[test]
fn a_flat_colour_keeps_its_light() {
    let size = Size { width: 64, height: 64 };
    let mut converter = color_converter(size, 2, RGB565, [5, 6, 5]);
    for dither in [Dither::BlueNoise, Dither::Ordered, Dither::Diffusion] {
        for value in (1..255).step_by(7) {
            let mut packed = Vec::new();
            converter.convert(&vec![value; 4 * size.area()], &Damage::whole(size), dither, &mut packed);
            for shift in [0, 8, 16] {
                let mean =
                    converter.colors(&packed).iter().map(|rgb| light((rgb >> shift) as u8)).sum::<f64>()
                        / 4096.0;
                assert!(
                    (light(value - 1)..=light(value + 2)).contains(&mean),
                    "{value} gives {mean} with {dither:?}"
                );
            }
        }
    }
}

#[test]
fn a_panel_level_passes_untouched_amid_a_photograph() {
    let mut gray = Picture::scene(240, 64, 1).bytes("gray8");
    (0..gray.len()).step_by(7).for_each(|at| gray[at] = FOUR[at % 4]);
    let every_rgb565: Vec<u32> = (0..=u32::from(u16::MAX))
        .map(|pixel| [(pixel >> 11, 5), (pixel >> 5 & 63, 6), (pixel & 31, 5)])
        .map(|fields| {
            fields
                .iter()
                .fold(0, |rgb, (level, bits)| rgb << 8 | level << (8 - bits) | level >> (2 * bits - 8))
        })
        .collect();
    let xrgb: Vec<u8> = every_rgb565.iter().flat_map(|rgb| rgb.to_le_bytes()).collect();
    for &dither in Dither::ALL {
        let shades =
            shades(&mut GrayConverter::new(WIDE, Packing::Triples, &FOUR, Drive::Darkens), &gray, dither);
        assert!((0..gray.len()).step_by(7).all(|at| usize::from(shades[at]) == at % 4), "{dither:?}");
        let mut packed = Vec::new();
        color_converter(Size { width: 256, height: 256 }, 2, RGB565, [5, 6, 5]).convert(
            &xrgb,
            &Damage::whole(Size { width: 256, height: 256 }),
            dither,
            &mut packed,
        );
        assert!(packed.into_iter().eq((0..=u16::MAX).flat_map(u16::to_le_bytes)), "{dither:?}");
    }
}

/// The root mean square of the difference in light, over 4x4 blocks as the eye blurs them.
fn visible_error(gray: &[u8], shades: &[u8]) -> f64 {
    let mut blocks = vec![0.0_f64; gray.len() / 16];
    for (at, (&value, &shade)) in gray.iter().zip(shades).enumerate() {
        blocks[at / 960 * 60 + at % 240 / 4] += (light(value) - light(85 * shade)) / 16.0;
    }
    (blocks.iter().map(|error| error * error).sum::<f64>() / blocks.len() as f64).sqrt()
}

#[test]
fn diffusion_is_steady_and_leaves_nothing_of_an_old_picture() {
    let (mean, _) = sprite("dither = 'diffusion'");
    assert!(mean < 300, "{mean} bytes a frame");
    for (levels, seed) in [(&[0, 255][..], 1), (&[0, 255], 2), (&FOUR, 1), (&FOUR, 2)] {
        let new = || GrayConverter::new(WIDE, Packing::Triples, levels, Drive::Darkens);
        let (mut converter, ground) = (new(), Picture::scene(240, 64, seed).bytes("gray8"));
        let afresh = shades(&mut new(), &ground, Dither::Diffusion);
        for step in 0..200 {
            let mut gray = ground.clone();
            (0..64).for_each(|dot| gray[(step / 4 + dot / 8) * 240 + step + dot % 8] = 0);
            shades(&mut converter, &gray, Dither::Diffusion);
        }
        let after = shades(&mut converter, &ground, Dither::Diffusion);
        let errors = (visible_error(&ground, &after), visible_error(&ground, &afresh));
        // The error that a sprite leaves behind depends on the scene, and is up to a fifth more.
        assert!(errors.0 < 1.25 * errors.1, "{errors:?}");
        assert!(shades(&mut converter, &ground, Dither::Diffusion) == after, "a still picture crawls");
        let cut: Vec<u8> = ground.iter().map(|value| value / 8).collect();
        assert!(
            shades(&mut converter, &cut, Dither::Diffusion) == shades(&mut new(), &cut, Dither::Diffusion)
        );
    }
}

#[test]
fn a_chip_gets_the_colours_that_a_framebuffer_of_its_depth_gets() {
    let mut random = Rng::with_seed(7);
    for &dither in Dither::ALL {
        let size = Size { width: random.usize(1..300), height: random.usize(1..80) };
        let mut xrgb = vec![0; 4 * size.area()];
        random.fill(&mut xrgb);
        let colors = |mut converter: ColorConverter| {
            let mut packed = Vec::new();
            converter.convert(&xrgb, &Damage::whole(size), dither, &mut packed);
            converter.colors(&packed)
        };
        for (chip, bits) in [
            (ColorConverter::for_16_bit_chip(size), [5, 6, 5]),
            (ColorConverter::for_18_bit_chip(size), [6; 3]),
        ] {
            let framebuffer = color_converter(size, 4, [(16, 8), (8, 8), (0, 8)], bits);
            assert!(colors(chip) == colors(framebuffer), "{dither:?}, {bits:?}, {size}");
        }
    }
}
