//! How a control looks: at rest, marked, being edited, and just hit.

use lcdd_draw::canvas::Rect;
use lcdd_draw::canvas::color::Color;
use lcdd_values::switch_position;

use super::hint::Hint;
use super::shapes::{KeyLook, key, note, radius};
use crate::contents::CellId;
use crate::control::{ControlKind, ControlState, Zone};
use crate::paint::{Graphic, Painted, Rounded, Sign};
use crate::plan::{Part, Slot, Subject};
use crate::screen::{Keys, Screen, Tint};
use crate::targets::Focus;

/// How strongly the mark fills a control in colour, and how strongly a hit does.
const MARKED: f32 = 0.16;
const HIT: f32 = 0.6;
const SWITCH_OFF: f32 = 0.4;

/// The controls of the sheet on show.
#[derive(Clone, Copy)]
pub struct Neighbours {
    /// The instance of the first.
    pub first: Option<usize>,
    /// Whether the mark has to say that there are more on other sheets.
    pub has_more: bool,
}

pub struct ControlView<'a> {
    id: CellId,
    state: &'a ControlState,
    text: &'a str,
    accent: Color,
    has_own_tile: bool,
    has_arrow: bool,
    focus: &'a Focus,
    screen: &'a Screen,
}

impl<'a> ControlView<'a> {
    /// None if `instance` is no control.
    pub fn of(instance: usize, subject: Subject<'a>, focus: &'a Focus) -> Option<Self> {
        let (evaluated, screen) = (&subject.evaluated[instance], subject.screen);
        Some(Self {
            id: subject.contents.instances[instance].id,
            state: evaluated.control()?,
            text: &evaluated.text.text,
            accent: screen.color(evaluated.tint.unwrap_or(Tint::ACCENT)),
            has_arrow: subject.cell(instance).control()?.has_arrow(),
            has_own_tile: evaluated.tile_tint.is_some(),
            focus,
            screen,
        })
    }

    fn is_marked(&self) -> bool {
        self.focus.marked == Some(self.id)
    }

    fn is_edited(&self) -> bool {
        self.focus.edit_of(self.id).is_some()
    }

    /// Without colour the mark is a bar of ink, and a hit shows as the opposite of what was there.
    fn is_inverted(&self) -> bool {
        let is_hit = self.focus.is_hit(self.id, Zone::Whole);
        !self.screen.has_color()
            && !self.screen.has_cells()
            && (self.is_marked() && !self.is_edited()) != is_hit
    }

    /// The colour of what is on it, and that of its ground.
    fn ink_and_paper(&self) -> [Color; 2] {
        let (ink, paper) = (self.screen.blank.ink, self.screen.blank.paper);
        if self.is_inverted() { [paper, ink] } else { [ink, paper] }
    }

