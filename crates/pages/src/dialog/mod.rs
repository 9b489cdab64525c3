//! Dialogs and messages. Each is made into a page for one screen, and is then drawn and worked as pages are.

mod fit;
mod wrap;

pub use fit::Fitted;

use lcdd_base::text::{clean, showable};
use lcdd_draw::Align;

use crate::bounds::{Bound, Bounds};
use crate::cell::{Cell, Content, Figure, TextSize};
use crate::control::{Spec, Widget};
use crate::graph::Graph;
use crate::page::Page;
use crate::rows::Cells;
use crate::screen::Screen;
use crate::template::Template;

/// In characters. The rest becomes `…`.
const LONGEST_TEXT: usize = 1000;
const LONGEST_OPTION: usize = 200;

/// What a dialog has beneath its text.
#[derive(Clone, Debug, PartialEq)]
pub enum DialogKind {
    /// Nothing. What is around its card stays in sight.
    Message,
    /// Buttons with the actions [`Dialog::NO`] and [`Dialog::YES`], in that order.
    Ask,
    /// For each of the first [`Dialog::MOST_OPTIONS`] a button with the action [`Dialog::CHOOSE`], whose argument
    /// is its position from 0. With touch, the last button has [`Dialog::CANCEL`].
    Choose(Vec<String>),
    /// A number that shows [`Dialog::VALUE`]. With touch, buttons with [`Dialog::CANCEL`] and [`Dialog::OK`] follow.
    Number {
        /// It must be less than `max`, or the number cannot be changed.
        min: f64,
        /// The greatest answer.
        max: f64,
        /// More than zero.
        step: f64,
    },
    /// A bar that shows [`Dialog::VALUE`] as a percentage.
    Progress,
}

/// Its text and its options are only ever text, never templates.
#[derive(Clone, Debug, PartialEq)]
pub struct Dialog {
    /// It is wrapped, and its line breaks are kept.
    pub text: String,
    /// What it asks for.
    pub kind: DialogKind,
}

fn shortened(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn control(widget: Widget, action: Option<&str>) -> Cell {
    Cell::plain(Content::Control(Spec { widget, action: action.map(str::to_owned), icon: None }))
}

fn button(text: &str, action: &str) -> Cell {
    control(Widget::Button { text: Template::plain(text), argument: None, page: None }, Some(action))
}

fn option(position: usize, text: &str) -> Cell {
    let text = Template::plain(&showable(&shortened(text, LONGEST_OPTION)));
    let argument = Some(Template::plain(&position.to_string()));
    let cell = control(Widget::Button { text, argument, page: None }, Some(Dialog::CHOOSE));
    Cell { align: Some(Align::Left), ..cell }
}

impl Dialog {
    /// The name of the value that a number and a progress bar show.
    pub const VALUE: &str = "value";
    /// The action of a button.
    pub const YES: &str = "yes";
    /// The action of a button.
    pub const NO: &str = "no";
    /// The action of a button.
    pub const CHOOSE: &str = "choose";
    /// The action of a button.
    pub const OK: &str = "ok";
    /// The action of a button.
    pub const CANCEL: &str = "cancel";
    /// Further options are not shown, so whoever takes the question should refuse them.
    pub const MOST_OPTIONS: usize = 200;

    fn clean_text(&self) -> String {
        clean(&shortened(&self.text, LONGEST_TEXT), &|_| false).trim_end().to_owned()
    }

    /// The rows beneath its text.
    fn rows(&self, screen: &Screen) -> Vec<Vec<Cell>> {
        let has_touch = screen.input.has_touch && !screen.has_cells();
        match &self.kind {
            DialogKind::Message => Vec::new(),
            DialogKind::Ask => vec![vec![button("No", Self::NO), button("Yes", Self::YES)]],
            DialogKind::Choose(options) => {
                let options = options.iter().take(Self::MOST_OPTIONS).enumerate();
                let mut rows: Vec<Vec<Cell>> = options.map(|(at, text)| vec![option(at, text)]).collect();
                rows.extend(has_touch.then(|| vec![button("Cancel", Self::CANCEL)]));
                rows
            }
            &DialogKind::Number { min, max, step } => {
                let bounds = Bounds { min: Bound::Fixed(min), max: Bound::Fixed(max) };
                let number =
                    Widget::Number { value: Template::plain(Self::VALUE), bounds, step, default: None };
                let mut rows = vec![vec![Cell { size: Some(TextSize::Large), ..control(number, None) }]];
                rows.extend(has_touch.then(|| vec![button("Cancel", Self::CANCEL), button("OK", Self::OK)]));
                rows
            }
            DialogKind::Progress => {
                let bar = Graph::percentage(Template::of_value(Self::VALUE));
                let needs = bar.needs().clone();
                vec![vec![Cell { figure: Figure::Value, needs, ..Cell::plain(Content::Bar(bar)) }]]
            }
        }
    }

    /// It as a page for `screen`, and how that is to be set.
    pub(super) fn page(&self, screen: &Screen) -> (Page, Fitted) {
        let own_rows = self.rows(screen);
        let fitted = fit::fit(&self.clean_text(), &self.kind, own_rows.len(), screen);
        let line = |line: &String| {
            vec![Cell { align: Some(Align::Center), ..Cell::plain(Content::Text(Template::plain(line))) }]
        };
        let (mut cells, mut rows) = (Cells::default(), Vec::new());
        for row in fitted.lines.iter().map(line).chain(own_rows) {
            rows.push((cells.cells.len()..).take(row.len()).collect());
            cells.cells.extend(row);
        }
        (Page::of_cells("dialog".to_owned(), cells, rows), fitted)
    }
}
