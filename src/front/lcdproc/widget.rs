//! Widgets, and the arguments of `widget_set`. Coordinates count cells from 1, as the client gave them.

use std::cell::Cell;
use std::time::Instant;

use lcdd_base::limits;
use lcdd_base::text::showable;
use lcdd_draw::Direction;
use lcdd_draw::canvas::Rect;

use super::reply::{Huh, Outcome};
use super::words::number;

const ICONS: [(&str, &str); 22] = [
    ("BLOCK_FILLED", "█"),
    ("HEART_OPEN", "♡"),
    ("HEART_FILLED", "♥"),
    ("ARROW_UP", "↑"),
    ("ARROW_DOWN", "↓"),
    ("ARROW_LEFT", "←"),
    ("ARROW_RIGHT", "→"),
    ("CHECKBOX_OFF", "□"),
    ("CHECKBOX_ON", "■"),
    ("CHECKBOX_GRAY", "▒"),
    ("SELECTOR_AT_LEFT", ">"),
    ("SELECTOR_AT_RIGHT", "<"),
    ("ELLIPSIS", "…"),
    ("STOP", "■"),
    ("PAUSE", "║"),
    ("PLAY", "▶"),
    ("PLAYR", "◀"),
    ("FF", "▶▶"),
    ("FR", "◀◀"),
    ("NEXT", "▶|"),
    ("PREV", "|◀"),
    ("REC", "●"),
];

/// How a scroller's text moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Loop,
    Sideways,
    ByLines,
}

pub enum Kind {
    String,
    Icon,
    Title,
    /// With its length in dots.
    Bar(Direction, i64),
    Scroller(Motion),
    /// With the height of its content.
    Frame(Widgets, i64),
    Digit,
}

pub struct Widget {
    id: String,
    pub kind: Kind,
    /// All zero until it is set, which hides it.
    pub place: Rect,
    pub text: String,
    /// When that text was first drawn, which is when it starts to move.
    pub text_since: Cell<Option<Instant>>,
    /// Ticks in a step, or if negative, steps in a tick.
    pub speed: i64,
}

fn coordinates<const N: usize>(words: [&str; N]) -> Outcome<[i64; N]> {
    let is_valid = words.iter().all(|word| word.starts_with(|first: char| first.is_ascii_digit()));
    is_valid.then(|| words.map(number)).ok_or("Invalid coordinates".into())
}

fn point(x: &str, y: &str) -> Outcome<Rect> {
    area([x, y, x, y])
}

fn area(corners: [&str; 4]) -> Outcome<Rect> {
    let [x, y, right, bottom] = coordinates(corners)?;
    Ok(Rect { x, y, width: right - x + 1, height: bottom - y + 1 })
}

impl Widget {
    pub fn new(id: &str, kind: &str) -> Outcome<Self> {
        let kind = match kind {
            "string" => Kind::String,
            "icon" => Kind::Icon,
            "title" => Kind::Title,
            "hbar" => Kind::Bar(Direction::Right, 0),
            "vbar" => Kind::Bar(Direction::Up, 0),
            "scroller" => Kind::Scroller(Motion::Loop),
            "frame" => Kind::Frame(Widgets::default(), 0),
            "num" => Kind::Digit,
            _ => return Err("Invalid widget type".into()),
        };
        Ok(Self {
            id: id.to_owned(),
            kind,
            place: Rect::new(0, 0, 0, 0),
            text: String::new(),
            text_since: Cell::new(None),
            speed: 0,
        })
    }

