//! What the server tells the page: some JSON, and perhaps a PNG. assets/packets.js reads it.

use axum::body::Bytes;
use serde_json::Value;

/// The two lengths as big-endian 32-bit numbers, and then the two parts.
pub fn packet(head: &Value, png: &[u8]) -> Bytes {
    let head = head.to_string();
    let length = |part: &[u8]| (part.len() as u32).to_be_bytes();
    [&length(head.as_bytes()), &length(png), head.as_bytes(), png].concat().into()
}
