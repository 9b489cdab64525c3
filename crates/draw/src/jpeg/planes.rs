//! The blocks of each component as pixels, and the components as colours.

use super::Eighths;
use super::entropy::{Bits, Huffman};
use super::header::{Component, Header, Scan, Tables};

/// Row by row: gray, RGB, or CMYK in which 255 is no ink.
pub struct Samples {
    pub width: u32,
    pub height: u32,
    pub channels: usize,
    pub bytes: Vec<u8>,
}

/// One component of the whole picture.
pub(super) struct Plane {
    eighths: Eighths,
    /// Blocks in a row, with those that pad the last unit.
    blocks_across: usize,
    pixels: Vec<u8>,
    /// Of a progressive file, each block's average so far.
    averages: Vec<i16>,
    pub is_read: bool,
}

impl Plane {
    pub fn new(header: &Header, component: &Component, eighths: Eighths) -> Self {
        let [across, down] = header.unit();
        let blocks_across = header.width.div_ceil(8 * across) * component.across;
        let blocks = blocks_across * header.height.div_ceil(8 * down) * component.down;
        let averages = vec![0; if header.is_progressive { blocks } else { 0 }];
        Self {
            eighths,
            blocks_across,
            pixels: vec![128; blocks * eighths * eighths],
            averages,
            is_read: false,
        }
    }
}

/// The inverse cosine transform from the lowest frequencies to as many pixels.
struct Transform {
    /// The row and the column of each frequency, in zigzag order, up to the last that is needed.
    zigzag: Vec<[usize; 2]>,
    /// By frequency, then by pixel.
    cosines: [[f32; 8]; 8],
}

impl Transform {
    fn new(eighths: Eighths) -> Self {
        let mut zigzag: Vec<[usize; 2]> = (0..64).map(|at| [at / 8, at % 8]).collect();
        zigzag
            .sort_by_key(|&[row, column]| (row + column, if (row + column) % 2 == 0 { column } else { row }));
        zigzag.truncate(zigzag.iter().rposition(|&place| place == [eighths - 1; 2]).unwrap_or(0) + 1);
        let cosine = |frequency: usize, pixel: usize| {
            let angle = ((2 * pixel + 1) * frequency) as f32 * std::f32::consts::PI / (2 * eighths) as f32;
            if frequency == 0 { 0.125_f32.sqrt() } else { angle.cos() / 2.0 }
        };
        Self {
            zigzag,
            cosines: std::array::from_fn(|frequency| std::array::from_fn(|pixel| cosine(frequency, pixel))),
        }
    }
}

/// Reads one component's blocks from a scan.
struct Reader<'a> {
    plane: usize,
    /// Its blocks across and down a unit of this scan.
    unit: [usize; 2],
    steps: &'a [u16; 64],
    averages: Option<&'a Huffman>,
    details: Option<&'a Huffman>,
    last_average: i32,
}

impl Reader<'_> {
    fn level(&self, average: i32) -> u8 {
        ((i64::from(average) * i64::from(self.steps[0]) + 1028) >> 3).clamp(0, 255) as u8
    }

    #[inline(always)]
    fn next_average(&mut self, bits: &mut Bits<'_>) -> Option<i32> {
        self.last_average = self.last_average.wrapping_add(bits.difference(self.averages?));
        Some(self.last_average)
    }

    fn read_progressive(
        &mut self,
        bits: &mut Bits<'_>,
        scan: &Scan,
        plane: &mut Plane,
        at: usize,
    ) -> Option<()> {
        plane.averages[at] = match scan.refines {
            true => plane.averages[at] | (bits.bit() << scan.shift) as i16,
            false => (self.next_average(bits)? << scan.shift) as i16,
        };
        plane.pixels[at] = self.level(plane.averages[at].into());
        Some(())
    }

    #[inline(always)]
    fn read_average(&mut self, bits: &mut Bits<'_>, plane: &mut Plane, at: usize) -> Option<()> {
        let average = self.next_average(bits)?;
        bits.details(self.details?, 1, |_, _| {});
        plane.pixels[at] = self.level(average);
        Some(())
    }

    fn read_pixels(
        &mut self,
        bits: &mut Bits<'_>,
        transform: &Transform,
        plane: &mut Plane,
        at: usize,
    ) -> Option<()> {
        // Each row of frequencies is turned into pixels across as it comes, since most are zero.
        let mut rows = [[0.0_f32; 8]; 8];
        let side = plane.eighths;
        let mut add = |frequency: usize, number: i32| {
            let ([row, column], value) =
                (transform.zigzag[frequency], number as f32 * f32::from(self.steps[frequency]));
            if column < side {
                for (sum, cosine) in rows[row].iter_mut().zip(transform.cosines[column]) {
                    *sum += value * cosine;
                }
            }
        };
        let average = self.last_average.wrapping_add(bits.difference(self.averages?));
        add(0, average);
        bits.details(self.details?, transform.zigzag.len(), add);
        self.last_average = average;
        let corner =
            (at / plane.blocks_across * side * plane.blocks_across + at % plane.blocks_across) * side;
        for y in 0..side {
            let mut sums = [128.5_f32; 8];
            for (row, cosines) in rows.iter().zip(&transform.cosines).take(side) {
                for (sum, value) in sums.iter_mut().zip(row) {
                    *sum += value * cosines[y];
                }
            }
            let pixels = &mut plane.pixels[corner + y * side * plane.blocks_across..][..side];
            for (pixel, sum) in pixels.iter_mut().zip(sums) {
                *pixel = sum as u8;
            }
        }
        Some(())
    }
}

