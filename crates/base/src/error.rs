//! Why a client's call was refused.

/// A refusal. Its message stands alone, as `busctl` prints nothing else.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The call makes no sense.
    #[error("{0}")]
    InvalidArgument(String),
    /// This display cannot do that.
    #[error("{0}")]
    NotSupported(String),
    /// The call is past one of [`crate::limits`].
    #[error("{0}")]
    LimitExceeded(String),
    /// The panel cannot be reached.
    #[error("{0}")]
    DeviceFailed(String),
    /// lcdd has gone wrong, and the caller has not.
    #[error("an internal error, which is a bug in lcdd: {0}")]
    Internal(String),
}

/// The outcome of a client's call.
pub type Result<T> = std::result::Result<T, Error>;
