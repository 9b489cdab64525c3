#!/usr/bin/env python3
"""Rebuild assets/pages/face.ttf from Debian's fonts-roboto-unhinted and
fonts-material-design-icons-iconfont. Needs fonttools. An argument replaces /usr/share/fonts.

Each line of icons.txt gives an icon's name, the character that stands for it in every built-in
font, and its name among the Material Icons.
"""

import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

OUTPUT = Path(__file__).resolve().parent.parent / "assets" / "pages"
FONTS = Path(sys.argv[1] if sys.argv[1:] else "/usr/share/fonts") / "truetype"
LETTERS = FONTS / "roboto/unhinted/RobotoTTF/Roboto-Medium.ttf"
ICONS = FONTS / "material-design-icons-iconfont/MaterialIcons-Regular.ttf"

ALPHABETS = [(0x20, 0x7E), (0xA0, 0x17F), (0x218, 0x21B), (0x384, 0x3CE), (0x400, 0x45F), (0x490, 0x491)]
SYMBOLS = [(0x2013, 0x2026), (0x2030, 0x203A), (0x2080, 0x2089), (0x20AC, 0x20AC), (0x2212, 0x2212)]
EM = 2048
CAP_HEIGHT = 1456
ICON_BEARING = 80


def icon_glyphs(font: TTFont) -> dict[str, str]:
    """The glyph of each icon, by the name whose ligature it is."""
    letters = {glyph: chr(code).lower() for code, glyph in font.getBestCmap().items()}
    return {
        "".join(letters[part] for part in [first, *ligature.Component]): ligature.LigGlyph
        for lookup in font["GSUB"].table.LookupList.Lookup
        for table in lookup.SubTable
        for first, ligatures in getattr(table, "ExtSubTable", table).ligatures.items()
        for ligature in ligatures
    }


def main() -> None:
    letters, icons = TTFont(LETTERS), TTFont(ICONS)
    glyphs, advances, names = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": 0}, {}

    def add(code: int, font: TTFont, glyph: str, matrix: tuple[float, ...], advance: int) -> None:
        shapes, pen = font.getGlyphSet(), TTGlyphPen(None)
        outline = DecomposingRecordingPen(shapes)
        shapes[glyph].draw(outline)
        outline.replay(TransformPen(pen, matrix))
        names[code] = f"u{code:05X}"
        glyphs[names[code]], advances[names[code]] = pen.glyph(), advance

    for code, glyph in letters.getBestCmap().items():
        if any(first <= code <= last for first, last in ALPHABETS + SYMBOLS):
            add(code, letters, glyph, (1, 0, 0, 1, 0, 0), letters["hmtx"][glyph][0])
    by_name, scale = icon_glyphs(icons), EM / icons["head"].unitsPerEm
    for line in (OUTPUT / "icons.txt").read_text().splitlines():
        _, character, name = line.split()
        bounds = BoundsPen(icons.getGlyphSet())
        icons.getGlyphSet()[by_name[name]].draw(bounds)
        left, _, right, _ = bounds.bounds
        matrix = (scale, 0, 0, scale, ICON_BEARING - left * scale, (CAP_HEIGHT - EM) / 2)
        add(ord(character), icons, by_name[name], matrix, round((right - left) * scale) + 2 * ICON_BEARING)

    builder = FontBuilder(EM)
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (advances[name], glyphs[name].xMin) for name in glyphs})
    builder.setupHorizontalHeader(ascent=1900, descent=-500)
    notice = "Parts of Roboto (Google) and Material Icons (Material Design Authors), Apache-2.0"
    builder.setupNameTable({"familyName": "lcdd pages", "styleName": "Regular", "copyright": notice})
    builder.setupPost(keepGlyphNames=False)
    builder.save(OUTPUT / "face.ttf")


if __name__ == "__main__":
    main()
