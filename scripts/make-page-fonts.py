#!/usr/bin/env python3
"""Rebuild assets/pages/face.ttf and bold.ttf from Debian's fonts-roboto-unhinted and
fonts-material-design-icons-iconfont. Needs fonttools. An argument replaces /usr/share/fonts.

Each line of icons.txt gives an icon's name, the character that stands for it in every built-in
font, its name among the Material Icons or "drawn" for one of `drawn_icons`, and for some weather
the colour that it has by default.
"""

import math
import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

OUTPUT = Path(__file__).resolve().parent.parent / "assets" / "pages"
FONTS = Path(sys.argv[1] if sys.argv[1:] else "/usr/share/fonts") / "truetype"
ROBOTO = FONTS / "roboto/unhinted/RobotoTTF"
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


Point = tuple[float, float]
# In a box of 24 by 24 with y downwards, as the Material Icons are designed.
Polygon = list[Point]


def around(x: float, y: float, radius: float, degrees: float) -> Point:
    return x + radius * math.cos(math.radians(degrees)), y + radius * math.sin(math.radians(degrees))


def disc(x: float, y: float, radius: float) -> Polygon:
    return [around(x, y, radius, degrees) for degrees in range(0, 360, 10 if radius > 2 else 30)]


def stroke(start: Point, end: Point, radius: float = 1) -> Polygon:
    """A line with round ends."""
    heading = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    turns = range(-90, 91, 30 if radius < 2 else 10)
    head = [around(*end, radius, heading + turn) for turn in turns]
    return head + [around(*start, radius, heading + 180 + turn) for turn in turns]


def cloud(x: float, y: float, grown: float = 0) -> list[Polygon]:
    """20 wide and 13 high from this corner, with a rim of `grown` around it."""
    foot = stroke((x + 4, y + 9), (x + 16, y + 9), 4 + grown)
    return [foot, disc(x + 10, y + 6, 6 + grown), disc(x + 4.6, y + 8.4, 4.6 + grown)]


def is_inside(point: Point, convex: Polygon) -> bool:
    edges = zip(convex, convex[1:] + convex[:1], strict=True)
    return all((b[0] - a[0]) * (point[1] - a[1]) >= (b[1] - a[1]) * (point[0] - a[0]) for a, b in edges)


def sun_behind(x: float, y: float, cover: list[Polygon]) -> list[Polygon]:
    """What `cover` leaves of a sun. Its centre must be in sight."""

    def edge(degrees: int) -> Point:
        ray = (around(x, y, tenths / 10, degrees) for tenths in range(42, -1, -1))
        return next(point for point in ray if not any(is_inside(point, part) for part in cover))

    rays = [stroke(around(x, y, 6.2, degrees), around(x, y, 7.2, degrees)) for degrees in range(135, 316, 45)]
    return [[edge(degrees) for degrees in range(0, 360, 6)], *rays]


def blade(degrees: int) -> Polygon:
    """A drop that leans around the hub."""
    head = around(12, 12, 7, degrees)
    tip = around(12, 12, 2.8, degrees - 25)
    return [tip, *(around(*head, 4, degrees + turn) for turn in range(-130, 131, 13))]


