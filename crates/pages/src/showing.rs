//! What is on the screen, so that it need not be drawn again.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use lcdd_draw::Paint;
use lcdd_draw::canvas::{Blend, Canvas, Patch, Rect};

use crate::appearance;
use crate::contents::CellId;
use crate::evaluated::Body;
use crate::facts::Facts;
use crate::font::Tails;
use crate::paint::{Graphic, Painted};
use crate::plan::{Part, Slot, Subject, indent};
use crate::screen::Screen;
use crate::scroll::{Position, Progress, Scroll};

/// A text as it was set.
struct SetText {
    text: String,
    line: Arc<Canvas>,
    /// None if it fits its slot.
    scroll: Option<Scroll>,
}

impl SetText {
    fn new(text: &str, slot: &Slot, screen: &Screen) -> Self {
        let is_lowest = slot.rect.y + slot.rect.height >= screen.size().height as i64;
        let tails = if is_lowest { Tails::Tucked } else { Tails::Hanging };
        let line = Arc::new(slot.font.render(text, tails, screen));
        let excess = line.size.width as i64 - slot.rect.width;
        let scroll = Scroll::of(excess, slot.font, excess > 0 && slot.font.starts_right(text, screen));
        Self { text: text.to_owned(), line, scroll }
    }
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

    /// What each of `slots` holds at `elapsed`.
    pub fn compose(
        &mut self,
        slots: &[Slot],
        subject: Subject<'_>,
        facts: &Facts,
        elapsed: Duration,
    ) -> (Vec<Painted>, Motion) {
        let screen = subject.screen;
        // On pixels the last row stays blank, for the screensaver to move the picture into.
        let glass = screen.blank.rect();
        let glass = Rect { height: glass.height - i64::from(!screen.has_cells()), ..glass };
        let (mut all, mut motion) = (Vec::new(), Motion::default());
        for (at, slot) in slots.iter().enumerate() {
            let evaluated = &subject.evaluated[slot.instance];
            let rect = slot.rect.within(glass);
            let graphic = match slot.words(evaluated) {
                Some(_) if slot.part == Part::Text && matches!(evaluated.body, Body::Icon(None)) => {
                    Graphic::Nothing
                }
                Some(words) => {
                    let set = self.texts.entry(at).or_insert_with(|| SetText::new(&words.text, slot, screen));
                    if set.text != words.text {
                        *set = SetText::new(&words.text, slot, screen);
                    }
                    let mut left = indent(slot.rect.width, set.line.size.width as i64, slot.align);
                    let key = (subject.contents.instances[slot.instance].id, slot.part);
                    if let Some(scroll) = &set.scroll {
                        let progress =
                            self.progress.entry(key).or_insert_with(|| Progress::new(&set.text, elapsed));
                        let Position { offset, stay } = progress.advance(&set.text, scroll, elapsed);
                        motion.next = Some(motion.next.map_or(stay, |next| next.min(stay)));
                        motion.reading_time = motion.reading_time.max(scroll.round());
                        left -= offset;
                    } else {
                        self.progress.remove(&key);
                    }
                    Graphic::Text { line: Arc::clone(&set.line), left }
                }
                None => appearance::graphic(&Slot { rect, ..*slot }, subject, facts),
            };
            all.push(Painted { rect, graphic, color: appearance::color(slot, subject) });
        }
        (all, motion)
    }

    /// The patches that turn what is on the screen into `wanted`. They do not overlap.
    pub fn show(&mut self, wanted: Vec<Painted>, background: Option<&Patch>, screen: &Screen) -> Vec<Patch> {
        let mut changed: Vec<Rect> = Vec::new();
        match &self.painted {
            None => changed.push(screen.blank.rect()),
            Some(painted) => {
                for rect in wanted.iter().zip(painted).flat_map(|(new, old)| new.changes(old, screen)) {
                    // What lies on a tile comes after it.
                    if rect.width > 0
                        && rect.height > 0
                        && changed.iter().all(|larger| rect.within(*larger) != rect)
                    {
                        changed.push(rect);
                    }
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
