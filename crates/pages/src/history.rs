//! The past of one graph. It is told the time.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde_json::Value;

use crate::buckets::{Bucket, Buckets, blend};
use crate::span::Span;

/// The samples that a graph without a span shows.
pub const HISTORY: usize = 120;

#[derive(Clone, Debug, PartialEq)]
enum Past {
    /// Oldest first.
    Samples(VecDeque<Option<f64>>),
    Buckets(Buckets),
}

/// The past of one graph: its last [`HISTORY`] samples, or with a span, a mean for each bucket of time.
#[derive(Clone, Debug, PartialEq)]
pub struct History(Past);

impl History {
    /// With nothing recorded.
    pub fn new(span: Option<Span>) -> Self {
        Self(span.map_or(Past::Samples(VecDeque::new()), |span| Past::Buckets(Buckets::new(span))))
    }

    /// One that is full, with what `sample` gives for each age. It is for previews and tests.
    pub fn from_fn(span: Option<Span>, sample: impl Fn(usize) -> Option<f64>) -> Self {
        let Some(span) = span else { return (0..HISTORY).rev().map(sample).collect() };
        let mut buckets = Buckets::new(span);
        for age in 0..span.buckets() {
            if let Some(mean) = sample(age) {
                buckets.filled.insert(buckets.newest - age as i64, Bucket { mean, milliseconds: 1 });
            }
        }
        Self(Past::Buckets(buckets))
    }

    /// How far back it reaches, if it goes by time.
    pub fn span(&self) -> Option<Span> {
        self.buckets().map(|buckets| buckets.span)
    }

    /// How many samples or buckets it has, gaps included.
    pub fn len(&self) -> usize {
        match &self.0 {
            Past::Samples(samples) => samples.len(),
            Past::Buckets(buckets) => buckets.span.buckets(),
        }
    }

    /// Whether it has nothing but gaps.
    pub fn is_empty(&self) -> bool {
        self.range().is_none()
    }

    /// The sample or the bucket that is `age` before the newest. None is a gap.
    pub fn sample(&self, age: usize) -> Option<f64> {
        match &self.0 {
            Past::Samples(samples) => *samples.iter().nth_back(age)?,
            Past::Buckets(buckets) => buckets.mean(age),
        }
    }

    /// From the least to the greatest that it shows.
    pub fn range(&self) -> Option<RangeInclusive<f64>> {
        let samples = || (0..self.len()).filter_map(|age| self.sample(age));
        Some(samples().reduce(f64::min)?..=samples().reduce(f64::max)?)
    }

    /// A whole span in `count` columns, oldest first. A column has the mean of its buckets, or lies between two.
    pub fn columns(&self, count: usize) -> Vec<Option<f64>> {
        let length = self.span().map_or(HISTORY, Span::buckets);
        let mean = |from_right: usize| {
            let ages = from_right * length / count..(from_right + 1) * length / count;
            let samples = || ages.clone().filter_map(|age| self.sample(age));
            let known = samples().count() as f64;
            samples().map(|sample| sample / known).reduce(|sum, part| sum + part)
        };
        let between = |from_right: usize| {
            let age = (from_right * (length - 1)) as f64 / (count - 1) as f64;
            let newer = self.sample(age as usize)?;
            let older = self.sample(age as usize + 1).unwrap_or(newer);
            Some(blend(newer, older, age.fract()))
        };
        (0..count).rev().map(|column| if count <= length { mean(column) } else { between(column) }).collect()
    }

    /// Adds a sample, taken at `time` by the wall clock and at `instant` by the one that never jumps.
    /// With a span, it is taken to hold until the next.
    pub fn record(&mut self, sample: Option<f64>, time: Timestamp, instant: Instant) {
        match &mut self.0 {
            Past::Samples(samples) => {
                samples.drain(..samples.len().saturating_sub(HISTORY - 1));
                samples.push_back(sample);
            }
            Past::Buckets(buckets) => buckets.record(sample, time, instant),
        }
    }

    /// Without a span, drops the newest sample, so that the next takes its place.
    pub fn drop_newest(&mut self) {
        if let Past::Samples(samples) = &mut self.0 {
            samples.pop_back();
        }
    }

    /// With a span, leaves a gap from the last sample to the next, as nobody has watched the value.
    pub fn interrupt(&mut self) {
        if let Past::Buckets(buckets) = &mut self.0 {
            buckets.interrupt();
        }
    }

    fn buckets(&self) -> Option<&Buckets> {
        if let Past::Buckets(buckets) = &self.0 { Some(buckets) } else { None }
    }

    /// With a span, how long before `time` its newest bucket ends.
    pub fn age(&self, time: Timestamp) -> Option<Duration> {
        self.buckets().map(|buckets| buckets.age(time))
    }

    /// As it is stored. One without a span is not, and gives null.
    pub fn to_json(&self) -> Value {
        self.buckets().map(Buckets::to_json).unwrap_or_default()
    }

    /// None if what was `stored` is damaged.
    pub fn from_json(stored: &Value) -> Option<Self> {
        Buckets::from_json(stored).map(|buckets| Self(Past::Buckets(buckets)))
    }
}

/// Samples without a span, oldest first.
impl FromIterator<Option<f64>> for History {
    fn from_iter<I: IntoIterator<Item = Option<f64>>>(samples: I) -> Self {
        let mut samples: VecDeque<_> = samples.into_iter().collect();
        samples.drain(..samples.len().saturating_sub(HISTORY));
        Self(Past::Samples(samples))
    }
}
