//! How far back a graph reaches.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use lcdd_base::text::printable;

/// The units, largest first, with their seconds.
const UNITS: [(&str, u64); 4] = [("d", 24 * 3600), ("h", 3600), ("m", 60), ("s", 1)];
const SHORTEST: u64 = 5;
const LONGEST: u64 = 366 * 24 * 3600;
const MOST_BUCKETS: u64 = 240;
/// In seconds, longest first. They divide a minute, so graphs and clocks share their wake-ups.
const SAMPLING_PERIODS: [u64; 7] = [60, 30, 15, 10, 5, 2, 1];
const SAMPLES_IN_A_BUCKET: u64 = 4;

/// A length of time such as `"90m"`, `"24h"` or `"7d"`. It is divided into buckets of equal length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    seconds: u64,
}

impl Span {
    /// How long it is.
    pub fn duration(self) -> Duration {
        Duration::from_secs(self.seconds)
    }

    /// How many buckets it has. None is shorter than a second.
    pub fn buckets(self) -> usize {
        self.seconds.min(MOST_BUCKETS) as usize
    }

    /// How long one bucket is.
    pub fn bucket_length(self) -> Duration {
        Duration::from_millis(self.seconds * 1000 / self.buckets() as u64)
    }

    /// Seconds between two samples, if the `quickest` of the graph's values is sampled that often.
    /// Pushed values need no sampling, as each change is announced: their graph only has to move on.
    pub fn sampling_period(self, quickest: Option<u64>) -> u64 {
        let bucket = self.bucket_length().as_secs();
        let usual = SAMPLING_PERIODS.into_iter().find(|period| period * SAMPLES_IN_A_BUCKET <= bucket);
        quickest.unwrap_or(bucket).clamp(usual.unwrap_or(1), bucket)
    }
}

impl FromStr for Span {
    /// A message for the user.
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let in_unit = |(unit, seconds): (&str, u64)| {
            Some(text.strip_suffix(unit)?.trim_end().parse::<u64>().ok()?.saturating_mul(seconds))
        };
        let shown = printable(text);
        match UNITS.into_iter().find_map(in_unit) {
            Some(seconds @ SHORTEST..=LONGEST) => Ok(Self { seconds }),
            Some(_) => {
                let [shortest, longest] = [SHORTEST, LONGEST].map(|seconds| Self { seconds });
                Err(format!("a span is from {shortest} to {longest}, and \"{shown}\" is not"))
            }
            None => Err(format!(
                "\"{shown}\" is not a span; write a whole number and s, m, h or d, as in \"90m\", \"24h\" or \"7d\""
            )),
        }
    }
}

/// In the largest unit that it has several whole ones of: `90m`, `24h`, `7d`.
impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let fits =
            |&(_, seconds): &(&str, u64)| self.seconds.is_multiple_of(seconds) && self.seconds > seconds;
        let (unit, seconds) = UNITS.into_iter().find(fits).unwrap_or(("s", 1));
        write!(formatter, "{}{unit}", self.seconds / seconds)
    }
}