def drawn_icons() -> dict[str, list[Polygon]]:
    """Those that the Material Icons lack, in their manner. Polygons run clockwise, and may overlap."""

    def rain(x: float, length: float) -> Polygon:
        return stroke((x, 17.5), (x - length / 3, 17.5 + length))

    def flake(x: float) -> list[Polygon]:
        turns = (30, 90, 150)
        return [stroke(around(x, 19.7, 2.6, turn), around(x, 19.7, -2.6, turn), 0.7) for turn in turns]

    high = cloud(2, 1.5)
    bolt: Polygon = [(11, 13), (15.5, 13), (13.3, 17), (16, 17), (10, 24), (11.4, 19.4), (8.6, 19.4)]
    return {
        "partlycloudy": cloud(5, 9) + sun_behind(7.2, 9, cloud(5, 9, 1.2)),
        "fog": [*high, stroke((4, 17.5), (20, 17.5)), stroke((7, 21.5), (17, 21.5))],
        "rainy": high + [rain(x, 2.5) for x in (7.5, 12.5, 17.5)],
        "pouring": high + [rain(x, 5) for x in (6.2, 10.6, 15, 19.4)],
        "lightning": [*high, bolt],
        "lightning-rainy": [*high, bolt, rain(6, 3), rain(19.5, 3)],
        "hail": high + [disc(x, y, 1.6) for x, y in ((6.5, 18), (12, 21), (17.5, 18))],
        "snowy": high + flake(7.5) + flake(16.5),
        "snowy-rainy": [*high, *flake(7.5), rain(14.5, 4), rain(19, 4)],
        "fan": [disc(12, 12, 1.8), *(blade(degrees) for degrees in (30, 150, 270))],
    }


def outline_of(font: TTFont, glyph: str, scale: float = 1) -> RecordingPen:
    shapes, scaled = font.getGlyphSet(), RecordingPen()
    outline = DecomposingRecordingPen(shapes)
    shapes[glyph].draw(outline)
    outline.replay(TransformPen(scaled, (scale, 0, 0, scale, 0, 0)))
    return scaled


def outline_of_polygons(polygons: list[Polygon]) -> RecordingPen:
    outline = RecordingPen()
    pen = TransformPen(outline, (EM / 24, 0, 0, -EM / 24, 0, EM))
    for first, *rest in polygons:
        pen.moveTo(first)
        for point in rest:
            pen.lineTo(point)
        pen.closePath()
    return outline


def icon_outlines() -> dict[int, RecordingPen]:
    """By their characters, each in a box of one em."""
    material = TTFont(ICONS)
    by_name, scale, drawn = icon_glyphs(material), EM / material["head"].unitsPerEm, drawn_icons()
    outlines = {}
    for line in (OUTPUT / "icons.txt").read_text().splitlines():
        name, character, source = line.split()[:3]
        if source == "drawn":
            outlines[ord(character)] = outline_of_polygons(drawn[name])
        else:
            outlines[ord(character)] = outline_of(material, by_name[source], scale)
    return outlines


def build(file: str, style: str, letters: TTFont, icons: dict[int, RecordingPen]) -> None:
    glyphs, advances, names = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": 0}, {}

    def add(code: int, outline: RecordingPen, offset: Point, advance: int) -> None:
        pen = TTGlyphPen(None)
        outline.replay(TransformPen(pen, (1, 0, 0, 1, *offset)))
        names[code] = f"u{code:05X}"
        glyphs[names[code]], advances[names[code]] = pen.glyph(), advance

    for code, glyph in letters.getBestCmap().items():
        if any(first <= code <= last for first, last in ALPHABETS + SYMBOLS):
            add(code, outline_of(letters, glyph), (0, 0), letters["hmtx"][glyph][0])
    for code, outline in icons.items():
        bounds = BoundsPen(None)
        outline.replay(bounds)
        left, _, right, _ = bounds.bounds
        offset = (ICON_BEARING - left, (CAP_HEIGHT - EM) / 2)
        add(code, outline, offset, round(right - left) + 2 * ICON_BEARING)

    builder = FontBuilder(EM)
    builder.font.recalcTimestamp = False
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (advances[name], glyphs[name].xMin) for name in glyphs})
    builder.setupHorizontalHeader(ascent=1900, descent=-500)
    notice = "Parts of Roboto (Google) and Material Icons (Material Design Authors), Apache-2.0"
    builder.setupNameTable({"familyName": "lcdd pages", "styleName": style, "copyright": notice})
    builder.setupPost(keepGlyphNames=False)
    builder.save(OUTPUT / file)


def main() -> None:
    build("face.ttf", "Regular", TTFont(ROBOTO / "Roboto-Medium.ttf"), icon_outlines())
    build("bold.ttf", "Bold", TTFont(ROBOTO / "Roboto-Black.ttf"), {})


if __name__ == "__main__":
    main()
