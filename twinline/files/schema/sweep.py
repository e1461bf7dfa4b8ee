"""A scenario's `[sweep]`, and the dotted keys by which it varies the scenario."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from twinline.files.schema.places import PLACE_KEYS
from twinline.files.syntax.documents import Refusal
from twinline.files.syntax.keys import normalised

MAX_SHOTS = 1_000_000

Overrides = Mapping[str, object]


@dataclass(frozen=True)
class Sweep(Sequence[dict[str, object]]):
    """Every combination of the values is a shot. The last key varies fastest."""

    values: Mapping[str, tuple[object, ...]] = field(default_factory=dict)

    @classmethod
    def from_table(cls, table: Mapping[str, object]) -> Self:
        sweep = cls(dict(_flattened(table, ())))
        refuse_conflicts(("sweep", key) for key in sweep.keys)
        if math.prod(map(len, sweep.values.values())) > MAX_SHOTS:
            raise Refusal(
                "sweep",
                f"has more than {MAX_SHOTS:,} shots, the limit. Shorten its lists or split it.",
            )
        return sweep

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(self.values)

    def __len__(self) -> int:
        return math.prod(map(len, self.values.values()))

    def __getitem__(self, index: Any) -> Any:
        index, chosen = range(len(self))[index], {}
        for key in reversed(self.keys):
            index, position = divmod(index, len(self.values[key]))
            chosen[key] = self.values[key][position]
        return dict(reversed(chosen.items()))


def refuse_conflicts(keys: Iterable[tuple[str, str]]) -> None:
    """Refuse two (table, dotted key) pairs that set the same value.

    The later would override the earlier, and the results would still be labelled with both.
    """
    seen: dict[tuple[object, ...], tuple[str, str]] = {}
    for table, key in keys:
        *parents, last = key.split(".")
        place = (
            *(normalised(each) for each in parents if each != "1"),
            _alternative_keys(parents, last),
        )
        if (earlier := seen.setdefault(place, (table, key))) != (table, key):
            raise Refusal(
                (table, *key.split(".")),
                f"and {'.'.join(earlier)} set the same thing. Keep one, or list whole tables, "
                'as in fault = [{ type = "AG", distance_km = 4 }, { type = "AG", bus = "S" }].',
            )


def _flattened(
    table: Mapping[str, object], prefix: tuple[str, ...]
) -> Iterator[tuple[str, tuple[object, ...]]]:
    """Each dotted key with its values, with nested tables flattened."""
    for name, values in table.items():
        key = (*prefix, name)
        if isinstance(values, Mapping):
            yield from _flattened(values, key)
        elif isinstance(values, list | tuple) and values:
            yield ".".join(key), tuple(values)
        else:
            raise Refusal(
                ("sweep", *key), "must be a list of the values to try, such as [4, 20, 36]."
            )


def overridden(data: Mapping[str, Any], overrides: Overrides) -> dict[str, Any]:
    """A copy of a scenario's data with the dotted keys set. A value of None removes its key.

    In a list of tables a number picks one, counting from 1; without a number the first is meant.
    """
    result: dict[str, Any] = _copied(dict(data))
    for dotted, value in overrides.items():
        *parents, last = dotted.split(".")
        table = _table_at(result, parents, dotted)
        replaced = (normalised(last),) if value is None else _alternative_keys(parents, last)
        for key in [key for key in table if normalised(key) in replaced]:
            del table[key]
        if value is not None:
            table[last] = _copied(value)
    return result


def is_given(data: Mapping[str, Any], dotted: str) -> bool:
    *parents, last = dotted.split(".")
    table = _table_at(_copied(dict(data)), parents, dotted)
    return any(normalised(key) in _alternative_keys(parents, last) for key in table)


def _copied(value: Any) -> Any:
    """Copy nested dicts and lists. It runs for every shot, where `deepcopy` is too slow."""
    if isinstance(value, dict):
        return {key: _copied(each) for key, each in value.items()}
    return [_copied(each) for each in value] if isinstance(value, list) else value


def _alternative_keys(parents: list[str], last: str) -> tuple[str, ...]:
    """The key, and any that it replaces: all of a fault's place keys are alternatives."""
    in_fault = bool(parents) and normalised(parents[0]) == "fault"
    return PLACE_KEYS if in_fault and normalised(last) in PLACE_KEYS else (normalised(last),)


def _table_at(data: dict[str, Any], parts: list[str], dotted: str) -> dict[str, Any]:
    node: Any = data
    for part in parts:
        if part.isdecimal():
            tables = node if isinstance(node, list) else [node]
            if len(part) > 6 or not 1 <= int(part) <= len(tables):
                raise Refusal(dotted, f"names a table that is not there. Count 1 to {len(tables)}.")
            node = tables[int(part) - 1]
        else:
            table = _first(node, dotted)
            node = table.setdefault(
                next((k for k in table if normalised(k) == normalised(part)), part), {}
            )
    return _first(node, dotted)


def _first(node: object, dotted: str) -> dict[str, Any]:
    table = node[0] if isinstance(node, list) and node else node
    if not isinstance(table, dict):
        raise Refusal(dotted, "leads inside a value that is not a table. Give the whole value.")
    return table
