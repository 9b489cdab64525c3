//! The pool of threads for slow work, such as decoding a picture.

use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;

/// Runs slow work off the thread that serves every client.
pub async fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome.unwrap_or_else(|failure| Err(Error::Internal(printable(&failure.to_string()))))
}
