#!/usr/bin/env python3
"""Checks what Cargo cannot: the direction of imports within a crate, and that no files form a circle."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Module = tuple[str, ...]

# The daemon's folders. Each may import only from those before it.
DAEMON = ["background", "scene", "display", "values", "dialogs", "pages", "front", "daemon"]
FAMILIES: Module = ("families",)


def module_of(path: Path, source: Path) -> Module:
    parts = path.relative_to(source).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def code_of(path: Path) -> str:
    """The file without its comments and its unit tests."""
    return re.sub(r"//.*", "", path.read_text().split("#[cfg(test)]\nmod tests")[0])


def expanded(tree: str) -> list[str]:
    """The paths of a `use` tree, such as a::b and a::c for a::{b, c}."""
    group = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if not group:
        return [path for path in tree.split(",") if path]
    flat = ",".join(group[1] + item for item in group[2].split(",") if item)
    return expanded(tree[: group.start()] + flat + tree[group.end() :])


def paths_in(code: str) -> Iterator[str]:
    for tree in re.findall(r"\buse\s+([^;\"]+);", code):
        yield from expanded(re.sub(r"\s+as\s+\w+|\s", "", tree))
    yield from re.findall(r"\b(?:crate|super)(?:::\w+)+(?![\w:])", code)


def imports_of(module: Module, code: str, modules: set[Module]) -> set[Module]:
    found: set[Module] = set()
    for path in paths_in(code):
        names = path.split("::")
        target = list(module)
        for name in names:
            target = [] if name == "crate" else target[:-1] if name == "super" else [*target, name]
        while target and tuple(target) not in modules:
            target.pop()
        found.add(tuple(target))
    return found - {module, ()}


def is_within(inner: Module, outer: Module) -> bool:
    return inner[: len(outer)] == outer


def is_against_direction(module: Module, target: Module) -> bool:
    if not module or module[0] not in DAEMON or target[0] not in DAEMON:
        return False
    return DAEMON.index(target[0]) > DAEMON.index(module[0])


def is_another_familys(module: Module, target: Module) -> bool:
    if len(target) < 2 or not is_within(target, FAMILIES):
        return False
    return module != FAMILIES and not is_within(module, target[:2])


def faults_in(source: Path) -> Iterator[str]:
    files = {module_of(path, source): path for path in source.rglob("*.rs")}
    graph = {module: imports_of(module, code_of(path), set(files)) for module, path in files.items()}
    for module, targets in sorted(graph.items()):
        for target in sorted(targets):
            arrow = f"{files[module].relative_to(ROOT)} imports {'::'.join(target)}"
            if source == ROOT / "src" and is_against_direction(module, target):
                yield f"{arrow}, against the direction"
            elif is_another_familys(module, target):
                yield f"{arrow}, which is private to its family"
    # A folder's mod.rs declares its files and holds what they share, so those two may know each other.
    apart = {
        module: {target for target in targets if not is_within(module, target)}
        for module, targets in graph.items()
    }
    try:
        graphlib.TopologicalSorter(apart).prepare()
    except graphlib.CycleError as error:
        yield "a circle of imports: " + " <- ".join("::".join(module) for module in error.args[1])


def faults() -> Iterator[str]:
    for source in [ROOT / "src", *sorted(ROOT.glob("crates/*/src"))]:
        yield from faults_in(source)
    # A simulator may know the port traits, and nothing of the buses that drive them.
    for path in sorted((ROOT / "crates/sim/src").rglob("*.rs")):
        if re.search(r"lcdd_wire::(?!port\b)", code_of(path)):
            yield f"{path.relative_to(ROOT)} imports from lcdd_wire what belongs to the drivers"


def main() -> int:
    found = list(faults())
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
