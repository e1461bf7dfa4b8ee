"""Keys of a TOML file: how they may be spelt, and where they stand in its text."""

import re
from collections.abc import Mapping

Key = tuple[str | int, ...]


def normalised(word: object) -> str:
    """A key or choice in lower case, with underscores for hyphens and spaces."""
    return str(word).strip().lower().replace("-", "_").replace(" ", "_")


def as_written(key: Key, node: object) -> Key:
    """The key without the index 0, where [table] is written in place of [[table]]."""
    if not key:
        return key
    first, rest = key[0], key[1:]
    if isinstance(node, Mapping):
        if first == 0:
            return as_written(rest, node)
        node = next(
            (value for name, value in node.items() if normalised(name) == normalised(first)), None
        )
    elif isinstance(node, list) and isinstance(first, int) and first < len(node):
        node = node[first]
    return (first, *as_written(rest, node))


_HEADING = re.compile(r"\s*(\[\[?)([\w\s.\"'-]+)\]\]?\s*(#.*)?$")


def line_of(text: str, key: Key) -> int | None:
    """The line that sets `key`, or else the heading of the nearest table around it."""
    wanted = tuple(part if isinstance(part, int) else normalised(part) for part in key)
    counts: dict[Key, int] = {}
    table: Key = ()
    best, best_length = None, 0
    for number, line in enumerate(text.split("\n"), 1):
        if heading := _HEADING.match(line):
            here = table = _table_key(_dotted(heading[2]), heading[1] == "[[", counts)
        elif "=" in line and not line.lstrip().startswith("#"):
            here = (*table, *_dotted(line.partition("=")[0]))
        else:
            continue
        if here == wanted[: len(here)] and len(here) > best_length:
            best, best_length = number, len(here)
    return best


def _dotted(text: str) -> list[str]:
    return [normalised(part.strip().strip("\"'")) for part in text.split(".")]


def _table_key(names: list[str], repeats: bool, counts: dict[Key, int]) -> Key:
    key: Key = ()
    for depth, name in enumerate(names, 1):
        key = (*key, name)
        if repeats and depth == len(names):
            counts[key] = counts.get(key, -1) + 1
        if key in counts:
            key = (*key, counts[key])
    return key
