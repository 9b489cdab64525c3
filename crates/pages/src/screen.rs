//! What layout has to know of a display, and the colours that suit it.

use lcdd_base::error::Result;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::{self, Depth, Paint, Painter};

/// For bars and graphs in turn. The first is also the accent.
const ON_DARK: [u32; 5] = [0x38_BDF8, 0xA7_8BFA, 0x34_D399, 0xFB_BF24, 0xFB_7185];
const ON_LIGHT: [u32; 5] = [0x02_84C7, 0x7C_3AED, 0x05_9669, 0xD9_7706, 0xE1_1D48];

/// A colour as a page names it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    /// Of the palette, by its number.
    Series(usize),
    /// Less prominent than ink.
    Dim,
    Paint(Paint),
}

impl Tint {
    pub const INK: Self = Self::Paint(Paint::Ink);
    pub const ACCENT: Self = Self::Series(0);
    pub const YELLOW: Self = Self::Series(3);
    pub const ERROR: Self = Self::Series(4);

    pub fn parse(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "accent" => Ok(Self::ACCENT),
            "dim" => Ok(Self::Dim),
            _ => Paint::parse(text.trim()).map(Self::Paint),
        }
    }
}

/// `top` over `beneath` by `share` / 255. Mixed as coded, which keeps light and dark letters equally bold.
pub fn mix(top: Color, beneath: Color, share: u8) -> Color {
    let top = top.rgb();
    let beneath = beneath.rgb();
    let share = u32::from(share);
    let channel =
        |at: usize| (u32::from(top[at]) * share + u32::from(beneath[at]) * (255 - share) + 127) / 255;
    Color::new([channel(0) as u8, channel(1) as u8, channel(2) as u8], 255)
}

/// How a display's keys work controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys {
    /// It has none.
    None,
    /// It has a key for Enter.
    Enter,
    /// It has only one or two, and a long press is Enter.
    LongPress,
}

/// What a person can work a display with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    /// With keys, a page with controls says what Enter will do.
    pub keys: Keys,
    /// With touch, controls are large enough for a finger, and dialogs have buttons to end them.
    pub has_touch: bool,
}

/// A display, as far as a page cares.
#[derive(Clone, Debug)]
pub struct Screen {
    pub(super) blank: Painter,
    pub(super) depth: Depth,
    pub(super) is_round: bool,
    pub(super) input: Input,
}

impl Screen {
    /// For a display whose empty canvas is `blank`.
    pub fn new(blank: Painter, depth: Depth, is_round: bool) -> Self {
        Self { blank, depth, is_round, input: Input { keys: Keys::Enter, has_touch: true } }
    }

    /// The same with other input. By default it has both keys and touch.
    pub fn with_input(self, input: Input) -> Self {
        Self { input, ..self }
    }

    /// The least height of something that is tapped. It is about 7 mm on the usual touch panels.
    pub(super) fn finger(&self) -> i64 {
        let side = self.size().width.min(self.size().height) as i64;
        if self.input.has_touch && !self.has_cells() { (side / 6).min(side / 16 + 26) } else { 0 }
    }

    pub(super) fn has_room_for_a_footer(&self) -> bool {
        let Size { width, height } = self.size();
        !self.has_cells() && width >= 64 && height >= if self.has_color() { 100 } else { 60 }
    }

    /// Whether a sign at the end of a control says what Enter will do, as no footer can.
    pub(super) fn shows_signs_in_controls(&self) -> bool {
        self.input.keys != Keys::None && !self.has_room_for_a_footer()
    }

    pub(super) fn size(&self) -> Size {
        self.blank.size
    }

    pub(super) fn has_cells(&self) -> bool {
        self.blank.has_cells()
    }

    pub(super) fn has_color(&self) -> bool {
        matches!(self.depth, Depth::Color { .. })
    }

    /// Without colour nearly all is ink, as a shade would be dithered or too faint.
    pub(super) fn color(&self, tint: Tint) -> Color {
        let Painter { ink, paper, .. } = self.blank;
        let is_dark = paper.brightness() < 128;
        match tint {
            Tint::Dim if self.depth == Depth::Gray => mix(ink, paper, 170),
            _ if !self.has_color() => ink,
            Tint::Series(number) => {
                Color::opaque(if is_dark { ON_DARK } else { ON_LIGHT }[number % ON_DARK.len()])
            }
            Tint::Dim => Color::opaque(if is_dark { 0x94_A3B8 } else { 0x64_748B }),
            Tint::Paint(paint) => self.blank.color(paint).over(paper),
        }
    }
}
