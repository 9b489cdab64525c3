//! The file of a pushed value, in the runtime folder.
//!
//! ```text
//! lcdd-value 1 81250 141250
//! {"title": "So What"}
//! ```
//!
//! The first line has the version of this format, then the milliseconds after the boot at which the value was
//! set and at which it expires, or 0. The wall clock is of no use here, as a Pi's jumps.
//!
//! A picture's file starts likewise with `lcdd-picture 1`. A line with its width and height follows, and then
//! its pixels.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use image::DynamicImage;

use super::picture;
use crate::scene::surface::files::{self, Mode};

/// In bytes. No file of ours is this long.
const LONGEST: u64 = 1 << 20;

/// What a client pushes.
pub enum Content {
    /// JSON, or other text.
    Text(String),
    Picture(DynamicImage),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Picture,
}

impl Kind {
    pub fn extension(self) -> &'static str {
        if self == Self::Text { "value" } else { "picture" }
    }

    fn heading(self) -> String {
        format!("lcdd-{} 1 ", self.extension())
    }
}

/// What a file of the runtime folder turns out to be.
pub enum Found {
    Alive {
        content: Content,
        life: Option<Duration>,
    },
    Expired,
    Damaged,
    /// The runtime folder may be one that holds other things too.
    Foreign,
}

fn milliseconds_since_boot() -> u64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::Boottime);
    Duration::try_from(time).unwrap_or_default().as_millis() as u64
}

/// The first line of `bytes`, which has two numbers, and the rest.
fn two_numbers(bytes: &[u8]) -> Option<([u64; 2], &[u8])> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    let (first, second) = str::from_utf8(&bytes[..end]).ok()?.split_once(' ')?;
    Some(([first.parse().ok()?, second.parse().ok()?], &bytes[end + 1..]))
}

impl Content {
    pub fn kind(&self) -> Kind {
        if let Self::Text(_) = self { Kind::Text } else { Kind::Picture }
    }

    /// Its file, if it is set now and is to last for `life`.
    pub fn to_file(&self, life: Option<Duration>) -> Vec<u8> {
        let set = milliseconds_since_boot();
        let expires = life.map_or(0, |life| set + life.as_millis() as u64);
        let mut bytes = format!("{}{set} {expires}\n", self.kind().heading()).into_bytes();
        match self {
            Self::Text(text) => bytes.extend(text.as_bytes()),
            Self::Picture(picture) => {
                bytes.extend(format!("{} {}\n", picture.width(), picture.height()).as_bytes());
                bytes.extend(picture.as_bytes());
            }
        }
        bytes
    }

    fn from_body(kind: Kind, body: &[u8]) -> Option<Self> {
        if kind == Kind::Text {
            return Some(Self::Text(str::from_utf8(body).ok()?.to_owned()));
        }
        let ([width, height], pixels) = two_numbers(body)?;
        picture::from_pixels(width.try_into().ok()?, height.try_into().ok()?, pixels).ok().map(Self::Picture)
    }
}

pub fn read(path: &Path) -> Found {
    let is_its_kind = |kind: &Kind| path.extension() == Some(kind.extension().as_ref());
    let Some(kind) = [Kind::Text, Kind::Picture].into_iter().find(is_its_kind) else { return Found::Foreign };
    let mut bytes = Vec::new();
    if let Some(file) = files::open_plain(path, Mode::Read) {
        // What cannot be read has no heading.
        let _ = file.take(LONGEST).read_to_end(&mut bytes);
    }
    let Some(rest) = bytes.strip_prefix(kind.heading().as_bytes()) else { return Found::Foreign };
    let Some(([set, expires], body)) = two_numbers(rest) else { return Found::Damaged };
    let now = milliseconds_since_boot();
    let life = match expires {
        0 => None,
        _ if (set..expires).contains(&now) => Some(Duration::from_millis(expires - now)),
        _ => return Found::Expired,
    };
    Content::from_body(kind, body).map_or(Found::Damaged, |content| Found::Alive { content, life })
}
