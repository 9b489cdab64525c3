//! Why a call failed.

use zbus::DBusError;

use crate::Bus;
use crate::names::error;

/// Why a call failed. Match on the variant: the texts are for people, and may change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call makes no sense. The text lists the valid values.
    #[error("{0}")]
    InvalidArgument(String),
    /// This display cannot do that.
    #[error("{0}")]
    NotSupported(String),
    /// The call is past a limit, which the text names.
    #[error("{0}")]
    LimitExceeded(String),
    /// The panel cannot be reached. What was drawn is kept for it.
    #[error("the panel cannot be reached: {0}")]
    DeviceFailed(String),
    /// A person has left the dialog with Escape, or its caller has taken it back.
    #[error("{0}")]
    Cancelled(String),
    /// The dialog's time has run out.
    #[error("{0}")]
    TimedOut(String),
    /// The dialog has ended because its display was stopped, or was restarted by a reload.
    #[error("{0}")]
    Stopped(String),
    /// There is no such display or layer.
    #[error("{0}")]
    NotFound(String),
    /// The call is for a simulated display, and this one is real.
    #[error("this needs a daemon that runs with --simulate")]
    NotSimulated,
    /// The bus lets only root and the group `video` make this call.
    #[error("access denied; join the group video with `sudo usermod -aG video $USER`, and log in again")]
    AccessDenied,
    /// The daemon is not on the bus, or left it before it answered.
    #[error("lcdd is not running on this bus")]
    NotRunning,
    /// The bus cannot be reached.
    #[error("cannot connect to {bus}: {reason}")]
    NoBus {
        /// The one that was tried.
        bus: Bus,
        /// What the system said.
        reason: String,
    },
    /// The call timed out, or the connection to the bus is broken. A broken one stays so; connect again.
    #[error("lcdd does not answer: {0}")]
    NoAnswer(String),
    /// The daemon lacks a method or a property of this crate, or gives it another type.
    #[error("{0}")]
    Incompatible(String),
    /// Anything else.
    #[error("{0}")]
    Other(String),
}

/// The outcome of a call.
pub type Result<T> = std::result::Result<T, Error>;

/// With errors whose names begin so, the bus tells that it could not start the daemon.
const FAILED_STARTS: [&str; 2] = ["org.freedesktop.DBus.Error.Spawn.", "org.freedesktop.systemd1."];

impl From<zbus::Error> for Error {
    fn from(error: zbus::Error) -> Self {
        let (name, text) = match &error {
            zbus::Error::MethodError(name, text, _) => (name.to_string(), text.clone().unwrap_or_default()),
            zbus::Error::FDO(standard) => {
                (standard.name().to_string(), standard.description().unwrap_or_default().to_owned())
            }
            zbus::Error::InputOutput(_) => return Self::NoAnswer(error.to_string()),
            zbus::Error::SignatureMismatch(..) => return Self::Incompatible(error.to_string()),
            _ => return Self::Other(error.to_string()),
        };
        match name.as_str() {
            error::INVALID_ARGUMENT => return Self::InvalidArgument(text),
            error::NOT_SUPPORTED => return Self::NotSupported(text),
            error::LIMIT_EXCEEDED => return Self::LimitExceeded(text),
            error::DEVICE_FAILED => return Self::DeviceFailed(text),
            error::CANCELLED => return Self::Cancelled(text),
            error::TIMED_OUT => return Self::TimedOut(text),
            error::STOPPED => return Self::Stopped(text),
            _ if FAILED_STARTS.iter().any(|start| name.starts_with(start)) => return Self::NotRunning,
            _ => {}
        }
        match name.strip_prefix("org.freedesktop.DBus.Error.") {
            Some("ServiceUnknown" | "NameHasNoOwner" | "NoReply") => Self::NotRunning,
            Some("AccessDenied") => Self::AccessDenied,
            Some("LimitsExceeded") => Self::LimitExceeded(text),
            Some("UnknownObject") => Self::NotFound(text),
            // The simulator's is the only interface that a display may lack.
            Some("UnknownInterface") => Self::NotSimulated,
            Some("UnknownMethod" | "UnknownProperty") => Self::Incompatible(text),
            _ => Self::Other(text),
        }
    }
}
