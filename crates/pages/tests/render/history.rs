//! The past of graphs that have a span. It is told the time.

use std::time::{Duration, Instant};

use jiff::Timestamp;
use lcdd_pages::{History, Span};

/// A midnight, at which a bucket of each span here starts.
const START: i64 = 1_773_446_400;
const HOUR: i64 = 3600;

/// A history, and the two clocks of its machine.
struct Machine {
    history: History,
    second: i64,
    instant: Instant,
}

impl Machine {
    fn new(span: &str) -> Self {
        Self { history: History::new(Some(span.parse().unwrap())), second: START, instant: Instant::now() }
    }

    fn record(&mut self, sample: impl Into<Option<f64>>) {
        self.history.record(sample.into(), Timestamp::from_second(self.second).unwrap(), self.instant);
    }

    /// Records `sample`, and lets `seconds` pass.
    fn hold(&mut self, sample: impl Into<Option<f64>>, seconds: i64) {
        self.record(sample);
        self.second += seconds;
        self.instant += Duration::from_secs(seconds as u64);
    }

    fn reboot(&mut self, clock_moves_by: i64) {
        self.record(None);
        let stored = self.history.to_json().to_string();
        self.history = History::from_json(&stored.parse().unwrap()).unwrap();
        self.second += clock_moves_by;
    }

    /// A digit or a dot for each of 24 columns, as they are just before the present.
    fn day(&mut self, sample: impl Into<Option<f64>>) -> String {
        let mut history = self.history.clone();
        let moment = Duration::from_secs(1);
        history.record(
            sample.into(),
            Timestamp::from_second(self.second - 1).unwrap(),
            self.instant - moment,
        );
        history
            .columns(24)
            .iter()
            .map(|mean| mean.map_or(".".to_owned(), |mean| format!("{mean:.0}")))
            .collect()
    }
}

#[test]
fn a_span_is_a_count_and_a_unit() {
    for (text, name, bucket_seconds) in
        [("90m", "90m", 22.5), ("1d", "24h", 360.0), ("7d", "7d", 2520.0), ("60 s", "60s", 1.0)]
    {
        let span: Span = text.parse().unwrap();
        assert_eq!((span.to_string().as_str(), span.bucket_length().as_secs_f64()), (name, bucket_seconds));
    }
    for text in ["", "24", "h", "1.5h", "-2h", "1w", "0s", "367d", "99999999999999999d"] {
        assert!(text.parse::<Span>().unwrap_err().contains(&format!("\"{text}\"")), "{text}");
    }
}

#[test]
fn a_long_span_is_sampled_seldom() {
    for (span, quickest, seconds) in [
        ("2m", Some(1), 1),
        ("90m", Some(1), 5),
        ("24h", Some(1), 60),
        ("7d", Some(2), 60),
        ("24h", Some(300), 300),
        ("24h", Some(3600), 360),
        ("24h", None, 360),
    ] {
        assert_eq!(span.parse::<Span>().unwrap().sampling_period(quickest), seconds, "{span} {quickest:?}");
    }
}

#[test]
fn a_value_holds_until_the_next_and_a_missing_one_is_a_gap() {
    let mut machine = Machine::new("24h");
    machine.hold(3.0, 10 * HOUR);
    machine.hold(None, 2 * HOUR);
    machine.hold(7.0, 4 * HOUR);
    assert_eq!(machine.day(7.0), "........3333333333..7777");
    machine.hold(1.0, 400 * 24 * HOUR);
    assert_eq!(machine.day(1.0), "1".repeat(24));
}

#[test]
fn a_bucket_weighs_its_samples_by_their_time() {
    let mut machine = Machine::new("24h");
    (0..36).for_each(|_| machine.hold(100.0, 1));
    machine.hold(0.0, 324);
    machine.record(5.0);
    assert!((machine.history.sample(1).unwrap() - 10.0).abs() < 1e-9);
    assert_eq!(machine.history.sample(0), Some(5.0));
    assert_eq!(machine.history.range().map(|range| *range.start()), Some(5.0));
}

#[test]
fn the_time_in_which_nobody_watched_is_a_gap() {
    let mut machine = Machine::new("24h");
    machine.hold(2.0, 3 * HOUR);
    machine.reboot(5 * HOUR);
    machine.hold(4.0, 2 * HOUR);
    machine.hold(4.0, 3 * HOUR);
    machine.history.interrupt();
    machine.hold(6.0, HOUR);
    // The sample before the interruption still marks its own bucket.
    assert_eq!(machine.day(6.0), "..........222.....444..6");
}

#[test]
fn a_clock_that_is_wrong_after_a_boot_loses_nothing() {
    for error in [-START + 10, -30 * 24 * HOUR, 10 * 365 * 24 * HOUR] {
        let mut machine = Machine::new("24h");
        (0..30).for_each(|hour| machine.hold(f64::from(hour % 10), HOUR));
        machine.reboot(error);
        machine.hold(5.0, HOUR);
        assert!(machine.day(5.0).starts_with(&".".repeat(22)), "{error}");
        // Once more while it is wrong, and then the network tells the time.
        machine.reboot(0);
        machine.hold(5.0, HOUR);
        machine.second -= error;
        machine.hold(8.0, HOUR);
        assert_eq!(machine.day(8.0), "901234567890123456789..8", "{error}");
    }
}

#[test]
fn a_clock_that_is_set_back_writes_over_what_it_passes_again() {
    let mut machine = Machine::new("24h");
    machine.hold(1.0, 6 * HOUR);
    machine.second -= 4 * HOUR;
    machine.hold(9.0, HOUR);
    machine.hold(None, HOUR);
    machine.hold(9.0, HOUR);
    assert_eq!(machine.day(9.0), "...................119.9");
}

#[test]
fn any_samples_and_jumps_keep_it_small_and_within_what_was_recorded() {
    let mut random = fastrand::Rng::with_seed(20);
    for span in ["5s", "241s", "90m", "7d"] {
        let mut machine = Machine::new(span);
        let longest = machine.history.span().unwrap().duration().as_secs() as i64;
        for _ in 0..300 {
            let sample = random.choice([f64::NAN, -1e308, 1e308, 0.0, 21.5]).filter(|_| random.u8(..9) > 0);
            machine.hold(sample, random.i64(0..=longest / 4));
            if random.u8(..10) == 0 {
                machine.second += random.i64(-2 * longest..2 * longest);
            }
            let columns = machine.history.columns(random.usize(0..500));
            assert!(columns.iter().flatten().all(|mean| mean.abs() <= 1.000_001e308), "{span}");
        }
        assert!(machine.history.to_json()["buckets"].as_array().unwrap().len() <= 480, "{span}");
    }
}
