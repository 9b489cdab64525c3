//! Whole frames through our converters and through other libraries', in one run.

use std::hint::black_box;
use std::time::Instant;

use lcdd_draw::canvas::{Damage, Size};
use lcdd_panel::convert::{ColorConverter, Dither, Drive, GrayConverter, Packing};
use lcdd_rig::Picture;
use lcdd_wire::port::{Channel, FramebufferLayout};

use crate::peers;
use crate::table::{head, rounded, row};

const VIDEO: Size = Size { width: 320, height: 240 };

/// Median microseconds of each. They take turns, so that a noisy moment hits both.
fn race(mut runners: [&mut dyn FnMut(); 2]) -> [f64; 2] {
    const BATCH: u32 = 10;
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..101 {
        for (run, times) in runners.iter_mut().zip(&mut times) {
            let start = Instant::now();
            (0..BATCH).for_each(|_| run());
            times.push(start.elapsed() / BATCH);
        }
    }
    times.map(|mut times| times.select_nth_unstable(50).1.as_secs_f64() * 1e6)
}

fn report(work: &str, mut ours: impl FnMut(), peer: &str, mut theirs: impl FnMut()) {
    let [ours, theirs] = race([&mut ours, &mut theirs]);
    row(work, &[rounded(ours), peer.to_owned(), rounded(theirs), rounded(theirs / ours)]);
}

/// Two pictures alternate, so that every pixel is new in every frame.
fn gray(packing: Packing, levels: &[u8], dither: Dither) -> impl FnMut() + use<> {
    let size = Size { width: 240, height: 64 };
    let mut converter = GrayConverter::new(size, packing, levels, Drive::Darkens);
    let mut pictures = [1, 2].map(|seed| Picture::scene(240, 64, seed).bytes("gray8"));
    let mut packed = Vec::new();
    move || {
        pictures.swap(0, 1);
        converter.convert(black_box(&pictures[0]), &Damage::whole(size), dither, black_box(&mut packed));
    }
}

fn for_framebuffer() -> ColorConverter {
    let channels = [(11, 5), (5, 6), (0, 5)].map(|(offset, length)| Channel { offset, length });
    let layout =
        FramebufferLayout { width: 320, height: 240, bytes_per_pixel: 2, stride: 640, origin: 0, channels };
    ColorConverter::new(VIDEO, &layout, [5, 6, 5])
}

fn color(picture: &Picture, mut converter: ColorConverter) -> impl FnMut() + use<> {
    let pixels = picture.bytes("xrgb8888");
    let mut packed = Vec::new();
    move || {
        _ = converter.convert(
            black_box(&pixels),
            &Damage::whole(VIDEO),
            Dither::BlueNoise,
            black_box(&mut packed),
        )
    }
}

pub fn run() {
    head(&["Work", "lcdd, µs", "Peer", "µs", "Times as fast"]);
    let photo = Picture::scene(240, 64, 1).bytes("gray8");
    let colored = Picture::scene(320, 240, 1);
    let two = &[0, 255];
    let four = &[0, 85, 170, 255];
    let ordered = || peers::swscale(&photo, c"bayer");
    let diffusion = || gray(Packing::Pages, two, Dither::Diffusion);
    report(
        "240x64 to 1 bit, blue noise",
        gray(Packing::Pages, two, Dither::BlueNoise),
        "libswscale, ordered",
        ordered(),
    );
    report(
        "240x64 to four grays, blue noise",
        gray(Packing::Triples, four, Dither::BlueNoise),
        "libswscale, ordered 1 bit",
        ordered(),
    );
    report("240x64 to 1 bit, diffusion", diffusion(), "libswscale, diffusion", peers::swscale(&photo, c"ed"));
    let image = image::GrayImage::from_raw(240, 64, photo.clone()).unwrap();
    report("240x64 to 1 bit, diffusion", diffusion(), "image, diffusion", || {
        image::imageops::dither(black_box(&mut image.clone()), &image::imageops::BiLevel)
    });
    for (peer, dithers) in [("pixman, blue noise", true), ("pixman, no dither", false)] {
        let flat = peers::pixman(&vec![0x7F_7F7F; 320 * 240], dithers)();
        assert_eq!(flat.iter().any(|&pair| pair != flat[0]), dithers);
        let mut pixman = peers::pixman(&colored.pixels, dithers);
        report("320x240 to RGB565, blue noise", color(&colored, for_framebuffer()), peer, || _ = pixman());
    }
    let mut pixman = peers::pixman(&colored.pixels, false);
    let for_chip = color(&colored, ColorConverter::for_16_bit_chip(VIDEO));
    report("the same for an SPI chip", for_chip, "pixman, no dither", || _ = pixman());
}
