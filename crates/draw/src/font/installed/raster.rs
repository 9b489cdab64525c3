//! Outlines to pixels. No rasteriser in a crate keeps a stroke that falls between two pixels' centres.

use std::ops::Range;

use skrifa::PathSink;

use super::mask::{Extent, LARGEST, Mask};

/// Across and down, from the pen.
type Point = [f32; 2];

const ACROSS: usize = 0;
const DOWN: usize = 1;
/// Lines through each row of a smooth glyph.
const SAMPLES: usize = 16;
/// Hinted outlines lie on a grid of 64ths, and an edge through a pixel's centre covers it.
const SLACK: f32 = 1.0 / 256.0;

/// An outline as straight edges.
#[derive(Default)]
pub struct Path {
    /// How far the pen moves on after it.
    pub advance: i32,
    edges: Vec<[Point; 2]>,
    start: Point,
    pen: Point,
}

impl Path {
    fn edge_to(&mut self, point: Point) {
        self.edges.push([self.pen, point]);
        self.pen = point;
    }

    /// A Bézier curve from the pen through `controls`.
    fn curve<const N: usize>(&mut self, controls: [Point; N]) {
        let first = self.pen;
        let reach: f32 = controls.iter().map(|point| (point[0] - first[0]).hypot(point[1] - first[1])).sum();
        let steps = ((3.0 * reach.sqrt()) as usize).clamp(4, 48);
        for step in 1..steps {
            let share = step as f32 / steps as f32;
            let mut points = [first; 4];
            points[1..=N].copy_from_slice(&controls);
            for at in (1..=N).rev().flat_map(|count| 0..count) {
                points[at] =
                    [0, 1].map(|axis| points[at][axis] + share * (points[at + 1][axis] - points[at][axis]));
            }
            self.edge_to(points[0]);
        }
        self.edge_to(controls[N - 1]);
    }

    /// The pixels that it touches.
    pub fn extent(&self) -> Extent {
        let span = |axis: usize| {
            let places =
                || self.edges.iter().map(|edge| edge[0][axis].clamp(-(LARGEST as f32), LARGEST as f32));
            let (least, most) =
                (places().reduce(f32::min).unwrap_or(0.0), places().reduce(f32::max).unwrap_or(0.0));
            (least + SLACK).floor() as i32..(most - SLACK).ceil() as i32
        };
        let (columns, rows) = (span(ACROSS), span(DOWN));
        let (width, height) = (columns.len() as i32, rows.len() as i32);
        Extent { advance: self.advance, left: columns.start, top: -rows.start, width, height }
    }

    /// The stretches inside the outline, on the line along `axis` that lies at `place` on the other.
    fn spans(&self, axis: usize, place: f32) -> Vec<Range<f32>> {
        let other = 1 - axis;
        let crossing = self.edges.iter().filter(|[from, to]| (from[other] <= place) != (to[other] <= place));
        let mut crossings: Vec<(f32, i32)> = crossing
            .map(|[from, to]| {
                let share = (place - from[other]) / (to[other] - from[other]);
                (from[axis] + share * (to[axis] - from[axis]), if to[other] > from[other] { 1 } else { -1 })
            })
            .collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut spans = Vec::new();
        let mut winding = 0;
        let mut start = 0.0;
        for (at, turn) in crossings {
            start = if winding == 0 { at } else { start };
            winding += turn;
            spans.extend((winding == 0).then_some(start..at));
        }
        spans
    }

    /// Each pixel by how much of it is covered.
    pub fn smooth(&self) -> Option<Mask> {
        let extent = self.extent();
        let mut mask = Mask::new(extent, |_, _| Some(0))?;
        for (row, y) in mask.coverage.chunks_mut(extent.width.max(1) as usize).zip(-extent.top..) {
            let mut sums = vec![0.0; row.len()];
            let lines = (0..SAMPLES).map(|sample| y as f32 + (sample as f32 + 0.5) / SAMPLES as f32);
            for span in lines.flat_map(|line| self.spans(ACROSS, line)) {
                let (start, end) = (span.start - extent.left as f32, span.end - extent.left as f32);
                for (x, sum) in sums.iter_mut().enumerate().take(end.ceil() as usize).skip(start as usize) {
                    *sum += end.min(x as f32 + 1.0) - start.max(x as f32);
                }
            }
            for (pixel, sum) in row.iter_mut().zip(sums) {
                *pixel = (sum * 255.0 / SAMPLES as f32).round() as u8;
            }
        }
        Some(mask)
    }

    /// The pixels whose centres are covered, and the nearest to each stroke that covers none. These are
    /// the rules of TrueType's scan converter, with "smart" dropout control.
    pub fn crisp(&self) -> Option<Mask> {
        let extent = self.extent();
        let mut mask = Mask::new(extent, |_, _| Some(0))?;
        let ranges = [extent.left..extent.left + extent.width, -extent.top..extent.height - extent.top];
        let index = |axis: usize, along: i32, line: i32| {
            let [x, y] = if axis == ACROSS { [along, line] } else { [line, along] };
            let is_inside = ranges[ACROSS].contains(&x) && ranges[DOWN].contains(&y);
            is_inside.then(|| ((y + extent.top) * extent.width + x - extent.left) as usize)
        };
        let mut dropouts = Vec::new();
        for (axis, line) in
            [ACROSS, DOWN].into_iter().flat_map(|axis| ranges[1 - axis].clone().map(move |line| (axis, line)))
        {
            for span in self.spans(axis, line as f32 + 0.5) {
                let first = ((span.start - 0.5 - SLACK).ceil() as i32).max(ranges[axis].start);
                let last = ((span.end - 0.5 + SLACK).floor() as i32).min(ranges[axis].end);
                for at in (first..=last).filter_map(|along| index(axis, along, line)) {
                    mask.coverage[at] = 255;
                }
                if first > last && !self.is_tip(axis, line, &span) {
                    let nearest = (span.start.midpoint(span.end) - SLACK).floor() as i32;
                    dropouts.push([nearest, first, last].map(|along| index(axis, along, line)));
                }
            }
        }
        for [nearest, after, before] in dropouts {
            let is_bridged = [after, before].into_iter().flatten().any(|at| mask.coverage[at] > 0);
            if let Some(at) = nearest
                && !is_bridged
            {
                mask.coverage[at] = 255;
            }
        }
        // A full stop can be too small to meet any line.
        if !mask.coverage.contains(&255) {
            let smooth = self.smooth()?.coverage;
            let darkest = (0..smooth.len()).max_by_key(|&at| smooth[at]);
            if let Some(at) = darkest {
                mask.coverage[at] = 255;
            }
        }
        Some(mask)
    }

    /// Whether a thin span is only the point of a corner, which would show as a stray pixel.
    fn is_tip(&self, axis: usize, line: i32, span: &Range<f32>) -> bool {
        let goes_on = |offset: f32| {
            let beside = self.spans(axis, line as f32 + 0.5 + offset);
            beside.iter().any(|other| other.start < span.end + 1.0 && other.end > span.start - 1.0)
        };
        span.end - span.start < 0.5 && !(goes_on(-0.4) && goes_on(0.4))
    }
}

impl PathSink for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        (self.start, self.pen) = ([x, -y], [x, -y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.edge_to([x, -y]);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.curve([[control_x, -control_y], [x, -y]]);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.curve([[first_x, -first_y], [second_x, -second_y], [x, -y]]);
    }

    fn close(&mut self) {
        if self.pen != self.start {
            self.edge_to(self.start);
        }
    }
}
