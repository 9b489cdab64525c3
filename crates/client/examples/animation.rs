//! A ball that bounces for ten seconds above whatever a pixel display shows.
//!
//! `LCDD_DISPLAY=tft cargo run -p lcdd-client --example animation`

use std::time::{Duration, Instant};

use lcdd_client::blocking::Client;
use lcdd_client::{Format, LayerOptions};

const LENGTH: Duration = Duration::from_secs(10);
/// In pixels a second, across and down.
const SPEED: (f32, f32) = (70.0, 45.0);
/// Blue, green, red and opacity.
const ORANGE: [u8; 4] = [0, 160, 255, 255];
const TRANSPARENT: [u8; 4] = [0; 4];

/// Where something is that has gone `distance` to and fro between 0 and `room`.
fn bounce(distance: f32, room: f32) -> f32 {
    room - (distance % (2.0 * room) - room).abs()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let display = Client::connect()?.default_display()?;
    // An owned layer goes when this program does, however it ends.
    let layer = display.add_layer("ball", &LayerOptions::new().owned(true).format(Format::Argb8888))?;
    let (width, height) = (layer.width()?, layer.height()?);
    let radius = width.min(height) as f32 / 6.0;
    let buffer = layer.open_buffer()?;
    let mut frame = vec![0; (buffer.stride * height) as usize];

    let start = Instant::now();
    while start.elapsed() < LENGTH {
        let seconds = start.elapsed().as_secs_f32();
        let middle_x = radius + bounce(SPEED.0 * seconds, width as f32 - 2.0 * radius);
        let middle_y = radius + bounce(SPEED.1 * seconds, height as f32 - 2.0 * radius);
        for (y, row) in frame.chunks_exact_mut(buffer.stride as usize).enumerate() {
            for (x, pixel) in row.as_chunks_mut().0.iter_mut().enumerate() {
                let is_ball = (x as f32 - middle_x).hypot(y as f32 - middle_y) < radius;
                *pixel = if is_ball { ORANGE } else { TRANSPARENT };
            }
        }
        buffer.write(&frame)?;
        // This returns at the next refresh, so the loop needs no sleep.
        layer.present()?;
    }
    Ok(())
}
