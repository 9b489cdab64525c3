//! A counter that Up and Down change, until Enter is pressed. It uses the async form.
//!
//! `cargo run -p lcdd-client --example keys`, and without buttons `lcdctl inject key Up`

use futures_util::StreamExt;
use lcdd_client::{Client, LayerEvent, LayerOptions};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let display = Client::connect().await?.default_display().await?;
    // The layer takes the keys while it shows, so they do not also turn the pages beneath it.
    let layer = display.add_layer("counter", &LayerOptions::new().owned(true).input(true)).await?;
    let mut events = layer.events().await?;
    let mut count = 0;
    layer.print("Press Up or Down").await?;

    while let Some(event) = events.next().await {
        let LayerEvent::Key { key, pressed: true } = event else { continue };
        match key.as_str() {
            "Up" => count += 1,
            "Down" => count -= 1,
            "Enter" => break,
            _ => continue,
        }
        layer.print(&format!("Count: {count}")).await?;
    }
    println!("{count}");
    Ok(())
}
