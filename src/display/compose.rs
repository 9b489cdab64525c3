//! From a stack of canvases to the one picture that a converter takes, turned as the panel is mounted.
//!
//! Only damaged regions are composed, a band of rows at a time. Each band is compared with what the panel
//! was to show before, so the damage that goes on holds only what really looks different.

use std::ops::Range;

use lcdd_config::display::DisplayConfig;
use lcdd_draw::Paint;
use lcdd_draw::canvas::compare::differing_pixels;
use lcdd_draw::canvas::{Blend, Canvas, Damage, Rect, Region, Size};
use lcdd_panel::orientation::Orientation;

use super::screensaver::Relief;
use crate::scene::Placed;

/// A band of this many pixels stays in the processor's cache between composing and comparing.
const BAND_AREA: usize = 4096;

/// Composes frames.
pub struct Composer {
    /// That of the upright picture.
    size: Size,
    orientation: Orientation,
    /// What the screensaver has done to `native`.
    relief: Relief,
    /// For the edge that a shifted picture leaves.
    paper: u32,
    band: Canvas,
    /// The picture as the panel is to get it.
    pub native: Canvas,
}

/// Part of one row of the upright picture.
struct Stretch<'a> {
    y: usize,
    columns: &'a Range<usize>,
    bytes: &'a [u8],
}

impl Stretch<'_> {
    /// Copies it to a canvas that is not turned. Returns the columns that differed.
    fn copy_to(&self, native: &mut Canvas) -> Option<Range<usize>> {
        let depth = native.format.bytes();
        let row = native.row_mut(self.y, self.columns);
        let Range { start, end } = differing_pixels(row, self.bytes, depth)?;
        row.copy_from_slice(self.bytes);
        Some(self.columns.start + start..self.columns.start + end)
    }

    /// The same for any orientation, with pixels of `DEPTH` bytes.
    fn turn_to<const DEPTH: usize>(
        &self,
        native: &mut Canvas,
        orientation: Orientation,
    ) -> Option<Range<usize>> {
        let left = self.columns.start;
        let from = self.bytes.as_chunks::<DEPTH>().0;
        let to = native.bytes.as_chunks_mut::<DEPTH>().0;
        let differs = |&x: &usize| to[orientation.index(x, self.y)] != from[x - left];
        let changed = self.columns.clone().find(differs)?..self.columns.clone().rfind(differs)? + 1;
        for (x, &pixel) in changed.clone().zip(&from[changed.start - left..]) {
            to[orientation.index(x, self.y)] = pixel;
        }
        Some(changed)
    }
}

impl Composer {
    /// Starts with black, or with empty cells.
    pub fn new(config: &DisplayConfig) -> Self {
        let format = config.panel.family.depth().format();
        let orientation = Orientation::new(&config.panel, config.quarter_turns);
        Self {
            size: config.size(),
            orientation,
            relief: Relief::default(),
            paper: config.base_painter().value(Paint::Paper),
            band: Canvas::filled(Size { width: 0, height: 0 }, format, 0),
            native: Canvas::filled(orientation.frame, format, 0),
        }
    }

    /// Composes the `damage` of `stack`, whose first canvas is the base. Returns where `native` then differs.
    pub fn compose(&mut self, stack: &[Placed], damage: &Damage) -> Damage {
        let [right, down] = self.relief.shift.map(|shift| shift as i64);
        let mut changed = Damage::default();
        for region in damage.regions() {
            changed.add_all(&self.redraw(stack, &region.moved(right, down).clip(self.size)));
        }
        changed
    }

    /// Shifts or inverts the picture of `stack` from now on. Returns where `native` then differs.
    pub fn set_relief(&mut self, stack: &[Placed], relief: Relief) -> Damage {
        if relief == self.relief {
            return Damage::default();
        }
        self.relief = relief;
        self.redraw(stack, &Region::whole(self.size))
    }

    /// Whether `region` is to show the base canvas byte for byte.
    fn is_plain(&self, stack: &[Placed], region: &Region) -> bool {
        let [base, layers @ ..] = stack else { return false };
        let reaches_it = |Placed { canvas, corner: (x, y), .. }: &Placed| {
            Rect::at(*x, *y, canvas.size).clip(self.size).overlap(region).is_some()
        };
        self.relief == Relief::default()
            && base.canvas.format == self.native.format
            && !layers.iter().any(reaches_it)
    }

    /// Makes `band` what `region` is to show.
    fn fill_band(&mut self, stack: &[Placed], region: &Region) {
        let band = &mut self.band;
        band.size = region.size();
        band.bytes.resize(region.area() * band.format.bytes(), 0);
        // Where the picture's top left corner lies on the band.
        let [right, down] = self.relief.shift;
        let left = right as i64 - region.columns.start as i64;
        let top = down as i64 - region.rows.start as i64;
        if left > 0 || top > 0 {
            band.fill(&Region::whole(band.size), self.paper);
        }
        let picture = Rect::at(left, top, self.size).clip(band.size);
        for (index, Placed { canvas, corner: (x, y), .. }) in stack.iter().enumerate() {
            let blend = if index == 0 { Blend::Replace } else { Blend::Over };
            band.blit_within(canvas, (left + x, top + y), blend, &picture);
        }
        if self.relief.is_inverted {
            for byte in &mut band.bytes {
                *byte = !*byte;
            }
        }
    }

    /// Brings `region` of the upright picture up to date in `native`. Returns where that then differs.
    fn redraw(&mut self, stack: &[Placed], region: &Region) -> Damage {
        let Region { columns, rows } = region;
        let is_turned = !self.orientation.keeps_rows(self.size);
        let band_height = (BAND_AREA / columns.len().max(1)).max(1);
        let mut upright = Damage::default();
        for top in rows.clone().step_by(band_height) {
            let part = Region { columns: columns.clone(), rows: top..rows.end.min(top + band_height) };
            let is_plain = self.is_plain(stack, &part);
            if !is_plain {
                self.fill_band(stack, &part);
            }
            for y in part.rows {
                let bytes = if is_plain {
                    stack[0].canvas.row(y, columns)
                } else {
                    self.band.row(y - top, &(0..columns.len()))
                };
                let stretch = Stretch { y, columns, bytes };
                let differing = match self.native.format.bytes() {
                    _ if !is_turned => stretch.copy_to(&mut self.native),
                    1 => stretch.turn_to::<1>(&mut self.native, self.orientation),
                    _ => stretch.turn_to::<4>(&mut self.native, self.orientation),
                };
                if let Some(columns) = differing {
                    upright.add(Region { columns, rows: y..y + 1 });
                }
            }
        }
        let mut changed = Damage::default();
        for region in upright.regions() {
            changed.add(self.orientation.place(region));
        }
        changed
    }
}
