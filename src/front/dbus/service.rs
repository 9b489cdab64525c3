//! What the bus needs of the daemon behind it.

use std::sync::Arc;

use futures_util::future::LocalBoxFuture;

use crate::dialogs::Dialogs;
use crate::display::Display;
use crate::pages::Pager;
use crate::values::Values;

/// The daemon, as its clients see it.
pub trait Service {
    /// The display called `name`.
    fn display(&self, name: &str) -> Option<Arc<Display>>;

    /// All displays, in the order of their names.
    fn displays(&self) -> Vec<Arc<Display>>;

    /// The dialogs of the display called `display`.
    fn dialogs(&self, display: &str) -> Option<Arc<Dialogs>>;

    /// The pages of the display called `display`.
    fn pager(&self, display: &str) -> Option<Arc<Pager>>;

    /// The values that pages show.
    fn values(&self) -> &Arc<Values>;

    /// Whether the modules are simulated.
    fn is_simulated(&self) -> bool;

    /// Waits while a reload restarts the display called `display`, or with None, any display.
    fn await_restart<'a>(&'a self, display: Option<&'a str>) -> LocalBoxFuture<'a, ()>;

    /// Reads the configuration again and applies it, even if the caller stops waiting. A bad one changes nothing.
    fn reload(&self) -> LocalBoxFuture<'_, Result<(), String>>;
}
