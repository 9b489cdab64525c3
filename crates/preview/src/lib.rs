//! A page as a panel would show it, with no daemon and no device.

mod stand_in;

use std::sync::Arc;

use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_pages::{Facts, History, Layout, Page, SheetTime};
use lcdd_panel::controller::Frame;
use lcdd_panel::modules::Catalogue;
use lcdd_panel::orientation::Orientation;
use lcdd_panel::shown::Shown;
use lcdd_values::Json;

use crate::stand_in::{line, stand_in};

const MOST_SHEETS: usize = 64;

/// One sheet on a panel.
#[derive(Clone, Debug)]
pub struct SheetPreview {
    /// As a snapshot of the display would be.
    pub png: Vec<u8>,
    /// The rows of a character display.
    pub rows: Option<Vec<String>>,
    /// Why templates on it have failed.
    pub errors: Vec<String>,
}

/// A panel that is not there.
pub struct Preview {
    config: DisplayConfig,
}

impl Preview {
    /// For a module, in its usual size or in another that it knows. The error is for the user.
    pub fn of_module(catalogue: &Catalogue, module: &str, size: Option<&str>) -> Result<Self, String> {
        let size = size.map(|size| line("size", size)).unwrap_or_default();
        stand_in(catalogue, line("module", module) + &size).map(Self::of_display)
    }

    /// The same for a size that the module does not list, and for which a display gives an `offset`.
    pub fn of_unlisted_glass(catalogue: &Catalogue, module: &str, size: &str) -> Result<Self, String> {
        stand_in(catalogue, line("module", module) + &line("size", size) + "offset = [0, 0]\n")
            .map(Self::of_display)
    }

    /// For a display of the configuration.
    pub fn of_display(config: DisplayConfig) -> Self {
        Self { config }
    }

    /// The display that it stands for.
    pub fn config(&self) -> &DisplayConfig {
        &self.config
    }

    /// `upright` through the panel's own converter.
    fn convert(&self, upright: &Canvas) -> Shown {
        let DisplayConfig { panel, quarter_turns, settings, .. } = &self.config;
        let native = Orientation::new(panel, *quarter_turns).frame_of(upright);
        let mut converter = panel.family.converter(&panel.hardware);
        let mut frame = Frame::default();
        converter.convert(
            &native,
            &Damage::whole(native.size),
            &GlyphTable::default(),
            settings.dither,
            &mut frame,
        );
        Shown::of_frame(panel, &converter, &frame)
    }

    /// A canvas of this display, as its glass shows it.
    pub fn sheet(&self, canvas: &Canvas) -> Result<SheetPreview, String> {
        let shown = self.convert(canvas);
        Ok(SheetPreview {
            png: shown.png().map_err(|error| error.to_string())?,
            rows: self.config.has_cells().then(|| shown.text()),
            errors: Vec::new(),
        })
    }

    /// Each sheet of `page`. A graph without a history is level at its present value, and a control whose value is
    /// missing is at its default.
    pub fn show(&self, page: &Arc<Page>, facts: &Facts) -> Result<Vec<SheetPreview>, String> {
        let mut facts = facts.clone();
        for (name, default) in page.defaults() {
            if let (false, Ok(default)) = (facts.values.contains_key(name), Json::parse(&default)) {
                facts.set(name, default);
            }
        }
        for graph in page.graphs() {
            let level = graph.sample(&facts);
            facts
                .history
                .entry(graph.key().to_owned())
                .or_insert_with(|| History::from_fn(graph.span(), |_| level));
        }
        let mut layout = Layout::new(Arc::clone(page), self.config.screen());
        let mut canvas = Canvas::filled(self.config.size(), self.config.panel.family.depth().format(), 0);
        let mut glasses = Vec::new();
        loop {
            let drawn = layout.draw(&facts, SheetTime { sheet: glasses.len(), ..SheetTime::default() });
            drawn.patches.iter().for_each(|patch| canvas.apply(patch));
            let errors = layout.errors().map(str::to_owned).collect();
            glasses.push(SheetPreview { errors, ..self.sheet(&canvas)? });
            if glasses.len() >= drawn.sheets.min(MOST_SHEETS) {
                return Ok(glasses);
            }
        }
    }
}
