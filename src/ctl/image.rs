//! Sends a picture to the daemon, or plays an animated GIF frame by frame.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use image::codecs::gif::GifDecoder;
use image::metadata::LoopCount;
use image::{AnimationDecoder, ImageDecoder, ImageError, ImageFormat};
use zbus::Variant;

use super::cli::ImageOptions;
use super::client::{Client, Object};
use super::{Cause, Failure, Result};
use crate::base::limits;
use crate::front::dbus::interfaces::CANVAS;

/// Browsers play a GIF that asks for less than the first at the second, and files rely on that.
const SHORTEST_DELAY: (Duration, Duration) = (Duration::from_millis(20), Duration::from_millis(100));

fn read(path: Option<&Path>) -> Result<Vec<u8>> {
    let path = path.filter(|path| *path != Path::new("-"));
    let (mut file, most) = (Vec::new(), limits::PICTURE_BYTES.most as u64 + 1);
    let outcome = match path {
        Some(path) => std::fs::File::open(path).and_then(|source| source.take(most).read_to_end(&mut file)),
        None => std::io::stdin().take(most).read_to_end(&mut file),
    };
    outcome.map_err(|error| {
        Failure(
            Cause::Refused,
            format!("cannot read {}: {error}", path.unwrap_or(Path::new("standard input")).display()),
        )
    })?;
    limits::PICTURE_BYTES.check(file.len()).map_err(|error| Failure(Cause::Refused, error.to_string()))?;
    Ok(file)
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        Self(Cause::Refused, format!("cannot read the picture: {error}"))
    }
}

fn gif(file: &[u8]) -> Result<GifDecoder<Cursor<&[u8]>>> {
    let (mut decoder, mut decoder_limits) = (GifDecoder::new(Cursor::new(file))?, image::Limits::no_limits());
    decoder_limits.max_alloc = Some(limits::DECODE_BYTES.most as u64);
    decoder.set_limits(decoder_limits)?;
    Ok(decoder)
}

fn play(file: &[u8], loops: Option<u32>, draw: impl Fn(&[u8]) -> Result<()>) -> Result<()> {
    let own_count = if let LoopCount::Finite(count) = gif(file)?.loop_count() { count.get() } else { 0 };
    let (mut due, mut shown) = (Instant::now(), Instant::now());
    for _ in 0..Some(loops.unwrap_or(own_count)).filter(|&count| count > 0).map_or(u64::MAX, u64::from) {
        let mut frames = gif(file)?.into_frames().peekable();
        while let Some(frame) = frames.next().transpose()? {
            let delay = Some(Duration::from(frame.delay()))
                .filter(|&delay| delay >= SHORTEST_DELAY.0)
                .unwrap_or(SHORTEST_DELAY.1);
            // On a slow machine frames are dropped, so that the animation keeps its speed.
            let is_overtaken =
                due + delay < Instant::now() && shown.elapsed() < SHORTEST_DELAY.1 && frames.peek().is_some();
            if !is_overtaken {
                let mut png = Cursor::new(Vec::new());
                frame.buffer().write_to(&mut png, ImageFormat::Png)?;
                std::thread::sleep(due.saturating_duration_since(Instant::now()));
                draw(png.get_ref())?;
                shown = Instant::now();
            }
            due += delay;
        }
    }
    Ok(())
}

pub(super) fn show(client: &Client, target: &Object, options: &ImageOptions) -> Result<()> {
    let (file, place) = (read(options.file.as_deref())?, options.place);
    let is_animated = file.starts_with(b"GIF8") && gif(&file)?.into_frames().take(2).flatten().count() > 1;
    // Without a place the picture replaces everything, and a frame must replace the one before.
    let has_place = place.x.or(place.y).is_some() || place.width.or(place.height).is_some();
    let given = [
        ("x", place.x.map(Variant::from)),
        ("y", place.y.map(Variant::from)),
        ("width", place.width.map(Variant::from)),
        ("height", place.height.map(Variant::from)),
        ("fit", options.fit.as_deref().map(Variant::from)),
        ("background", (!has_place || is_animated).then(|| "paper".into())),
    ];
    let given: HashMap<&str, Variant<'_>> =
        given.into_iter().filter_map(|(name, value)| Some((name, value?))).collect();
    let draw = |file: &[u8]| client.call(&target.path, &CANVAS, "DrawImage", &(file, &given)).map(drop);
    if is_animated { play(&file, options.loops, draw) } else { draw(&file) }
}
