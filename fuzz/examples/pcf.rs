//! Any bytes as a PCF font.

#![no_main]

#[path = "shared/glyph.rs"]
mod glyph;
#[path = "../../crates/draw/src/font/installed/mask.rs"]
mod mask;
#[path = "../../crates/draw/src/font/installed/pcf.rs"]
mod pcf;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    std::hint::black_box(pcf::properties(file));
    for code in pcf::codes(file).take(glyph::MOST).chain([0, 0xFFFF, u32::MAX]) {
        glyph::check(pcf::glyph(file, code));
    }
});
