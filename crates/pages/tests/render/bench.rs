//! Pages on panels, with no daemon.

use std::sync::Arc;
use std::time::Duration;

use jiff::tz::TimeZone;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Canvas;
use lcdd_pages::{Book, Draft, Drawn, Facts, HISTORY, Layout, Page, SheetTime};
use lcdd_panel::modules::Catalogue;
use lcdd_preview::{Preview, SheetPreview};
use serde_json::{Value, json};

/// Saturday 14 March 2026, 12:30:05 UTC.
pub const NOON: i64 = 1_773_491_405;

pub fn at(second: i64) -> jiff::ZonedDateTime {
    jiff::Timestamp::from_second(second).unwrap().to_zoned_datetime(TimeZone::UTC)
}

/// A Pi at work, with `more` values.
pub fn facts(more: Value) -> Facts {
    let mut facts = Facts::new(at(NOON));
    let usual = json!({
        "host": "raspberrypi", "ip": "192.168.1.42", "cpu": 23.0, "memory": 41.2, "disk": 67.0, "load": 0.42,
        "temp": 48.3, "uptime": 273_600, "net": { "rx": 48_200, "tx": 1_300 },
    });
    for (name, value) in [usual, more].iter().flat_map(|values| values.as_object().unwrap()) {
        facts.set(name, value.clone());
    }
    let bump = |at: f64, middle: f64, width: f64| 1.0 / (1.0 + ((at - middle) / width).powi(4));
    let load = |at: f64| {
        12.0 + 68.0 * bump(at, 38.0, 9.0) + 34.0 * bump(at, 78.0, 6.0) + 11.0 * bump(at, 118.0, 14.0)
    };
    facts.history.insert(
        "cpu".to_owned(),
        (0..HISTORY).map(|at| Some(load(at as f64) + (at / 3 * 7 % 5) as f64)).collect(),
    );
    facts
}

/// A page with these keys.
pub fn page(keys: &str) -> Arc<Page> {
    Draft::read(&format!("[page.it]\n{keys}")).unwrap().book.page("it").unwrap().clone()
}

pub fn panel(module: &str, size: &str) -> Preview {
    Preview::of_module(&Catalogue::built_in(), module, Some(size)).unwrap()
}

/// The rows of each sheet on a character display.
pub fn cells(size: &str, page: &Arc<Page>, facts: &Facts) -> Vec<Vec<String>> {
    panel("HD44780", size).show(page, facts).unwrap().into_iter().map(|glass| glass.rows.unwrap()).collect()
}

pub fn picture(glass: &SheetPreview) -> image::RgbImage {
    image::load_from_memory(&glass.png).unwrap().into_rgb8()
}

/// A layout, and the canvas that its patches have gone to.
pub struct Live {
    pub layout: Layout,
    pub canvas: Canvas,
}

impl Live {
    pub fn new(page: &Arc<Page>, display: &DisplayConfig) -> Self {
        Self::of_layout(Layout::new(page.clone(), display.screen()), display)
    }

    pub fn of_layout(layout: Layout, display: &DisplayConfig) -> Self {
        Self { layout, canvas: Canvas::filled(display.size(), display.panel.family.depth().format(), 0) }
    }

    /// On a canvas that can be transparent.
    pub fn on_a_layer(layout: Layout, display: &DisplayConfig) -> Self {
        let format = display.panel.family.depth().format().with_transparency();
        Self { layout, canvas: Canvas::filled(display.size(), format, 0) }
    }

    pub fn draw(&mut self, facts: &Facts, sheet: usize, ms: u64) -> Drawn {
        let drawn = self.layout.draw(facts, SheetTime { sheet, elapsed: Duration::from_millis(ms) });
        drawn.patches.iter().for_each(|patch| self.canvas.apply(patch));
        drawn
    }

    pub fn row(&self, y: usize) -> String {
        (0..self.canvas.size.width).map(|x| char::from_u32(self.canvas.get(x, y)).unwrap()).collect()
    }
}

pub fn built_in(name: &str) -> Arc<Page> {
    Book::default().page(name).unwrap().clone()
}
