//! Any bytes as a JPEG, at every scale.

#![no_main]

#[path = "../../crates/draw/src/jpeg/mod.rs"]
mod jpeg;

/// A larger picture takes the same paths, only for longer.
const MOST_BYTES: u64 = 128 << 10;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Some(header) = jpeg::Header::read(file) else { return };
    for eighths in [1, 2, 4, 8] {
        if header.can_decode(eighths)
            && header.bytes_needed(eighths) <= MOST_BYTES
            && let Some(samples) = header.decode(file, eighths)
        {
            assert_eq!(samples.width as usize, (header.width * eighths).div_ceil(8));
            assert_eq!(samples.height as usize, (header.height * eighths).div_ceil(8));
            assert_eq!(samples.bytes.len(), (samples.width * samples.height) as usize * samples.channels);
        }
    }
});
