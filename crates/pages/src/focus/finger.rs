//! Which control a finger is on.

use std::time::{Duration, Instant};

use lcdd_draw::canvas::Rect;

use super::control::{Control, Step};

/// How long a control goes on showing that it was hit, however brief the tap.
pub(super) const FLASH: Duration = Duration::from_millis(200);
/// A finger that lands this soon after a control has taken another's place was aimed at the other.
pub(super) const REACTION: Duration = Duration::from_millis(400);

/// A moment in a touch, with its place on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    /// The finger lands.
    Down(i64, i64),
    /// It lifts.
    Up(i64, i64),
}

/// A control that shows that it was hit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    /// The control's.
    pub id: String,
    /// Which of its two ends, if either.
    pub step: Option<Step>,
}

/// What comes of a touch.
pub(super) enum Tap {
    /// It has hit the control at this position.
    On(usize, Option<Step>),
    /// It began beside all controls, or has slid off its own.
    Beside,
}

#[derive(Default)]
enum State {
    #[default]
    Away,
    Beside,
    On(Hit),
    Flashing(Hit, Instant),
}

/// Where a control is or was.
struct Place {
    id: String,
    area: Rect,
}

#[derive(Default)]
pub(super) struct Finger {
    state: State,
    places: Vec<Place>,
    /// The places that controls have just left, each with the time until which that matters.
    vacated: Vec<(Place, Instant)>,
}

fn contains(area: Option<Rect>, x: i64, y: i64) -> bool {
    area.is_some_and(|area| {
        (area.x..area.x + area.width).contains(&x) && (area.y..area.y + area.height).contains(&y)
    })
}

impl Finger {
    /// Takes up where the controls are now.
    pub fn update(&mut self, controls: &[Control], now: Instant) {
        self.vacated.retain(|(_, until)| now < *until);
        let place = |control: &Control| Some(Place { id: control.id.clone(), area: control.area? });
        let earlier = std::mem::replace(&mut self.places, controls.iter().filter_map(place).collect());
        for old in earlier {
            if !self.places.iter().any(|new| new.id == old.id && new.area == old.area) {
                self.vacated.push((old, now + REACTION));
            }
        }
        if self.deadline().is_some_and(|until| until <= now) {
            self.state = State::Away;
        }
    }

    fn land(&self, x: i64, y: i64, controls: &[Control], now: Instant) -> State {
        let Some(control) = controls.iter().find(|control| contains(control.area, x, y)) else {
            return State::Beside;
        };
        let was_aimed_at = |(old, until): &(Place, Instant)| {
            now < *until && old.id != control.id && contains(Some(old.area), x, y)
        };
        if self.vacated.iter().any(was_aimed_at) {
            return State::Away;
        }
        let ends = [(control.less_area, Step::Less), (control.more_area, Step::More)];
        let step = ends.into_iter().find(|(area, _)| contains(*area, x, y)).map(|(_, step)| step);
        State::On(Hit { id: control.id.clone(), step })
    }

    pub fn take(&mut self, touch: Touch, controls: &[Control], now: Instant) -> Option<Tap> {
        match (touch, std::mem::take(&mut self.state)) {
            (Touch::Down(x, y), _) => {
                self.state = self.land(x, y, controls, now);
                None
            }
            (Touch::Up(x, y), State::On(hit)) => {
                let position = controls.iter().position(|control| control.id == hit.id)?;
                if !contains(controls[position].area, x, y) {
                    return Some(Tap::Beside);
                }
                let tap = Tap::On(position, hit.step);
                self.state = State::Flashing(hit, now + FLASH);
                Some(tap)
            }
            (Touch::Up(..), State::Beside) => Some(Tap::Beside),
            (Touch::Up(..), State::Away | State::Flashing(..)) => None,
        }
    }

    /// Shows that a key has worked `control`, as if it had been tapped.
    pub fn flash(&mut self, control: &Control, now: Instant) {
        self.state = State::Flashing(Hit { id: control.id.clone(), step: None }, now + FLASH);
    }

    /// Lets nothing come of the touch that is under way.
    pub fn forget(&mut self) {
        self.state = State::Away;
    }

    pub fn hit(&self) -> Option<&Hit> {
        match &self.state {
            State::On(hit) | State::Flashing(hit, _) => Some(hit),
            State::Away | State::Beside => None,
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        match self.state {
            State::Flashing(_, until) => Some(until),
            _ => None,
        }
    }
}
