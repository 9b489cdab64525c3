//! The segments of a JPEG file, after ITU-T T.81, annex B.

use super::entropy::Huffman;

const HUFFMAN: u8 = 0xC4;
const END: u8 = 0xD9;
pub(super) const SCAN: u8 = 0xDA;
const QUANTISATION: u8 = 0xDB;
const RESTART_INTERVAL: u8 = 0xDD;
const EXIF: u8 = 0xE1;
const PROFILE: u8 = 0xE2;
const ADOBE: u8 = 0xEE;

pub(super) struct Segment<'a> {
    pub marker: u8,
    pub body: &'a [u8],
}

/// Walks the segments by their lengths, so that the bytes within one are never taken for a marker.
pub(super) struct Segments<'a>(&'a [u8]);

impl<'a> Segments<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self(file.get(2..).unwrap_or_default())
    }

    /// What follows the last segment.
    pub fn rest(&self) -> &'a [u8] {
        self.0
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        let is_marker = |pair: &[u8]| pair[0] == 0xFF && !matches!(pair[1], 0 | 1 | 0xD0..=0xD8 | 0xFF);
        let (&marker, rest) = self.0[self.0.windows(2).position(is_marker)? + 1..].split_first()?;
        if marker == END {
            return None;
        }
        let length = u16::from_be_bytes(*rest.first_chunk()?);
        let (segment, rest) = rest.split_at_checked(length.into())?;
        self.0 = rest;
        Some(Segment { marker, body: segment.get(2..)? })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Component {
    id: u8,
    /// Its blocks across a unit of the interleaved data.
    pub across: usize,
    pub down: usize,
    pub quantisation: usize,
}

/// All that comes before the first scan.
#[derive(Default)]
pub struct Header {
    pub width: usize,
    pub height: usize,
    pub is_progressive: bool,
    /// Eight bits and Huffman codes, as from every camera.
    pub(super) is_supported: bool,
    pub(super) components: Vec<Component>,
    /// 0 for RGB or CMYK, 1 for YCbCr, 2 for YCCK.
    adobe_transform: Option<u8>,
    pub exif: Vec<u8>,
    pub profile: Vec<u8>,
}

/// One component's part in a scan.
pub(super) struct Part {
    pub component: usize,
    pub average_table: usize,
    pub detail_table: usize,
}

pub(super) struct Scan {
    pub parts: Vec<Part>,
    pub first_frequency: u8,
    /// Whether it adds one bit to what an earlier scan gave.
    pub refines: bool,
    /// How many low bits it leaves out.
    pub shift: u8,
}

impl Header {
    /// None if `file` is no JPEG, or has no size.
    pub fn read(file: &[u8]) -> Option<Self> {
        let mut header = file.starts_with(&[0xFF, 0xD8]).then(Self::default)?;
        for Segment { marker, body } in Segments::new(file).take_while(|segment| segment.marker != SCAN) {
            match marker {
                0xC0..=0xCF if !matches!(marker, HUFFMAN | 0xC8 | 0xCC) => header.read_frame(marker, body)?,
                EXIF if header.exif.is_empty() => {
                    header.exif.extend(body.strip_prefix(b"Exif\0\0").unwrap_or_default())
                }
                PROFILE if body.starts_with(b"ICC_PROFILE\0") => header.profile.extend(body.iter().skip(14)),
                ADOBE if body.starts_with(b"Adobe") => header.adobe_transform = body.get(11).copied(),
                _ => {}
            }
        }
        (header.width > 0 && header.height > 0).then_some(header)
    }

    fn read_frame(&mut self, marker: u8, body: &[u8]) -> Option<()> {
        let (&[precision, tall, height, wide, width, _], components) = body.split_first_chunk()?;
        (self.width, self.height) =
            (u16::from_be_bytes([wide, width]).into(), u16::from_be_bytes([tall, height]).into());
        let component = |&[id, blocks, table]: &[u8; 3]| Component {
            id,
            across: usize::from(blocks >> 4),
            down: usize::from(blocks & 15),
            quantisation: usize::from(table & 3),
        };
        self.components = components.as_chunks().0.iter().map(component).collect();
        self.is_progressive = marker & 3 == 2;
        self.is_supported = marker <= 0xC2
            && precision == 8
            && matches!(self.components.len(), 1 | 3 | 4)
            && self
                .components
                .iter()
                .all(|each| (1..=4).contains(&each.across) && (1..=4).contains(&each.down));
        Some(())
    }

    /// Whether it is in the four inks of a printer.
    pub fn has_inks(&self) -> bool {
        self.components.len() == 4
    }

    /// Whether the first three components are a brightness and two differences of colour.
    pub(super) fn has_differences(&self) -> bool {
        let ids = self.components.iter().map(|component| component.id);
        self.components.len() > 1
            && self.adobe_transform.map_or(!self.has_inks() && ids.ne(*b"RGB"), |transform| transform > 0)
    }

    /// The blocks across and down a unit of the interleaved data.
    pub(super) fn unit(&self) -> [usize; 2] {
        self.components
            .iter()
            .fold([1, 1], |[across, down], each| [across.max(each.across), down.max(each.down)])
    }

    pub(super) fn scan(&self, body: &[u8]) -> Option<Scan> {
        let (parts, &[first_frequency, _, bits]) = body.get(1..)?.split_last_chunk()?;
        let part = |&[id, tables]: &[u8; 2]| {
            Some(Part {
                component: self.components.iter().position(|component| component.id == id)?,
                average_table: usize::from(tables >> 4 & 3),
                detail_table: usize::from(tables & 3),
            })
        };
        let parts: Vec<Part> = parts.as_chunks().0.iter().map(part).collect::<Option<_>>()?;
        (1..=4).contains(&parts.len()).then_some(Scan {
            parts,
            first_frequency,
            refines: bits > 15,
            shift: bits & 15,
        })
    }
}

/// What the segments so far have defined.
#[derive(Default)]
pub(super) struct Tables {
    /// In zigzag order.
    pub quantisation: [Option<[u16; 64]>; 4],
    pub averages: [Option<Box<Huffman>>; 4],
    pub details: [Option<Box<Huffman>>; 4],
    pub restart_interval: usize,
}

impl Tables {
    pub fn read(&mut self, segment: &Segment<'_>) -> Option<()> {
        let mut body = segment.body;
        if segment.marker == RESTART_INTERVAL {
            self.restart_interval = u16::from_be_bytes(*body.first_chunk()?).into();
        }
        while matches!(segment.marker, HUFFMAN | QUANTISATION)
            && let Some(&kind) = body.split_off_first()
        {
            let is_second_kind = kind > 15;
            let number = usize::from(kind & 3);
            if segment.marker == QUANTISATION {
                let width = 1 + usize::from(is_second_kind);
                let steps = body.split_off(..64 * width)?;
                let step = |at: usize| {
                    steps[at * width..][..width].iter().fold(0, |step, &byte| step << 8 | u16::from(byte))
                };
                self.quantisation[number] = Some(std::array::from_fn(step));
            } else {
                let counts = body.split_off(..16)?;
                let symbols =
                    body.split_off(..counts.iter().map(|&count| usize::from(count)).sum::<usize>())?;
                let tables = if is_second_kind { &mut self.details } else { &mut self.averages };
                tables[number] = Some(Box::new(Huffman::new(counts, symbols)?));
            }
        }
        Some(())
    }
}
