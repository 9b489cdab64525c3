//! The past of a graph that has a span: the mean of its value in each bucket of wall-clock time.
//!
//! Buckets are numbered from 1970, so a clock that jumps moves only the window that is shown. Some buckets
//! outside the window are kept, and show again when a wrong clock has been put right.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde_json::{Value, json};

use crate::span::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bucket {
    pub mean: f64,
    /// For how long there was a value.
    pub milliseconds: i64,
}

/// A sample, which is taken to hold until the next is recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Held {
    sample: Option<f64>,
    /// Milliseconds since 1970.
    since: i64,
    instant: Instant,
}

/// From `first` a `share` of the way to `second`. A steady value stays exact, and a huge one does not overflow.
pub fn blend(first: f64, second: f64, share: f64) -> f64 {
    if first == second { first } else { first * (1.0 - share) + second * share }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Buckets {
    pub span: Span,
    /// By their numbers. One in which there never was a value is absent.
    pub filled: BTreeMap<i64, Bucket>,
    /// The number of the bucket in which the window ends.
    pub newest: i64,
    held: Option<Held>,
}

impl Buckets {
    pub fn new(span: Span) -> Self {
        Self { span, filled: BTreeMap::new(), newest: 0, held: None }
    }

    fn bucket_milliseconds(&self) -> i64 {
        self.span.bucket_length().as_millis() as i64
    }

    /// The mean of the bucket that is `age` before the newest.
    pub fn mean(&self, age: usize) -> Option<f64> {
        if age >= self.span.buckets() {
            return None;
        }
        self.filled.get(&(self.newest - age as i64)).map(|bucket| bucket.mean)
    }

    /// Ends the window in the bucket `number`. What is there dates from before the clock was set back.
    fn move_to(&mut self, number: i64) {
        if number != self.newest {
            self.filled.remove(&number);
            self.newest = number;
        }
    }

    /// Counts `sample` for the milliseconds from `start` to `end`.
    fn fill(&mut self, sample: Option<f64>, start: i64, end: i64) {
        let length = self.bucket_milliseconds();
        let mut start = start.max(end - length * self.span.buckets() as i64);
        while start < end {
            self.move_to(start.div_euclid(length));
            let milliseconds = end.min((self.newest + 1) * length) - start;
            if let Some(value) = sample {
                let bucket = self.filled.entry(self.newest).or_default();
                bucket.milliseconds = bucket.milliseconds.saturating_add(milliseconds);
                bucket.mean = blend(bucket.mean, value, milliseconds as f64 / bucket.milliseconds as f64);
            }
            start += milliseconds;
        }
    }

    /// Keeps two windows' worth. The oldest outside the window go first.
    fn trim(&mut self) {
        let window = self.newest + 1 - self.span.buckets() as i64..=self.newest;
        while self.filled.len() > 2 * self.span.buckets() {
            let Some(&oldest) = self.filled.keys().find(|number| !window.contains(number)) else { return };
            self.filled.remove(&oldest);
        }
    }

    pub fn record(&mut self, sample: Option<f64>, time: Timestamp, instant: Instant) {
        let now = time.as_millisecond();
        if let Some(held) = self.held {
            // The steady clock tells how long it has held, so a jump forwards leaves a gap.
            let end = held.since + instant.saturating_duration_since(held.instant).as_millis() as i64;
            // The two clocks are never read at quite the same moment.
            let has_jumped = (end - now).abs() > 1000;
            self.fill(held.sample, held.since + 1, if has_jumped { end } else { now });
        }
        let sample = sample.filter(|value| value.is_finite());
        self.held = Some(Held { sample, since: now, instant });
        // Its first millisecond, so that it shows at once.
        self.fill(sample, now, now + 1);
        self.trim();
    }

    pub fn interrupt(&mut self) {
        self.held = None;
    }

    /// How long before `time` the window ends.
    pub fn age(&self, time: Timestamp) -> Duration {
        let end = (self.newest + 1) * self.bucket_milliseconds();
        Duration::from_millis((time.as_millisecond() - end).try_into().unwrap_or(0))
    }

    pub fn to_json(&self) -> Value {
        let rows =
            self.filled.iter().map(|(number, bucket)| json!([number, bucket.mean, bucket.milliseconds]));
        json!({ "span": self.span.to_string(), "newest": self.newest, "buckets": rows.collect::<Value>() })
    }

    pub fn from_json(stored: &Value) -> Option<Self> {
        let mut buckets = Self::new(stored["span"].as_str()?.parse().ok()?);
        let last = Timestamp::MAX.as_millisecond() / buckets.bucket_milliseconds();
        let number = |stored: &Value| stored.as_i64().filter(|number| (0..=last).contains(number));
        buckets.newest = number(&stored["newest"])?;
        for row in stored["buckets"].as_array()? {
            let milliseconds = row[2].as_i64().filter(|&milliseconds| milliseconds > 0)?;
            buckets.filled.insert(number(&row[0])?, Bucket { mean: row[1].as_f64()?, milliseconds });
            buckets.trim();
        }
        Some(buckets)
    }
}
