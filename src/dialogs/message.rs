//! A message on a pixel panel, which looks like a dialog. It takes no input, and is drawn only once.

use lcdd_base::error::Result;
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Patch;
use lcdd_draw::{Painter, TextStyle};
use lcdd_pages::{Dialog, DialogKind, Layout, SheetTime};

use super::view::no_facts;

/// In characters. A dialog cuts a longer text short.
const LONGEST: usize = 1000;

/// `text` as a patch for all of `display`. It may read fonts, so it is not for the event thread.
///
/// Where that look would lose some of the text, `painter` sets it in the display's own font.
pub fn message(text: &str, display: &DisplayConfig, painter: &Painter) -> Result<Patch> {
    let has_defined_glyph = text.chars().any(|character| painter.glyphs.get(character).is_some());
    // Without colour a dialog's lines are low, and another script would be transliterated in them.
    let needs_taller_rows = !display.has_color() && !painter.is_quick(text, &TextStyle::default());
    if has_defined_glyph || needs_taller_rows || text.chars().count() > LONGEST {
        return painter.message(text);
    }
    let dialog = Dialog { text: text.to_owned(), kind: DialogKind::Message };
    let mut drawn = Layout::of_dialog(&dialog, display.screen()).draw(&no_facts(), SheetTime::default());
    match drawn.patches.pop() {
        Some(patch) if drawn.sheets == 1 && drawn.next.is_none() => Ok(patch),
        _ => painter.message(text),
    }
}