    pub fn hint(&self) -> Option<Hint<'a>> {
        self.is_marked().then(|| match Hint::of(self.state, self.text, self.is_edited()) {
            Hint::Open if !self.has_arrow => Hint::Press(self.text),
            hint => hint,
        })
    }

    /// The colour of its text in `slot`, where that is not the `usual` one.
    pub fn text_color(&self, slot: &Slot, usual: Color) -> Color {
        match slot.part {
            _ if !self.screen.has_color() => self.ink_and_paper()[0],
            _ if self.has_own_tile => usual,
            _ if self.focus.is_hit(self.id, Zone::Whole) => self.screen.blank.ink,
            Part::Figure if self.is_edited() => self.accent,
            _ => usual,
        }
    }

    fn mark(&self, slot: &Slot) -> Painted {
        let is_hit = self.focus.is_hit(self.id, Zone::Whole);
        let (fill, outline) = match self.screen.has_color() {
            true if is_hit => (HIT, 0),
            true => (if self.is_edited() { 0.0 } else { MARKED }, (slot.font.cap_height() / 8).max(2)),
            false => (f32::from(self.is_inverted()), 1),
        };
        let shows = !self.screen.has_cells() && (self.is_marked() || is_hit);
        let shape = Rounded { radius: radius(slot.font, self.screen), fill, outline };
        let color = self.screen.color(if self.has_own_tile { Tint::INK } else { Tint::ACCENT });
        Painted {
            rect: slot.rect,
            graphic: if shows { Graphic::Rounded(shape) } else { Graphic::Nothing },
            color,
        }
    }

    fn key(&self, slot: &Slot, zone: Zone) -> Vec<Painted> {
        let is_less = zone == Zone::Less;
        if self.screen.has_cells() {
            let bracket = if is_less { "[" } else { "]" };
            return vec![note(if self.is_edited() { bracket } else { "" }, slot, self.accent, self.screen)];
        }
        let signs = match self.state.kind {
            ControlKind::Number { .. } => [Sign::Minus, Sign::Plus],
            _ => [Sign::Left, Sign::Right],
        };

        let is_lit = self.is_edited() != self.focus.is_hit(self.id, zone);
        let [ink, paper] = self.ink_and_paper();
        let look = match is_lit {
            true => KeyLook::Lit(if self.screen.has_color() { self.accent } else { ink }),
            false if self.state.is_spent(zone) => KeyLook::Spent,
            false => KeyLook::Plain,
        };
        let inset = if self.screen.has_color() { slot.rect.height / 9 } else { 1 };
        key(slot.rect.inset(inset), signs[usize::from(!is_less)], look, [ink, paper], self.screen).into()
    }

    fn toggle(&self, slot: &Slot) -> Vec<Painted> {
        let Rect { width, height, .. } = slot.rect;
        let position = self.state.shown.as_deref().and_then(switch_position);
        let is_on = position == Some(true);
        let [ink, paper] = self.ink_and_paper();
        let (track, fill, outline, knob) = match (self.screen.has_color(), is_on) {
            (true, true) => (self.accent, 1.0, 0, Color::WHITE),
            (true, false) => (self.screen.color(Tint::Dim), SWITCH_OFF, 0, self.screen.color(Tint::Dim)),
            (false, true) => (ink, 1.0, 0, paper),
            (false, false) => (ink, 0.0, 1, ink),
        };
        let round = |fill: f32, outline: i64| Graphic::Rounded(Rounded { radius: height, fill, outline });
        let x = slot.rect.x + if is_on { width - height } else { 0 };
        let knob_place = Rect { x, width: height, ..slot.rect }.inset((height / 7).max(2)).within(slot.rect);
        // One whose value is missing is neither on nor off.
        let knob_graphic = if position.is_some() { round(1.0, 0) } else { Graphic::Nothing };
        vec![
            Painted { rect: slot.rect, graphic: round(fill, outline), color: track },
            Painted { rect: knob_place, graphic: knob_graphic, color: knob },
        ]
    }

    fn trail(&self, slot: &Slot, neighbours: Neighbours) -> Painted {
        let is_way_in = self.focus.marked.is_none() && neighbours.first == Some(slot.instance);
        let mut hint = self.hint().or(is_way_in.then_some(Hint::StepIn));
        if self.screen.input.keys == Keys::None || self.screen.has_room_for_a_footer() {
            hint = None;
        }
        let color =
            if self.screen.has_color() { self.screen.color(Tint::Dim) } else { self.ink_and_paper()[0] };
        match hint.or(self.has_arrow.then_some(Hint::Open)) {
            Some(Hint::Open) if !self.screen.has_cells() => {
                let reach = (slot.font.cap_height() * 2 / 5).max(2);
                Painted { rect: slot.rect, graphic: Graphic::Sign { sign: Sign::Right, reach }, color }
            }
            hint => note(&hint.map(Hint::sign).into_iter().collect::<String>(), slot, color, self.screen),
        }
    }

    /// What a slot holds that only controls have. Their number depends on nothing but the slot.
    pub fn painted(&self, slot: &Slot, neighbours: Neighbours) -> Option<Vec<Painted>> {
        Some(match slot.part {
            Part::Mark => vec![self.mark(slot)],
            Part::Lead => {
                let is_hit = [Zone::Whole, Zone::Less, Zone::More]
                    .iter()
                    .any(|&zone| self.focus.is_hit(self.id, zone));
                let mark = match self.is_marked() {
                    _ if is_hit => "*",
                    true if neighbours.has_more && !self.is_edited() => "↕",
                    true => ">",
                    false => "",
                };
                vec![note(mark, slot, self.accent, self.screen)]
            }
            Part::Trail => vec![self.trail(slot, neighbours)],
            Part::Less => self.key(slot, Zone::Less),
            Part::More => self.key(slot, Zone::More),
            Part::Toggle => self.toggle(slot),
            _ => return None,
        })
    }
}