    /// A refusal changes nothing.
    pub fn set(&mut self, arguments: &[&str]) -> Outcome {
        let (place, text) = match (&mut self.kind, arguments) {
            (Kind::String, &[x, y, text]) => (point(x, y)?, showable(text)),
            (Kind::Icon, &[x, y, name]) => {
                let icon = ICONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
                (point(x, y)?, icon.ok_or("Invalid icon name")?.1.to_owned())
            }
            (Kind::Title, &[text]) => (Rect::new(1, 1, 1, 1), showable(text)),
            (Kind::Bar(_, dots), &[x, y, length]) => {
                let place = point(x, y)?;
                *dots = number(length);
                (place, String::new())
            }
            (Kind::Scroller(motion), &[left, top, right, bottom, direction, speed, text]) => {
                let place = area([left, top, right, bottom])?;
                *motion = match direction.chars().next() {
                    Some('m') => Motion::Loop,
                    Some('h') => Motion::Sideways,
                    Some('v') => Motion::ByLines,
                    _ => return Err("Invalid direction".into()),
                };
                self.speed = number(speed);
                (place, showable(text))
            }
            (Kind::Frame(_, content), &[left, top, right, bottom, width, height, direction, speed]) => {
                let place = area([left, top, right, bottom])?;
                let [_, height] = coordinates([width, height])?;
                self.speed = match direction.chars().next() {
                    Some('v') => number(speed),
                    Some('h') => 0,
                    _ => return Err("Invalid direction".into()),
                };
                *content = height;
                (place, String::new())
            }
            (Kind::Digit, &[x, digit]) => {
                let place = point(x, "1")?;
                let [digit] = coordinates([digit]).map_err(|_| "Invalid number")?;
                (place, "0123456789:".chars().skip(digit as usize).take(1).collect())
            }
            _ => return Err("Wrong number of arguments".into()),
        };
        self.place = place;
        if text != self.text {
            self.text = text;
            self.text_since.set(None);
        }
        Ok(())
    }

    fn children(&self) -> Option<&Widgets> {
        if let Kind::Frame(children, _) = &self.kind { Some(children) } else { None }
    }

    fn children_mut(&mut self) -> Option<&mut Widgets> {
        if let Kind::Frame(children, _) = &mut self.kind { Some(children) } else { None }
    }
}

struct Location<'a> {
    list: &'a mut Vec<Widget>,
    index: usize,
    /// How many frames are around the list.
    depth: usize,
}

/// The widgets of a screen or a frame, in the order of drawing.
#[derive(Default)]
pub struct Widgets(pub Vec<Widget>);

impl Widgets {
    fn sum(&self, measure: fn(&Widget) -> usize) -> usize {
        let nested = |widget: &Widget| widget.children().map_or(0, |children| children.sum(measure));
        self.0.iter().map(|widget| measure(widget) + nested(widget)).sum()
    }

    pub fn count(&self) -> usize {
        self.sum(|_| 1)
    }

    pub fn bytes(&self) -> usize {
        self.sum(|widget| widget.id.len() + widget.text.len())
    }

    /// Where the first widget called `id` is.
    fn locate(&mut self, id: &str) -> Option<Location<'_>> {
        if let Some(index) = self.0.iter().position(|widget| widget.id == id) {
            return Some(Location { list: &mut self.0, index, depth: 0 });
        }
        let found = self.0.iter_mut().find_map(|widget| widget.children_mut()?.locate(id))?;
        Some(Location { depth: found.depth + 1, ..found })
    }

    pub fn find(&mut self, id: &str) -> Option<&mut Widget> {
        self.locate(id).map(|Location { list, index, .. }| &mut list[index])
    }

    pub fn remove(&mut self, id: &str) -> Option<Widget> {
        self.locate(id).map(|Location { list, index, .. }| list.remove(index))
    }

    pub fn add(&mut self, widget: Widget, frame: Option<&str>) -> Outcome {
        let mut widgets = self;
        if let Some(frame) = frame {
            let Location { list, index, depth } = widgets.locate(frame).ok_or("Error finding frame")?;
            limits::LCDPROC_NESTING.check(depth + 1).map_err(Huh::over_limit)?;
            widgets = list[index].children_mut().ok_or("Error finding frame")?;
        }
        widgets.0.push(widget);
        Ok(())
    }
}
