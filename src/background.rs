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

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_in_the_pool_is_called_a_bug_and_keeps_its_message() {
        let outcome: Result<()> = in_background(|| panic!("no such row")).await;
        let Err(error @ Error::Internal(_)) = outcome else { panic!("{outcome:?}") };
        let message = error.to_string();
        assert!(message.contains("a bug in lcdd") && message.contains("no such row"), "{message}");
    }
}
