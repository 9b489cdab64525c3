//! How a reader of values hears of their changes.

/// Someone who follows values by their names, and pictures by their paths.
pub trait Follower: Send + Sync {
    /// Until the next wait is over, a change to `name` is news. Call it before reading the value.
    fn follow(&self, name: &str);

    /// The value or the picture called `name` has changed.
    fn note_change(&self, name: &str);
}
