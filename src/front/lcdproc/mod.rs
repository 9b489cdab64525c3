//! LCDproc as a way in: its clients' screens, on a layer of one display.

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

use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::Result;
use lcdd_config::lcdproc::LcdprocConfig;
use lcdd_config::settings::Setting;
use lcdd_panel::resource::Claim;

use super::{Serving, WayIn};
use crate::display::{Display, Event, Input, Routed, Stroke, Taker};
use crate::scene::Level;
use connection::Shared;
use sketch::Sketch;

/// Clients set up a screen in many commands, and the half-made one should not show.
const SETTLING: Duration = Duration::from_millis(25);

/// Puts `sketch` on the layer, or takes the layer away.
async fn show(display: &Display, sketch: Option<Sketch>) -> Result<()> {
    let Some(sketch) = sketch else {
        display.edit(|scene| scene.hide(&[Level::Lcdproc]));
        return Ok(());
    };
    let painter = display.painter(None)?;
    let patch = if sketch.is_quick(&painter) {
        sketch.paint(&painter)?
    } else {
        crate::background::in_background(move || sketch.paint(&painter)).await?
    };
    display.edit(|scene| scene.show(Level::Lcdproc, &[patch]));
    Ok(())
}

/// Switches the backlight off, or back on. `level_before` has its level while it is off.
fn darken(display: &Display, is_dark: bool, level_before: &mut Option<u32>) {
    let level = display.settings().backlight;
    let wanted = match (is_dark, *level_before) {
        (true, None) => 0,
        // A level that a D-Bus client has set meanwhile stays.
        (false, Some(before)) if level == 0 => before,
        _ => level,
    };
    *level_before = is_dark.then(|| level_before.unwrap_or(level));
    // To LCDproc's clients it is no error that a display has no backlight.
    let _ = display.set_for_now(Setting::Backlight(wanted));
}

/// Keeps the layer and the backlight in step with the server.
async fn present(shared: &Shared) {
    let display = &shared.display;
    let switchings = display.subscribe(Event::may_switch_panel);
    let mut shown = None;
    let mut level_before = None;
    loop {
        let view = shared.server.borrow_mut().view(Instant::now());
        shared.ask_for_keys();
        darken(display, view.is_dark, &mut level_before);
        if view.sketch != shown {
            shown.clone_from(&view.sketch);
            if let Err(error) = show(display, view.sketch).await {
                let name = display.name();
                tracing::warn!("{name}: cannot show an LCDproc screen: {error}");
            }
        }
        // Nothing scrolls or blinks on a panel that is off.
        let until = if display.is_on() { view.until } else { view.next_turn };
        let due = tokio::time::sleep_until(until.unwrap_or_else(Instant::now).into());
        tokio::select! {
            () = shared.changed.notified() => tokio::time::sleep(SETTLING).await,
            () = due, if until.is_some() => {}
            _ = switchings.next_batch(usize::MAX) => {}
        }
    }
}

/// Gives the server the keys and the clicks that the display has routed to it.
async fn pass_input(shared: &Shared) {
    let is_ours = |event: &Event| matches!(event, Event::Input(Routed { taker: Taker::Lcdproc, .. }));
    let subscription = shared.display.subscribe(is_ours);
    loop {
        for announcement in subscription.next_batch(usize::MAX).await {
            let Event::Input(Routed { input, .. }) = announcement.event else { continue };
            match input {
                Input::Key { name, stroke: Stroke::Press | Stroke::Repeat } => {
                    shared.server.borrow_mut().press(&name)
                }
                Input::Knob(click) => shared.server.borrow_mut().turn(click),
                // The protocol has no releases and no touches.
                Input::Key { .. } | Input::Touch(_) => continue,
            }
            shared.note_change();
        }
    }
}

/// Serves LCDproc clients for as long as this is polled.
async fn serve(display: Arc<Display>, config: LcdprocConfig) {
    let server = Server::new(Geometry::of(&display.base_painter()), config.charset);
    let shared = Rc::new(Shared { display, server: server.into(), changed: Default::default() });
    tokio::join!(connection::listen(&shared, &config), present(&shared), pass_input(&shared));
}

impl WayIn for LcdprocConfig {
    fn name(&self) -> &'static str {
        "the LCDproc port"
    }

    fn claims(&self) -> Vec<Claim> {
        vec![self.claim()]
    }

    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>> {
        Ok(Box::new(tokio::task::spawn_local(serve(display, self.clone()))))
    }
}
