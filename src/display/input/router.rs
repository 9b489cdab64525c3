//! Keeps all of a press, or of a touch, with whoever took its start. It does no I/O, and is told the time.

use std::time::Instant;

use lcdd_pages::focus::LONG_PRESS;

use super::kinds::{Input, Phase, Routed, Stroke, Taker, Touch};

/// More keys than this are down only if their releases were lost, so the oldest is let go.
const MOST_KEYS_DOWN: usize = 32;

struct KeyDown {
    name: String,
    taker: Taker,
    since: Instant,
}

impl KeyDown {
    fn routed(&self, stroke: Stroke, time: Instant) -> Routed {
        Routed { input: Input::Key { name: self.name.clone(), stroke }, taker: self.taker.clone(), time }
    }

    fn late_press_at(&self) -> Option<Instant> {
        (self.taker == Taker::Waking).then(|| self.since + LONG_PRESS)
    }
}

struct FingerDown {
    last: Touch,
    taker: Taker,
}

impl FingerDown {
    fn lift(self, time: Instant) -> Routed {
        Routed { input: Input::Touch(Touch { phase: Phase::Up, ..self.last }), taker: self.taker, time }
    }
}

/// The keys and the finger that are down on one display.
#[derive(Default)]
pub struct Router {
    /// The oldest first.
    keys: Vec<KeyDown>,
    finger: Option<FingerDown>,
}

impl Router {
    /// Says who gets `input`, after ending any press that it displaces. `offer` finds the taker of a new press.
    pub fn route(&mut self, input: Input, now: Instant, offer: impl Fn(&Input) -> Taker) -> Vec<Routed> {
        match &input {
            Input::Knob(_) => vec![Routed { taker: offer(&input), input, time: now }],
            Input::Key { name, stroke: Stroke::Release } => vec![self.release(name, now)],
            Input::Key { name, .. } => self.press(name, now, || offer(&input)),
            Input::Touch(touch) if touch.phase == Phase::Down => self.land(*touch, now, offer(&input)),
            Input::Touch(touch) => vec![self.follow(*touch, now)],
        }
    }

    fn press(&mut self, name: &str, now: Instant, offer: impl FnOnce() -> Taker) -> Vec<Routed> {
        if let Some(key) = self.keys.iter().find(|key| key.name == name) {
            return vec![key.routed(Stroke::Repeat, now)];
        }
        let mut routed = Vec::new();
        if self.keys.len() == MOST_KEYS_DOWN {
            routed.push(self.keys.remove(0).routed(Stroke::Release, now));
        }
        let key = KeyDown { name: name.to_owned(), taker: offer(), since: now };
        routed.push(key.routed(Stroke::Press, now));
        self.keys.push(key);
        routed
    }

    fn release(&mut self, name: &str, now: Instant) -> Routed {
        match self.keys.iter().position(|key| key.name == name) {
            Some(index) => self.keys.remove(index).routed(Stroke::Release, now),
            // It went down before the display started.
            None => Routed { input: Input::key(name, false), taker: Taker::Nobody, time: now },
        }
    }

    fn land(&mut self, touch: Touch, now: Instant, taker: Taker) -> Vec<Routed> {
        let mut routed = Vec::new();
        if let Some(earlier) = self.finger.replace(FingerDown { last: touch, taker: taker.clone() }) {
            routed.push(earlier.lift(now));
        }
        routed.push(Routed { input: Input::Touch(touch), taker, time: now });
        routed
    }

    fn follow(&mut self, touch: Touch, now: Instant) -> Routed {
        let mut taker = Taker::Nobody;
        if let Some(finger) = &mut self.finger {
            finger.last = touch;
            taker = finger.taker.clone();
        }
        if touch.phase == Phase::Up {
            self.finger = None;
        }
        Routed { input: Input::Touch(touch), taker, time: now }
    }

    /// When `late_presses` next has work.
    pub fn deadline(&self) -> Option<Instant> {
        self.keys.iter().filter_map(KeyDown::late_press_at).min()
    }

    /// Offers the keys that woke the display and have stayed down since.
    pub fn late_presses(&mut self, now: Instant, offer: impl Fn(&Input) -> Taker) -> Vec<Routed> {
        let mut routed = Vec::new();
        for key in &mut self.keys {
            if key.late_press_at().is_some_and(|due| due <= now) {
                key.taker = offer(&Input::key(&key.name, true));
                key.since = now;
                routed.push(key.routed(Stroke::LatePress, now));
            }
        }
        routed
    }

