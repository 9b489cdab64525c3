//! The daemon's names on the bus.

/// The daemon's own name.
pub const NAME: &str = "org.lcdd1";
/// The path of the manager. Displays are below it.
pub const ROOT: &str = "/org/lcdd1";

/// The name of the bus itself, which is also that of its interface.
pub const BUS_NAME: &str = "org.freedesktop.DBus";
/// The path of the bus itself.
pub const BUS_PATH: &str = "/org/freedesktop/DBus";

/// The names of interfaces.
pub mod interface {
    /// The daemon as a whole.
    pub const MANAGER: &str = "org.lcdd1.Manager";
    /// Drawing, on a display or a layer.
    pub const CANVAS: &str = "org.lcdd1.Canvas";
    /// A panel.
    pub const DISPLAY: &str = "org.lcdd1.Display";
    /// A layer.
    pub const LAYER: &str = "org.lcdd1.Layer";
    /// A simulated module.
    pub const SIMULATOR: &str = "org.lcdd1.Simulator";
    /// The standard interface for reading and writing properties.
    pub const PROPERTIES: &str = "org.freedesktop.DBus.Properties";
    /// The standard interface for listing objects.
    pub const OBJECT_MANAGER: &str = "org.freedesktop.DBus.ObjectManager";
}

/// The names of the daemon's own errors. [`Error`](crate::Error) says what each means.
pub mod error {
    /// The call makes no sense.
    pub const INVALID_ARGUMENT: &str = "org.lcdd1.Error.InvalidArgument";
    /// This display cannot do that.
    pub const NOT_SUPPORTED: &str = "org.lcdd1.Error.NotSupported";
    /// The call is past a limit.
    pub const LIMIT_EXCEEDED: &str = "org.lcdd1.Error.LimitExceeded";
    /// The panel cannot be reached.
    pub const DEVICE_FAILED: &str = "org.lcdd1.Error.DeviceFailed";
    /// A dialog was left or taken back.
    pub const CANCELLED: &str = "org.lcdd1.Error.Cancelled";
    /// A dialog's time has run out.
    pub const TIMED_OUT: &str = "org.lcdd1.Error.TimedOut";
    /// A dialog's display has stopped.
    pub const STOPPED: &str = "org.lcdd1.Error.Stopped";
}

/// The object path of a display, or of a layer on it.
pub fn path_of(display: &str, layer: Option<&str>) -> String {
    layer.map_or_else(|| format!("{ROOT}/{display}"), |layer| format!("{ROOT}/{display}/{layer}"))
}

/// The display that `path` leads to or through, and the layer if it leads to one.
pub fn names_in(path: &str) -> Option<(&str, Option<&str>)> {
    let below = path.strip_prefix(ROOT)?.strip_prefix('/')?;
    Some(below.split_once('/').map_or((below, None), |(display, layer)| (display, Some(layer))))
}
