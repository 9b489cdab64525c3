#!/usr/bin/env python3
"""Rebuild assets/blue-noise.bin: the ranks of a 64x64 tile, as little-endian 16-bit numbers.

The method is Ulichney's void-and-cluster, on a torus so that the tile repeats without a seam.
"""

import math
import random
from pathlib import Path

SIDE = 64
CELLS = SIDE * SIDE
SIGMA = 1.5
REACH = range(-8, 9)
# Whole numbers, so that adding and removing a dot leaves no rounding behind.
KERNEL = [(x, y, round(1e9 * math.exp(-(x * x + y * y) / (2 * SIGMA**2)))) for x in REACH for y in REACH]


class Pattern:
    def __init__(self, dots: set[int]) -> None:
        self.dots: set[int] = set()
        self.crowding: list[int] = [0] * CELLS
        for dot in dots:
            self.toggle(dot)

    def toggle(self, cell: int) -> int:
        self.dots ^= {cell}
        sign = 1 if cell in self.dots else -1
        for x, y, weight in KERNEL:
            self.crowding[(cell // SIDE + y) % SIDE * SIDE + (cell + x) % SIDE] += sign * weight
        return cell

    def thin_tightest_cluster(self) -> int:
        return self.toggle(max(sorted(self.dots), key=self.crowding.__getitem__))

    def fill_largest_void(self) -> int:
        empty = (cell for cell in range(CELLS) if cell not in self.dots)
        return self.toggle(min(empty, key=self.crowding.__getitem__))


def main() -> None:
    growing = Pattern(set(random.Random(1).sample(range(CELLS), CELLS // 10)))
    while growing.thin_tightest_cluster() != growing.fill_largest_void():
        pass
    shrinking = Pattern(growing.dots)
    seeds = len(growing.dots)
    ranks = {shrinking.thin_tightest_cluster(): rank for rank in reversed(range(seeds))}
    ranks |= {growing.fill_largest_void(): rank for rank in range(seeds, CELLS)}
    output = Path(__file__).resolve().parent.parent / "assets" / "blue-noise.bin"
    output.write_bytes(b"".join(ranks[cell].to_bytes(2, "little") for cell in range(CELLS)))


if __name__ == "__main__":
    main()
