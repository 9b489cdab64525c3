//! The tree of objects.

use std::sync::Arc;

use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;
use lcdd_draw::Painter;
use lcdd_sim::Simulator;

use super::call::{Answer, Refusal};
use super::names::ROOT;
use super::service::Service;
use crate::dialogs::Dialogs;
use crate::display::Display;
use crate::pages::Pager;
use crate::scene::Target;

/// What an object is, which decides its interfaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A path on the way to the manager.
    Ancestor,
    Manager,
    Display,
    SimulatedDisplay,
    Layer,
}

impl Kind {
    pub const ALL: &[Self] =
        &[Self::Ancestor, Self::Manager, Self::Display, Self::SimulatedDisplay, Self::Layer];

    /// Of a display, or of a layer on it.
    pub fn of_canvas(service: &dyn Service, target: Target<'_>) -> Self {
        match target {
            Some(_) => Self::Layer,
            None if service.is_simulated() => Self::SimulatedDisplay,
            None => Self::Display,
        }
    }
}

enum Node {
    Ancestor { child: &'static str },
    Manager,
    Canvas { display: Arc<Display>, layer: Option<String> },
}

/// What a path leads to.
pub struct Object<'a> {
    pub service: &'a dyn Service,
    node: Node,
}

/// The steps of `path` below the manager: a display's name, and perhaps a layer's.
fn steps_below_manager(path: &str) -> Option<std::str::SplitN<'_, char>> {
    Some(path.strip_prefix(ROOT)?.strip_prefix('/')?.splitn(2, '/'))
}

/// The name of the display that `path` leads to or through.
pub fn display_in(path: &str) -> Option<&str> {
    steps_below_manager(path)?.next()
}

fn display_names(service: &dyn Service) -> Vec<String> {
    service.displays().iter().map(|display| display.name().to_owned()).collect()
}

/// The layers that clients have made.
pub fn layer_names(display: &Display) -> Vec<String> {
    let scene = display.scene();
    scene.layers().iter().filter_map(|layer| layer.spec.name()).map(str::to_owned).collect()
}

fn has_stopped(display: &str) -> Error {
    Error::DeviceFailed(format!("the display {display} has been stopped"))
}

/// Only an interface that is declared for the wrong kind of object can meet this.
fn is_not(what: &str) -> Error {
    Error::NotSupported(format!("this object is not {what}"))
}

impl<'a> Object<'a> {
    pub fn at(path: &str, service: &'a dyn Service) -> Answer<Self> {
        let unknown = |what: &str, known: Vec<String>| {
            Refusal::standard(
                "UnknownObject",
                format!("there is nothing at {}; the {what} are [{}]", printable(path), known.join(", ")),
            )
        };
        let no_display = || unknown(&format!("displays under {ROOT}"), display_names(service));
        let node = match path {
            "/" => Node::Ancestor { child: "org" },
            "/org" => Node::Ancestor { child: "lcdd1" },
            ROOT => Node::Manager,
            _ => {
                let mut steps = steps_below_manager(path).ok_or_else(no_display)?;
                let display = steps.next().and_then(|name| service.display(name)).ok_or_else(no_display)?;
                let layer = steps.next();
                if layer.is_some_and(|layer| display.scene().layer(layer).is_err()) {
                    return Err(unknown("layers of that display", layer_names(&display)));
                }
                Node::Canvas { display, layer: layer.map(str::to_owned) }
            }
        };
        Ok(Self { service, node })
    }

    pub fn kind(&self) -> Kind {
        match self.node {
            Node::Ancestor { .. } => Kind::Ancestor,
            Node::Manager => Kind::Manager,
            Node::Canvas { .. } => Kind::of_canvas(self.service, self.target()),
        }
    }

    /// The next steps of the paths below it.
    pub fn children(&self) -> Vec<String> {
        match &self.node {
            Node::Ancestor { child } => vec![(*child).to_owned()],
            Node::Manager => display_names(self.service),
            Node::Canvas { display, layer: None } => layer_names(display),
            Node::Canvas { layer: Some(_), .. } => Vec::new(),
        }
    }

    /// The display that it is, or that it lies on.
    pub fn display(&self) -> Result<&Display> {
        match &self.node {
            Node::Canvas { display, .. } => Ok(display),
            _ => Err(is_not("a display")),
        }
    }

    /// The pages of its display.
    pub fn pager(&self) -> Result<Arc<Pager>> {
        let name = self.display()?.name();
        self.service.pager(name).ok_or_else(|| has_stopped(name))
    }

    /// The dialogs of its display.
    pub fn dialogs(&self) -> Result<Arc<Dialogs>> {
        let name = self.display()?.name();
        self.service.dialogs(name).ok_or_else(|| has_stopped(name))
    }

    /// Its display, once its dialogs and pages have taken in every call, value and key so far.
    pub async fn settled_display(&self) -> Result<&Display> {
        // A dialog can wake the pages or start an action, and the pages can open a dialog.
        self.dialogs()?.settle().await;
        self.pager()?.settle().await;
        self.dialogs()?.settle().await;
        self.display()
    }

    /// Which canvas of its display it is.
    pub fn target(&self) -> Target<'_> {
        if let Node::Canvas { layer, .. } = &self.node { layer.as_deref() } else { None }
    }

    /// Its name, if it is a layer.
    pub fn layer(&self) -> Result<&str> {
        self.target().ok_or_else(|| is_not("a layer"))
    }

    /// Its canvas, to make patches for.
    pub fn painter(&self) -> Result<Painter> {
        self.display()?.painter(self.target())
    }

    pub fn simulator(&self) -> Result<&Simulator> {
        self.display()?.simulator.as_ref().ok_or_else(|| is_not("simulated"))
    }
}
