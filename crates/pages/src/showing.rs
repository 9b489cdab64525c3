//! What is on the screen, so that it need not be drawn again.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use lcdd_draw::Paint;
use lcdd_draw::canvas::{Blend, Canvas, Patch, Rect};

use crate::appearance::{self, ControlView, Hint, Neighbours};
use crate::contents::CellId;
use crate::evaluated::Body;
use crate::facts::Facts;
use crate::font::Tails;
use crate::paint::{Graphic, Painted};
use crate::plan::{Part, Plan, Slot, Subject, indent};
use crate::screen::Screen;
use crate::scroll::{Position, Progress, Scroll};
use crate::targets::Focus;

/// A text as it was set.
struct SetText {
    text: String,
    line: Arc<Canvas>,
    /// None if it fits its slot.
    scroll: Option<Scroll>,
}

impl SetText {
    fn new(text: &str, slot: &Slot, screen: &Screen) -> Self {
        let line = Arc::new(slot.font.render(text, Tails::at(slot.rect, screen), screen));
        let excess = line.size.width as i64 - slot.rect.width;
        let scroll = Scroll::of(excess, slot.font, excess > 0 && slot.font.starts_right(text, screen));
        Self { text: text.to_owned(), line, scroll }
    }
}

/// What a sheet is drawn from.
pub struct Moment<'a> {
    pub subject: Subject<'a>,
    pub facts: &'a Facts,
    pub focus: &'a Focus,
    /// Since the sheet came on show.
    pub elapsed: Duration,
}

/// When the texts of a sheet move.
#[derive(Default)]
pub struct Motion {
    /// How long until one scrolls on.
    pub next: Option<Duration>,
    /// How long the slowest takes to pass once.
    pub reading_time: Duration,
}

/// The sheet on show.
pub struct Showing {
    pub sheet: usize,
    /// By their slots.
    texts: BTreeMap<usize, SetText>,
    /// None until it has been drawn in its present layout.
    painted: Option<Vec<Painted>>,
    /// Of the texts that have scrolled, by their cell and their part of it.
    progress: BTreeMap<(CellId, Part), Progress>,
}

/// Adds `rect` to `changed`, of which no two overlap. It is joined with any that it meets.
fn add_change(changed: &mut Vec<Rect>, mut rect: Rect) {
    let is_empty = |rect: Rect| rect.width <= 0 || rect.height <= 0;
    if is_empty(rect) {
        return;
    }
    while let Some(at) = changed.iter().position(|other| !is_empty(other.within(rect))) {
        let other = changed.remove(at);
        let (x, y) = (rect.x.min(other.x), rect.y.min(other.y));
        let right = (rect.x + rect.width).max(other.x + other.width);
        let bottom = (rect.y + rect.height).max(other.y + other.height);
        rect = Rect { x, y, width: right - x, height: bottom - y };
    }
    changed.push(rect);
}

/// What lies beneath all cells in `rect`.
fn ground(rect: Rect, background: Option<&Patch>, screen: &Screen) -> Patch {
    let mut patch = screen.blank.fill(rect, Paint::Paper);
    if let Some(background) = background {
        patch.canvas.blit(&background.canvas, (-patch.x, -patch.y), Blend::Replace);
    }
    patch
}

impl Showing {
    pub fn new(sheet: usize) -> Self {
        Self { sheet, texts: BTreeMap::new(), painted: None, progress: BTreeMap::new() }
    }

    /// Makes the next drawing cover the whole screen, in whatever layout. Text scrolls on from where it is.
    pub fn forget(&mut self) {
        self.texts.clear();
        self.painted = None;
    }