/// None if a table is missing.
pub(super) fn read_scan(
    header: &Header,
    scan: &Scan,
    tables: &Tables,
    data: &[u8],
    planes: &mut [Plane],
) -> Option<()> {
    let is_alone = scan.parts.len() == 1;
    let mut readers = Vec::new();
    for part in &scan.parts {
        let component = header.components[part.component];
        planes[part.component].is_read = true;
        readers.push(Reader {
            plane: part.component,
            unit: if is_alone { [1, 1] } else { [component.across, component.down] },
            steps: tables.quantisation[component.quantisation].as_ref()?,
            averages: tables.averages[part.average_table].as_deref(),
            details: tables.details[part.detail_table].as_deref(),
            last_average: 0,
        });
    }
    // A component that has a scan to itself comes block by block, without the padding of whole units.
    let ([across, down], first) = (header.unit(), header.components[readers[0].plane]);
    let own = if is_alone { [first.across, first.down] } else { [1, 1] };
    let (columns, rows) =
        ((header.width * own[0]).div_ceil(8 * across), (header.height * own[1]).div_ceil(8 * down));
    let transform = Transform::new(planes[0].eighths);
    let mut bits = Bits::new(data);
    let mut until_restart = tables.restart_interval;
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        if tables.restart_interval > 0 {
            if until_restart == 0 {
                let Some(()) = bits.restart() else { break };
                for reader in readers.iter_mut() {
                    reader.last_average = 0;
                }
                until_restart = tables.restart_interval;
            }
            until_restart -= 1;
        } else if bits.has_ended() {
            break;
        }
        for reader in &mut readers {
            let (plane, [across, down]) = (&mut planes[reader.plane], reader.unit);
            for y in row * down..(row + 1) * down {
                let first = y * plane.blocks_across + column * across;
                for at in first..first + across {
                    match plane.eighths {
                        _ if header.is_progressive => reader.read_progressive(&mut bits, scan, plane, at),
                        1 => reader.read_average(&mut bits, plane, at),
                        _ => reader.read_pixels(&mut bits, &transform, plane, at),
                    }?;
                }
            }
        }
    }
    Some(())
}

/// JFIF's YCbCr to RGB, in 65536ths.
fn to_rgb(pixel: &mut [u8]) {
    let (luma, blue, red) =
        ((i32::from(pixel[0]) << 16) + 0x8000, i32::from(pixel[1]) - 128, i32::from(pixel[2]) - 128);
    let rgb = [luma + 91_881 * red, luma - 22_554 * blue - 46_802 * red, luma + 116_130 * blue];
    pixel[..3].copy_from_slice(&rgb.map(|channel| (channel >> 16).clamp(0, 255) as u8));
}

pub(super) fn interleave(header: &Header, planes: Vec<Plane>, eighths: Eighths) -> Samples {
    let [width, height] = [header.width, header.height].map(|side| (side * eighths).div_ceil(8));
    let (channels, [across, down]) = (planes.len(), header.unit());
    let mut bytes = vec![0; width * height * channels];
    for (channel, (plane, component)) in planes.into_iter().zip(&header.components).enumerate() {
        let columns: Vec<usize> = (0..width).map(|x| x * component.across / across).collect();
        for (y, row) in bytes.chunks_exact_mut(width * channels).enumerate() {
            let source = &plane.pixels[y * component.down / down * plane.blocks_across * eighths..];
            for (pixel, &x) in row.chunks_exact_mut(channels).zip(&columns) {
                pixel[channel] = source[x];
            }
        }
    }
    if header.has_differences() {
        for pixel in bytes.chunks_exact_mut(channels) {
            to_rgb(pixel);
            // YCCK holds the inks as if they were light.
            if header.has_inks() {
                for channel in pixel[..3].iter_mut() {
                    *channel = !*channel;
                }
            }
        }
    }
    Samples { width: width as u32, height: height as u32, channels, bytes }
}
