//! Plays a GIF, an APNG or an animated WebP frame by frame.

use std::io::Cursor;
use std::time::{Duration, Instant};

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::LoopCount;
use image::{AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageFormat, ImageResult};
use lcdd_base::limits;

use crate::Result;

/// Browsers play a frame that asks for less than this at the usual delay, and files rely on that.
const SHORTEST_DELAY: Duration = Duration::from_millis(20);
const USUAL_DELAY: Duration = Duration::from_millis(100);

/// One pass through a file.
struct Pass<'a> {
    frames: Frames<'a>,
    /// How often the file asks to be played; 0 is for ever.
    loops: u32,
}

impl<'a> Pass<'a> {
    fn new(decoder: impl AnimationDecoder<'a>) -> Self {
        let loops = if let LoopCount::Finite(count) = decoder.loop_count() { count.get() } else { 0 };
        Self { frames: decoder.into_frames(), loops }
    }

    /// None for a file that cannot move.
    fn of(file: &'a [u8]) -> ImageResult<Option<Self>> {
        let reader = Cursor::new(file);
        let mut limits = image::Limits::no_limits();
        limits.max_alloc = Some(limits::DECODE_BYTES.most as u64);
        let fits = |(width, height): (u32, u32)| {
            limits::DECODE_BYTES.check(u64::from(width) * u64::from(height) / 4 * 48).is_ok()
        };
        Ok(match image::guess_format(file) {
            Ok(ImageFormat::Gif) => {
                let mut decoder = GifDecoder::new(reader)?;
                decoder.set_limits(limits)?;
                // The `image` crate takes a GIF that says nothing of repeating for an endless one.
                let plays_once =
                    gif::Decoder::new(file).is_ok_and(|gif| gif.repeat() == gif::Repeat::Finite(0));
                let pass = Self::new(decoder);
                Some(Self { loops: if plays_once { 1 } else { pass.loops }, ..pass })
            }
            Ok(ImageFormat::Png) => {
                let decoder = PngDecoder::with_limits(reader, limits)?;
                if decoder.is_apng()? && fits(decoder.dimensions()) {
                    Some(Self::new(decoder.apng()?))
                } else {
                    None
                }
            }
            Ok(ImageFormat::WebP) => Some(WebPDecoder::new(reader)?)
                .filter(|webp| webp.has_animation() && fits(webp.dimensions()))
                .map(Self::new),
            _ => None,
        })
    }
}

/// A file of more than one frame.
pub(super) struct Animation<'a> {
    file: &'a [u8],
    loops: u32,
}

impl<'a> Animation<'a> {
    pub fn of(file: &'a [u8]) -> Result<Option<Self>> {
        let Some(Pass { frames, loops }) = Pass::of(file)? else { return Ok(None) };
        Ok((frames.take(2).flatten().count() > 1).then_some(Self { file, loops }))
    }

    pub fn play(&self, loops: Option<u32>, draw: impl Fn(&DynamicImage) -> Result<()>) -> Result<()> {
        let mut due = Instant::now();
        let mut shown = Instant::now();
        for _ in 0..Some(loops.unwrap_or(self.loops)).filter(|&count| count > 0).map_or(u64::MAX, u64::from) {
            let mut frames = Pass::of(self.file)?.into_iter().flat_map(|pass| pass.frames).peekable();
            while let Some(frame) = frames.next().transpose()? {
                let delay = Some(Duration::from(frame.delay()))
                    .filter(|&delay| delay >= SHORTEST_DELAY)
                    .unwrap_or(USUAL_DELAY);
                // On a slow machine frames are dropped, so that the animation keeps its speed.
                let is_overtaken =
                    due + delay < Instant::now() && shown.elapsed() < USUAL_DELAY && frames.peek().is_some();
                if !is_overtaken {
                    std::thread::sleep(due.saturating_duration_since(Instant::now()));
                    draw(&frame.into_buffer().into())?;
                    shown = Instant::now();
                }
                due += delay;
            }
        }
        Ok(())
    }
}
