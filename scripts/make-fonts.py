#!/usr/bin/env python3
"""Rebuild assets/fonts from Debian's xfonts-base and fonts-misaki, and drawn.txt. Needs freetype-py.

A font file starts with three bytes: cell width, cell height, bytes per glyph row. Records
follow in code point order: code point (24 bits), advance (8 bits), then the rows, each with
its leftmost pixel in the top bit. Everything is big-endian.
"""

from dataclasses import dataclass
from pathlib import Path

import freetype

OUTPUT = Path(__file__).resolve().parent.parent / "assets" / "fonts"
FIXED = Path("/usr/share/fonts/X11/misc")
MISAKI = Path("/usr/share/fonts/truetype/misaki/misaki_gothic.ttf")

ALPHABETS = [(0x20, 0x7E), (0xA0, 0x24F), (0x2B0, 0x2DD), (0x370, 0x4FF), (0x1E00, 0x1FFF)]
HEBREW = [(0x5BE, 0x5BE), (0x5D0, 0x5EA), (0x5F3, 0x5F4)]
SYMBOLS = [(0x2010, 0x2027), (0x2030, 0x205E), (0x2070, 0x20BF), (0x2100, 0x27BF), (0xFFFD, 0xFFFD)]
KANA = [(0x3001, 0x3015), (0x3041, 0x3096), (0x309B, 0x30FE)]
HALF_WIDTH_KANA = [(0xFF61, 0xFF9F)]
ROM_KANJI = [(0x4E07, 0x4E07), (0x5186, 0x5186), (0x5343, 0x5343)]


@dataclass
class Glyph:
    advance: int
    # x from the left edge; y from the baseline, so the row standing on it is -1.
    dots: set[tuple[int, int]]


Face = dict[int, Glyph]


def load(path: Path, ranges: list[tuple[int, int]], size: int | None = None) -> Face:
    face = freetype.Face(str(path))
    if size:
        face.set_pixel_sizes(0, size)
    glyphs: Face = {}
    for code in (code for first, last in ranges for code in range(first, last + 1)):
        if not face.get_char_index(code):
            continue
        face.load_char(chr(code), freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        slot, bitmap = face.glyph, face.glyph.bitmap
        rows: list[int] = bitmap.buffer
        dots = {
            (slot.bitmap_left + x, y - slot.bitmap_top)
            for y in range(bitmap.rows)
            for x in range(bitmap.width)
            if rows[y * bitmap.pitch + x // 8] & (0x80 >> x % 8)
        }
        glyphs[code] = Glyph(slot.advance.x // 64, dots)
    return glyphs


def fixed(name: str) -> Face:
    return load(FIXED / f"{name}.pcf.gz", ALPHABETS + HEBREW + SYMBOLS + HALF_WIDTH_KANA)


def drawn() -> Face:
    glyphs: Face = {}
    for block in (OUTPUT / "drawn.txt").read_text().split("\n:")[1:]:
        names, *rows = (line.split() for line in block.strip().splitlines())
        for characters, *art in zip(names, *rows, strict=True):
            dots = {(x, y - 7) for y, row in enumerate(art) for x, dot in enumerate(row) if dot == "#"}
            glyphs |= {ord(character): Glyph(6, dots) for character in characters}
    return glyphs


def doubled(glyph: Glyph) -> Glyph:
    """Twice as large, and lowered into the room for tails."""
    corners = [(0, 2), (1, 2), (0, 3), (1, 3)]
    return Glyph(12, {(2 * x + right, 2 * y + down) for x, y in glyph.dots for right, down in corners})


def in_lcd_cell(glyph: Glyph) -> Glyph | None:
    """The glyph within 5x8 dots, raised by a row if its tail is too long; None if it is too big."""
    for lift in (0, 1):
        dots = {(x, y - lift) for x, y in glyph.dots}
        if all(0 <= x < 5 and -7 <= y <= 0 for x, y in dots):
            return Glyph(6, dots)
    return None


def lcd_face(small_kana: Face) -> Face:
    """5x7 letters like a character ROM's. The 5x8 font's are a dot narrower, so they come last."""
    glyphs = dict(small_kana)
    for source in (fixed("5x8"), fixed("6x12"), fixed("6x10")):
        for code, glyph in source.items():
            if fitted := in_lcd_cell(glyph):
                glyphs[code] = fitted
    return glyphs


def write(width: int, height: int, ascent: int, glyphs: Face) -> None:
    row_bytes = (max(glyph.advance for glyph in glyphs.values()) + 7) // 8
    data = bytearray([width, height, row_bytes])
    for code, glyph in sorted(glyphs.items()):
        data += code.to_bytes(3, "big") + bytes([glyph.advance])
        for y in range(-ascent, height - ascent):
            row = sum(1 << (row_bytes * 8 - 1 - x) for x in range(glyph.advance) if (x, y) in glyph.dots)
            data += row.to_bytes(row_bytes, "big")
    (OUTPUT / f"{width}x{height}.bin").write_bytes(data)


def main() -> None:
    small_kana = load(MISAKI, KANA + ROM_KANJI, 8)
    medium_kana = load(FIXED / "12x13ja.pcf.gz", KANA + ROM_KANJI)
    large_kana = load(FIXED / "18x18ja.pcf.gz", KANA + ROM_KANJI)
    small = drawn()
    large = {code: doubled(glyph) for code, glyph in small.items()}
    letters = {code: Glyph(5, small[code].dots) for code in map(ord, "ЁЇ")}
    write(5, 8, 7, small_kana | fixed("5x8") | small | letters)
    write(6, 8, 7, lcd_face(small_kana) | small)
    write(6, 10, 8, small_kana | small | fixed("6x10"))
    write(6, 13, 11, medium_kana | small | fixed("6x13"))
    write(9, 15, 12, medium_kana | large | fixed("9x15"))
    write(10, 20, 16, large_kana | large | fixed("10x20"))


if __name__ == "__main__":
    main()
