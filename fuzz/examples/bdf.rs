//! Any bytes as a BDF font.

#![no_main]

#[path = "../../crates/draw/src/font/installed/bdf.rs"]
mod bdf;
#[path = "shared/glyph.rs"]
mod glyph;
#[path = "../../crates/draw/src/font/installed/mask.rs"]
mod mask;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    std::hint::black_box(bdf::properties(file));
    for start in bdf::index(file).into_values().take(glyph::MOST) {
        glyph::check(bdf::glyph(&file[start..]));
    }
});
