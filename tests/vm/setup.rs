//! `lcdctl setup` on a real kernel.
