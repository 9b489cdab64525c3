//! The values of controls as text, which is how they are pushed and given to actions.

use lcdd_values::without_noise;

/// The decimals that `number` needs.
pub fn decimals(number: f64) -> usize {
    const MOST: usize = 6;
    without_noise(number).to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len().min(MOST))
}

pub fn number_text(number: f64) -> String {
    without_noise(number).to_string()
}

pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn switch_text(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}
