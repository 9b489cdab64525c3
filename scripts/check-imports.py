#!/usr/bin/env python3
"""Checks src/: imports point one way, no files form a circle, and families keep to themselves."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
Module = tuple[str, ...]

# The folders that each may import from.
ALLOWED: dict[str, set[str]] = {
    "base": set(),
    "wire": {"base"},
    "sim": {"base", "wire"},
    "scene": {"base"},
    "panel": {"base", "wire", "scene"},
    "harness": {"base", "wire", "sim", "scene", "panel"},
    "display": {"base", "wire", "sim", "scene", "panel", "harness"},
    "front": {"base", "wire", "sim", "scene", "panel", "harness", "display"},
    "daemon": {"base", "wire", "sim", "scene", "panel", "harness", "display", "front"},
    "ctl": {"base", "wire", "sim", "scene", "panel", "harness", "display", "front", "daemon"},
}
# A simulator may know the port traits, and nothing of the buses that drive them.
PORTS: Module = ("wire", "port")
FAMILIES: Module = ("panel", "families")


def module_of(path: Path) -> Module:
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] == "mod" else parts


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


def faults() -> Iterator[str]:
    files = {module_of(path): path for path in SOURCE.rglob("*.rs") if path.parent != SOURCE}
    graph = {module: imports_of(module, code_of(path), set(files)) for module, path in files.items()}
    for module, targets in sorted(graph.items()):
        for target in sorted(targets):
            arrow = f"{'::'.join(module)} imports {'::'.join(target)}"
            if target[0] != module[0] and target[0] not in ALLOWED.get(module[0], set()):
                yield f"{arrow}, against the direction"
            elif module[0] == "sim" and target[0] == "wire" and not is_within(target, PORTS):
                yield f"{arrow}, which belongs to the drivers"
            elif len(target) > 2 and is_within(target, FAMILIES) and module not in (FAMILIES, target[:3]):
                if not is_within(module, target[:3]) and module[0] != "harness":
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


def main() -> int:
    found = list(faults())
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
