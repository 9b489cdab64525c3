//! Offers a new press to what can be seen, from the top downwards.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lcdd_draw::canvas::Rect;

use super::kinds::{Input, Point, Taker};
use crate::scene::layer::{Layer, Role};
use crate::scene::{Height, Level, Scene, Sight};

/// The keys that LCDproc takes. It takes all while its layer is up, whatever this says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WantedKeys {
    /// A screen or a menu is about to show.
    All,
    /// Those that clients hold exclusively, and those that open a menu.
    Only(BTreeSet<String>),
}

impl Default for WantedKeys {
    fn default() -> Self {
        Self::Only(BTreeSet::new())
    }
}

impl WantedKeys {
    fn has(&self, key: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(keys) => keys.contains(key),
        }
    }
}

/// Someone who takes the input, if any part of `rect` can be seen.
struct Candidate {
    taker: Taker,
    height: Height,
    rect: Rect,
}

pub fn corner_of(layer: &Layer) -> Point<i32> {
    Point { x: layer.spec.placement.x, y: layer.spec.placement.y }
}

fn candidates(scene: &Scene, lcdproc_keys: &WantedKeys, input: &Input) -> Vec<Candidate> {
    let whole = |taker, level| Candidate { taker, height: scene.height_of(level), rect: scene.rect() };
    let mut candidates = Vec::new();
    // Pages lie as high as their mark, which therefore hides nothing from them.
    if scene.is_showing(Level::UrgentPage) {
        candidates.push(whole(Taker::UrgentPages, Level::UrgentPageMark));
    }
    // They need no layer, as the canvas may be having its turn among them.
    if !scene.is_covering_pages() {
        candidates.push(whole(Taker::Pages, Level::PageMark));
    }
    if scene.is_showing(Level::Lcdproc) || input.key_name().is_some_and(|key| lcdproc_keys.has(key)) {
        candidates.push(whole(Taker::Lcdproc, Level::Lcdproc));
    }
    for (height, layer) in scene.shown_layers() {
        if let Role::Client(made) = &layer.spec.role
            && made.takes_input
        {
            let taker = Taker::Layer { name: made.name.clone(), corner: corner_of(layer) };
            candidates.push(Candidate { taker, height, rect: layer.rect() });
        }
    }
    candidates
}

/// A dialog, or else the highest candidate that can be seen: anywhere for a key, and under the finger for a touch.
pub fn find_taker(scene: &Scene, lcdproc_keys: &WantedKeys, input: &Input) -> Taker {
    if scene.is_showing(Level::Dialog) {
        return Taker::Dialog;
    }
    let area = match input {
        Input::Touch(touch) => Rect::new(touch.at.x, touch.at.y, 1, 1),
        Input::Key { .. } | Input::Knob(_) => scene.rect(),
    };
    let mut sight = Sight::new(scene, area);
    let mut candidates = candidates(scene, lcdproc_keys, input);
    candidates.sort_by_key(|candidate| Reverse(candidate.height));
    for Candidate { taker, height, rect } in candidates {
        if sight.reaches(height, rect) {
            return taker;
        }
    }
    Taker::Nobody
}
