//! How menus and their values look.

use lcdd_draw::Direction;

use super::editor::Editor;
use super::item::{Item, Kind};
use super::navigator::{Navigator, Place, entries, find};
use crate::front::lcdproc::client::Clients;
use crate::front::lcdproc::render::Renderer;

fn width_of(text: &str) -> i64 {
    text.chars().count() as i64
}

/// What stands at the right end of an item's line.
fn summary(item: &Item) -> &str {
    match item.kind {
        Kind::Menu => ">",
        Kind::Checkbox => ["□", "■", "▒"].get(item.number as usize).unwrap_or(&""),
        Kind::Ring => item.strings.get(item.number as usize).map_or("", String::as_str),
        _ => "",
    }
}

fn draw_list(renderer: &mut Renderer, title: &str, items: &[&Item], selected: usize) {
    let whole = renderer.sketch.clip;
    // The title is the first line, and scrolls away with the rest.
    let top = (whole.height - 2 - selected as i64).min(0);
    if top == 0 {
        renderer.title(whole, title);
    }
    for ((index, item), y) in items.iter().enumerate().zip(top + 1..whole.height) {
        let pointer = if index == selected { '>' } else { ' ' };
        let summary = summary(item);
        renderer.sketch.text(0, y, [pointer].into_iter().chain(item.text.chars()));
        renderer.sketch.text((whole.width - width_of(summary)).max(1), y, summary.chars());
    }
}

fn draw_slider(renderer: &mut Renderer, item: &Item, y: i64) {
    let sketch = &mut renderer.sketch;
    let [low, high] = &item.labels;
    let room = sketch.clip.width - width_of(low) - width_of(high);
    let share = (item.number.min(item.most) - item.least) as f64 / (item.most - item.least).max(1) as f64;
    let dots = share * (room * sketch.geometry.cell.width as i64) as f64;
    sketch.text(0, y, low.chars());
    sketch.bar(width_of(low), y, Direction::Right, dots.round() as i64);
    sketch.text(width_of(low) + room, y, high.chars());
    sketch.text(0, y + 1, item.number.to_string().chars());
}

fn draw_editor(renderer: &mut Renderer, item: &Item, editor: &Editor, y: i64) {
    let skipped = (editor.at + 1).saturating_sub(renderer.sketch.clip.width as usize);
    let shown = editor.characters.iter().enumerate().skip(skipped);
    let masked = shown.map(|(at, &character)| match item.password {
        Some(mask) if at != editor.at => mask,
        _ => character,
    });
    renderer.sketch.text(0, y, masked);
    renderer.cursor((editor.at - skipped) as i64, y, '_');
}

impl Navigator {
    pub fn draw(&self, clients: &Clients, renderer: &mut Renderer) {
        let Some(Place { address, selected, editor, .. }) = &self.place else { return };
        let here = find(clients, address.as_ref());
        let Some(item) = here.filter(|item| item.kind != Kind::Menu) else {
            let items: Vec<&Item> =
                entries(clients, address.as_ref()).iter().map(|entry| entry.item).collect();
            return draw_list(renderer, here.map_or("Menu", |menu| &menu.text), &items, *selected);
        };
        // A display of one row has room for the value alone.
        let y = i64::from(renderer.sketch.clip.height > 1);
        let heading = if editor.complaint.is_empty() { &item.text } else { editor.complaint };
        renderer.sketch.text(0, y - 1, heading.chars());
        if item.kind == Kind::Slider {
            draw_slider(renderer, item, y)
        } else {
            draw_editor(renderer, item, editor, y)
        }
    }
}
