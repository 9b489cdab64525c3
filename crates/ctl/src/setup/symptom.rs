//! What a person can see on the test card.

use clap::ValueEnum;
use lcdd_config::display::DisplayConfig;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Symptom {
    /// The card is as described
    Right,
    /// Nothing, only noise, or only blocks
    Nothing,
    /// A stripe of noise along an edge, or the card is shifted
    Edge,
    /// The card does not fit: it is squeezed, cut off, or leaves room
    Size,
    /// The letters are in mirror writing
    Mirrored,
    /// The card stands on its head
    UpsideDown,
    /// The card lies on its side
    Sideways,
    /// The end named black is white
    Negative,
    /// The bar named red is blue
    Swapped,
    /// It is faint
    Pale,
    /// It is too strong, or its background shows
    Strong,
    /// The last card was better
    Back,
    /// It is another module
    Module,
}

impl Symptom {
    /// Those that `display` can have.
    pub fn of(display: &DisplayConfig) -> Vec<Self> {
        let is_possible = |symptom: &Self| match symptom {
            Self::Edge | Self::Mirrored | Self::UpsideDown | Self::Sideways | Self::Negative => {
                !display.has_cells()
            }
            Self::Swapped => display.has_color(),
            Self::Pale | Self::Strong => display.panel.family.has_contrast(),
            Self::Right | Self::Nothing | Self::Size | Self::Back | Self::Module => true,
        };
        Self::value_variants().iter().copied().filter(is_possible).collect()
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn meaning(self) -> String {
        self.to_possible_value()
            .and_then(|value| value.get_help().map(ToString::to_string))
            .unwrap_or_default()
    }
}

/// The test card of `display` in words.
pub fn right_card(display: &DisplayConfig) -> String {
    if display.has_cells() {
        return "Each row should be its number, then letters, then a chequered block in its last cell."
            .to_owned();
    }
    let frame =
        if display.panel.hardware.is_round { "a ring all round" } else { "a line along all four edges" };
    let bars = if display.has_color() { "; and three bars of the colours that they name" } else { "" };
    format!(
        "It should show {frame}; a triangle at the top left, then a title;\na ramp from black on the left to white{bars}."
    )
}
