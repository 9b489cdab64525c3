//! Why a command failed, and what its user can do about it.

use lcdd_client::Error;

/// Why a command failed. Each has its own exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// Whoever read the output has gone, which is no failure.
    ClosedPipe = 0,
    Refused = 1,
    Usage = 2,
    NoDaemon = 3,
    Denied = 4,
    PanelFailed = 5,
    /// A dialog was left with Escape, or its time ran out.
    Unanswered = 6,
    /// The answer is no.
    No = 7,
}

#[derive(Debug)]
pub(crate) struct Failure(pub Cause, pub String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (cause, hint) = match error {
            // A script expects this, and the exit code says it all.
            Error::Cancelled(_) | Error::TimedOut(_) => return Self(Cause::Unanswered, String::new()),
            Error::NotRunning => {
                (Cause::NoDaemon, "; start it with `sudo systemctl start lcdd`, or give --bus")
            }
            Error::NoBus { .. } => (Cause::NoDaemon, "; is D-Bus running? --bus chooses another"),
            Error::NoAnswer(_) => (Cause::NoDaemon, ""),
            Error::AccessDenied => (Cause::Denied, ""),
            Error::DeviceFailed(_) => (Cause::PanelFailed, "\n`lcdctl doctor` may tell more"),
            _ => (Cause::Refused, ""),
        };
        Self(cause, format!("{error}{hint}"))
    }
}

impl From<lcdd_base::error::Error> for Failure {
    fn from(error: lcdd_base::error::Error) -> Self {
        Self(Cause::Refused, error.to_string())
    }
}
