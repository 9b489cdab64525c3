//! How pages look: reading them, filling them in, laying them out and drawing them.
