//! The names that people give to displays and layers.

/// In bytes.
pub const LONGEST_NAME: usize = 64;

/// Whether `name` can name a display or a layer, and so be part of a D-Bus path and of a file name.
pub fn is_valid_name(name: &str) -> bool {
    (1..=LONGEST_NAME).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
