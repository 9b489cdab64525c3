//! D-Bus as a way in to one display. The connection and its name belong to the whole daemon, and outlast this.

use std::io;
use std::sync::Arc;

use futures_util::future::LocalBoxFuture;
use lcdd_panel::resource::Claim;

use crate::display::{Display, Event};
use crate::front::{Serving, WayIn};

/// The objects of a display and of its layers.
pub struct Objects;

struct Published(Arc<Display>);

impl WayIn for Objects {
    fn name(&self) -> &'static str {
        "the D-Bus objects"
    }

    fn claims(&self) -> Vec<Claim> {
        Vec::new()
    }

    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>> {
        display.announce(Event::Started);
        Ok(Box::new(Published(display)))
    }
}

impl Serving for Published {
    fn stop(self: Box<Self>) -> LocalBoxFuture<'static, ()> {
        self.0.edit(|scene| scene.remove_layers(|_| true));
        self.0.announce(Event::Stopped);
        Box::pin(async {})
    }
}
