//! The words in which programs say that something is on or off.

const ON: [&str; 4] = ["true", "on", "yes", "open"];
const OFF: [&str; 4] = ["false", "off", "no", "closed"];

/// Whether `text` says on or off, in any letter case. None if it says neither.
pub fn switch_position(text: &str) -> Option<bool> {
    let text = text.trim();
    let number = text.parse::<f64>().ok();
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(ON) || number == Some(1.0) {
        Some(true)
    } else if is_among(OFF) || number == Some(0.0) {
        Some(false)
    } else {
        None
    }
}
