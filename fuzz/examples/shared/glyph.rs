//! What must hold for a glyph of any bitmap font.

use crate::mask::Mask;

/// More glyphs of one file take the same paths.
pub const MOST: usize = 8;

fn inked(mask: &Mask) -> usize {
    assert_eq!(mask.coverage.len(), (mask.extent.width * mask.extent.height) as usize);
    mask.coverage.iter().filter(|&&coverage| coverage > 0).count()
}

/// Its pixels fill its extent, and trimming and enlarging it loses none.
pub fn check(glyph: Option<Mask>) {
    let Some(glyph) = glyph else { return };
    if let Some(doubled) = glyph.trimmed(2) {
        assert_eq!(inked(&doubled), 4 * inked(&glyph));
    }
}