    /// Ends every press, and the touch.
    pub fn release_all(&mut self, now: Instant) -> Vec<Routed> {
        let mut routed: Vec<Routed> =
            self.keys.drain(..).map(|key| key.routed(Stroke::Release, now)).collect();
        routed.extend(self.finger.take().map(|finger| finger.lift(now)));
        routed
    }

    /// Whether a key or a finger is down.
    pub fn is_pressed(&self) -> bool {
        !self.keys.is_empty() || self.finger.is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::display::{Click, Point};

    fn touch(phase: Phase) -> Input {
        Input::Touch(Touch { phase, at: Point { x: 1, y: 2 }, raw: Point { x: 0.0, y: 0.0 } })
    }

    fn strokes(routed: Vec<Routed>) -> Vec<(Stroke, Taker)> {
        let stroke = |routed: Routed| match routed.input {
            Input::Key { stroke, .. } => (stroke, routed.taker),
            other => panic!("{other:?}"),
        };
        routed.into_iter().map(stroke).collect()
    }

    #[test]
    fn a_key_that_woke_the_display_is_offered_after_a_second() {
        let (mut router, start) = (Router::default(), Instant::now());
        router.route(Input::key("A", true), start, |_| Taker::Waking);
        let repeat = router.route(Input::key("A", true), start + LONG_PRESS / 4, |_| Taker::Pages);
        assert_eq!(strokes(repeat), [(Stroke::Repeat, Taker::Waking)]);
        assert_eq!(router.deadline(), Some(start + LONG_PRESS));
        assert_eq!(router.late_presses(start + LONG_PRESS / 2, |_| Taker::Pages), []);

        let late = router.late_presses(start + LONG_PRESS, |_| Taker::Pages);
        assert_eq!(strokes(late), [(Stroke::LatePress, Taker::Pages)]);
        assert_eq!(router.deadline(), None);
        let release = router.route(Input::key("A", false), start + 3 * LONG_PRESS, |_| Taker::Lcdproc);
        assert_eq!(strokes(release), [(Stroke::Release, Taker::Pages)]);
    }

    /// The finger is the key with no name.
    fn check(down: &mut BTreeMap<String, Taker>, Routed { input, taker, .. }: Routed) {
        let name = input.key_name().unwrap_or_default().to_owned();
        let expected = match input {
            Input::Knob(_) => return,
            Input::Key { stroke: Stroke::Press, .. } | Input::Touch(Touch { phase: Phase::Down, .. }) => {
                return assert_eq!(down.insert(name, taker), None);
            }
            Input::Key { stroke: Stroke::Release, .. } | Input::Touch(Touch { phase: Phase::Up, .. }) => {
                down.remove(&name)
            }
            _ => down.get(&name).cloned(),
        };
        assert_eq!(taker, expected.unwrap_or(Taker::Nobody));
    }

    #[test]
    fn whatever_devices_report_each_press_ends_once_and_with_its_taker() {
        let takers = [Taker::UrgentPages, Taker::Lcdproc, Taker::Pages, Taker::Nobody];
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut router, now, mut down) = (Router::default(), Instant::now(), BTreeMap::new());
            for _ in 0..500 {
                let input = match random.u8(..8) {
                    0 => Input::Knob(Click::Clockwise),
                    1..=3 => touch(random.choice([Phase::Down, Phase::Move, Phase::Up]).unwrap()),
                    _ => Input::key(format!("K{}", random.u64(..=2 * seed)), random.u8(..4) > 0),
                };
                let on_top = random.choice(&takers).unwrap();
                for routed in router.route(input, now, |_| on_top.clone()) {
                    check(&mut down, routed);
                }
                assert_eq!(router.is_pressed(), !down.is_empty(), "seed {seed}");
                assert!(down.len() <= MOST_KEYS_DOWN + 1, "seed {seed}");
            }
            for routed in router.release_all(now) {
                check(&mut down, routed);
            }
            assert!(down.is_empty() && !router.is_pressed(), "seed {seed}");
        }
    }
}
