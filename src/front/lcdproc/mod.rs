//! The LCDproc front end: its clients' screens, on a layer of one display.

mod client;
mod commands;
mod connection;
mod menu;
mod playlist;
mod render;
mod reply;
mod screen;
mod server;
mod sketch;
mod widget;
mod words;

pub use server::{Flow, Server};
pub use sketch::Geometry;
pub use words::Lines;

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::OptionFuture;
use lcdd_base::error::Result;
use lcdd_config::lcdproc::LcdprocConfig;

use crate::display::Display;
use crate::scene::layer::LayerSpec;
use connection::Shared;
use sketch::Sketch;

/// The layer that there is while a screen or the menu shows.
pub const LAYER: &str = "-lcdproc";
/// Clients set up a screen in many commands, and the half-made one should not show.
const SETTLING: Duration = Duration::from_millis(25);

/// Puts `sketch` on the layer, or takes the layer away.
async fn show(display: &Display, sketch: Option<Sketch>) -> Result<()> {
    let Some(sketch) = sketch else {
        display.edit(|scene| scene.remove_layers(|spec| spec.name == LAYER));
        return Ok(());
    };
    let painter = display.painter(None)?;
    let patch = if sketch.is_quick(&painter) {
        sketch.paint(&painter)?
    } else {
        crate::background::in_background(move || sketch.paint(&painter)).await?
    };
    display.edit(|scene| {
        if scene.layer(LAYER).is_err() {
            // Just above the base canvas, so that a client's layer covers it unless it asks not to.
            scene.add_layer(LayerSpec::internal(LAYER, patch.canvas.size, -1))?;
        }
        scene.draw(Some(LAYER), &patch)
    })
}

/// Keeps the layer and the backlight in step with the server.
async fn present(display: &Display, shared: &Shared) {
    let mut shown = None;
    let mut light_before = None;
    loop {
        let view = shared.server.borrow_mut().view(Instant::now());
        if view.is_dark != light_before.is_some() && display.has_backlight() {
            display.configure(|settings| match light_before.take() {
                None => light_before = Some(std::mem::take(&mut settings.backlight)),
                // A level that a D-Bus client has set meanwhile stays.
                Some(level) if settings.backlight == 0 => settings.backlight = level,
                Some(_) => {}
            });
        }
        if view.sketch != shown {
            shown.clone_from(&view.sketch);
            if let Err(error) = show(display, view.sketch).await {
                let name = display.name();
                tracing::warn!("{name}: cannot show an LCDproc screen: {error}");
            }
        }
        // Nothing scrolls or blinks on a panel that is off.
        let return_of_power = display.return_of_power();
        let until = if return_of_power.is_some() { view.next_turn } else { view.until };
        let due = tokio::time::sleep_until(until.unwrap_or_else(Instant::now).into());
        tokio::select! {
            () = shared.changed.notified() => tokio::time::sleep(SETTLING).await,
            () = due, if until.is_some() => {}
            Some(_) = OptionFuture::from(return_of_power) => {}
        }
    }
}

/// Serves LCDproc clients for as long as this is polled.
pub async fn serve(display: Arc<Display>, config: LcdprocConfig) {
    let server = Server::new(Geometry::of(&display.base_painter()), config.charset);
    let shared = Rc::new(Shared { server: server.into(), changed: Default::default() });
    let mut keys = display.key_presses();
    let pass_keys = async {
        loop {
            // The display outlives this, so the only error is keys lost to a flood of them.
            if let Ok(key) = keys.recv().await {
                shared.server.borrow_mut().press(&key);
                shared.changed.notify_one();
            }
        }
    };
    tokio::join!(connection::listen(&shared, display.name(), &config), present(&display, &shared), pass_keys);
}
