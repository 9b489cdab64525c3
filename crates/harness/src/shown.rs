//! What a simulated module shows, as a snapshot.

use lcdd_draw::Depth;
use lcdd_draw::font::rom::Rom;
use lcdd_panel::Panel;
use lcdd_panel::controller::{Frame, Slots};
use lcdd_panel::convert::Converter;
use lcdd_panel::shown::{Content, Shown, ShownCell};
use lcdd_sim::{Appearance, Cell};

use crate::character::mask;

/// A cell reads as the character that was `meant`, if it has that one's glyph or its look-alike.
fn read_cell(cell: Cell, meant: char, rom: Rom, slots: &Slots) -> ShownCell {
    match cell {
        Cell::Rom(printed) => {
            let is_as_meant = rom.code(meant).is_some_and(|code| mask(rom).character(code) == printed);
            ShownCell::of_rom(if is_as_meant { meant } else { printed }, printed)
        }
        Cell::Custom(dots) => ShownCell::of_custom(dots, meant, slots),
    }
}

/// The `glass` of the module that stands in for `panel`. `converter` made `frame`, the last that it was sent.
/// None if the simulated glass is of another kind or size than the panel's.
pub fn shown(panel: &Panel, converter: &Converter, frame: &Frame, glass: Appearance) -> Option<Shown> {
    let area = panel.size().area();
    let content = match (glass, converter, panel.family.depth()) {
        (Appearance::Cells(cells), Converter::Text(text), Depth::Cells(rom)) => {
            let read = |(cell, (chip, meant))| read_cell(cell, meant, rom, frame.slots(chip));
            Content::Cells(cells.into_iter().zip(text.meanings()).map(read).collect())
        }
        (Appearance::Drive(drives), Converter::Gray(gray), _) if drives.len() == area => {
            let is_negative = panel.hardware.is_negative;
            let shade = |drive: u8| gray.look(if is_negative { drive } else { !drive });
            Content::Grays(drives.into_iter().map(shade).collect())
        }
        (Appearance::Colors(colors), ..) if colors.len() == area => Content::Colors(colors),
        _ => return None,
    };
    Some(Shown::new(panel, content))
}