    /// The text of the slot numbered `at`, where it has scrolled to at `elapsed`.
    fn text(
        &mut self,
        at: usize,
        slot: &Slot,
        text: &str,
        moment: &Moment<'_>,
        motion: &mut Motion,
    ) -> Graphic {
        let Moment { subject, elapsed, .. } = *moment;
        let set = self.texts.entry(at).or_insert_with(|| SetText::new(text, slot, subject.screen));
        if set.text != text {
            *set = SetText::new(text, slot, subject.screen);
        }
        let mut left = indent(slot.rect.width, set.line.size.width as i64, slot.align);
        let key = (subject.contents.instances[slot.instance].id, slot.part);
        if let Some(scroll) = &set.scroll {
            let progress = self.progress.entry(key).or_insert_with(|| Progress::new(text, elapsed));
            let Position { offset, stay } = progress.advance(text, scroll, elapsed);
            motion.next = Some(motion.next.map_or(stay, |next| next.min(stay)));
            motion.reading_time = motion.reading_time.max(scroll.round());
            left -= offset;
        } else {
            self.progress.remove(&key);
        }
        Graphic::Text { line: Arc::clone(&set.line), left }
    }

    /// All that is on its sheet of `plan`, the lowest first.
    pub fn compose(&mut self, plan: &Plan, moment: &Moment<'_>, motion: &mut Motion) -> Vec<Painted> {
        let Moment { subject, facts, focus, .. } = *moment;
        let (slots, screen) = (&plan.sheets[self.sheet], subject.screen);
        let controls = || slots.iter().filter(|slot| slot.part == Part::Mark).map(|slot| slot.instance);
        let hides_its_length = controls().count() == 1 || subject.setting.is_some();
        let has_more = hides_its_length && plan.marks().any(|(sheet, _)| sheet != self.sheet);
        let neighbours = Neighbours { first: controls().next(), has_more };
        // On pixels the last row stays blank, for the screensaver to move the picture into.
        let glass = screen.blank.rect();
        let glass = Rect { height: glass.height - i64::from(!screen.has_cells()), ..glass };
        let mut all = Vec::new();
        for (at, slot) in slots.iter().enumerate() {
            let evaluated = &subject.evaluated[slot.instance];
            let visible = Slot { rect: slot.rect.within(glass), ..*slot };
            let control = ControlView::of(slot.instance, subject, focus);
            if let Some(painted) = control.as_ref().and_then(|control| control.painted(&visible, neighbours))
            {
                all.extend(painted);
                continue;
            }
            let mut color = appearance::color(slot, subject);
            let graphic = match slot.words(evaluated) {
                Some(_) if slot.part == Part::Text && matches!(evaluated.body, Body::Icon(None)) => {
                    Graphic::Nothing
                }
                Some(words) => {
                    color = control.map_or(color, |control| control.text_color(slot, color));
                    self.text(at, slot, &words.text, moment, motion)
                }
                None => appearance::graphic(&visible, subject, facts),
            };
            all.push(Painted { rect: slot.rect, graphic, color });
        }
        if let Some(footer) = &plan.footer {
            let hint =
                plan.marks().find_map(|(_, slot)| ControlView::of(slot.instance, subject, focus)?.hint());
            let counter = format!("{}/{}", self.sheet + 1, plan.sheets.len());
            all.extend(appearance::footer::painted(
                footer,
                hint.unwrap_or(Hint::StepIn),
                &counter,
                focus,
                screen,
            ));
        }
        for painted in &mut all {
            painted.rect = painted.rect.within(glass);
        }
        all
    }

    /// The patches that turn what is on the screen into `wanted`. They do not overlap.
    pub fn show(&mut self, wanted: Vec<Painted>, background: Option<&Patch>, screen: &Screen) -> Vec<Patch> {
        let mut changed: Vec<Rect> = Vec::new();
        match &self.painted {
            None => changed.push(screen.blank.rect()),
            Some(painted) => {
                for rect in wanted.iter().zip(painted).flat_map(|(new, old)| new.changes(old, screen)) {
                    add_change(&mut changed, rect);
                }
            }
        }
        let mut patches = Vec::new();
        for rect in changed {
            let mut patch = ground(rect, background, screen);
            for painted in &wanted {
                painted.paint(&mut patch, screen);
            }
            patches.push(patch);
        }
        self.painted = Some(wanted);
        patches
    }
}
