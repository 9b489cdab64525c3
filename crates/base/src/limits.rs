//! What a client may ask for. docs/reliability.md lists the same figures.

use std::time::Duration;

use crate::error::{Error, Result};

/// The most of something.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// The largest amount allowed.
    pub most: usize,
    what: &'static str,
}

impl Limit {
    /// Refuses an `amount` past the limit.
    pub fn check(self, amount: impl TryInto<u64>) -> Result<()> {
        match amount.try_into().unwrap_or(u64::MAX) {
            amount if amount <= self.most as u64 => Ok(()),
            amount => Err(Error::LimitExceeded(format!(
                "{amount} is over the limit of {} {}",
                self.most, self.what
            ))),
        }
    }
}

macro_rules! limits {
    ($($name:ident = $most:expr, $what:literal;)+) => {
        $(
            #[doc = concat!("The most ", $what, ".")]
            pub const $name: Limit = Limit { most: $most, what: $what };
        )+
    };
}

limits! {
    PICTURE_BYTES = 24 << 20, "bytes in a picture file";
    PICTURE_PIXELS = 32_000_000, "pixels in a picture";
    JPEG_PIXELS = 256_000_000, "pixels in a JPEG";
    LCDCTL_PICTURE_BYTES = 128 << 20, "bytes in a picture file for lcdctl";
    DECODE_BYTES = 192 << 20, "bytes of memory for decoding pictures";
    PAGE_PICTURE_BYTES = 96 << 20, "bytes of memory for the pictures of all pages";
    PICTURE_SIDE = 65_536, "for the width or height at which a picture is drawn";
    ICON_GLYPHS = 8, "custom glyphs for a picture on a character display; draw it smaller";
    TEXT_BYTES = 16 << 10, "bytes of text in a call";
    SCROLLING_BYTES = 2 << 10, "bytes of text in a scrolling line";
    SCROLLING_PIXELS = 1 << 20, "pixels in a scrolling line; give a shorter text or a smaller font";
    SCROLLING_LINES = 32, "scrolling lines on a display";
    FONT_SIZE = 512, "pixels of font size";
    DEFINED_GLYPHS = 1024, "defined glyphs on a display";
    LAYER_SIDE = 2048, "for a layer's width or height";
    LAYERS_PER_CLIENT = 64, "layers from one client on a display";
    LAYERS = 256, "layers on a display";
    LAYER_BYTES = 32 << 20, "bytes in the layers of a display";
    BUFFERS = 256, "open buffers on a display";
    BUFFER_BYTES = 64 << 20, "bytes in the open buffers of a display";
    PRESENTED_RECTANGLES = 256, "rectangles in a call";
    QUEUED_CALLS = 10_000, "calls waiting from one client";
    QUEUED_BYTES = 64 << 20, "bytes in the calls waiting from one client";
    ALL_QUEUED_BYTES = 96 << 20, "bytes in the calls waiting from all clients";
    AWAITING_CALLS = 64, "calls from one client that await a change or a dialog";
    FREEZE_MS = 10_000, "milliseconds in a freeze";
    DIALOG_TEXT_BYTES = 1 << 10, "bytes in the text of a dialog, or in one of its options";
    DIALOG_OPTIONS = 200, "options in a dialog";
    DIALOGS_PER_CLIENT = 8, "dialogs from one client on a display";
    DIALOGS = 64, "dialogs on a display";
    VALUE_BYTES = 16 << 10, "bytes in a value";
    VALUE_NESTING = 8, "lists or objects within each other in a value";
    VALUES = 256, "pushed values";
    ALL_VALUE_BYTES = 256 << 10, "bytes in all pushed values";
    PUSHED_PICTURE_SIDE = 480, "for the width or height of a pushed picture";
    PUSHED_PICTURES = 32, "pushed pictures";
    PUSHED_PICTURE_BYTES = 8 << 20, "bytes in all pushed pictures";
    SENSORS = 64, "values that are read from files, disks and interfaces";
    LCDPROC_LINE = 8 << 10, "bytes in a line";
    LCDPROC_CLIENTS = 64, "LCDproc clients of a display";
    LCDPROC_SCREENS = 64, "screens of a client";
    LCDPROC_WIDGETS = 1024, "widgets of a client";
    LCDPROC_MENU_ITEMS = 512, "menu items of a client";
    LCDPROC_KEYS = 128, "keys of a client";
    LCDPROC_NESTING = 8, "frames or menus within each other";
    LCDPROC_BYTES = 256 << 10, "bytes of text and names from a client";
}

/// How long a freeze outlasts a caller that left without drawing, as `busctl` does.
pub const FREEZE_GRACE: Duration = Duration::from_secs(2);
