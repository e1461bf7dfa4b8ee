"""A scenario's `[random]`, and the cases that it makes with the `[sweep]`."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from pydantic import Field, model_validator

from twinline.files.schema.sweep import MAX_SHOTS, Sweep, refuse_conflicts
from twinline.files.syntax.documents import Refusal, Table, under, validated
from twinline.files.syntax.keys import normalised

SEED = "seed"
WHOLE_KEYS = {SEED, "circuit", "number", "smp_synch", "count_offset"}  # no fractions
_HOW = "must be a range such as { from = 0, to = 40 }, or a list of the values to draw from."


def uniform(*names: object) -> float:
    """A number in [0, 1) that depends only on `names`, so it is the same on any machine."""
    digest = hashlib.sha256(" ".join(map(str, names)).encode()).digest()
    return (int.from_bytes(digest[:8]) >> 11) / 2**53


class Range(Table):
    start: float = Field(alias="from")
    to: float
    log: bool = False

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.to < self.start:
            raise Refusal("to", f"is less than from, which is {self.start:g}. Swap the two.")
        if self.log and self.start <= 0:
            raise Refusal("from", "must be above 0 on a logarithmic scale. Raise it or remove log.")
        return self

    def at(self, share: float) -> float:
        """The value at `share` of the range, to seven digits so that it can be typed again."""
        if self.log:
            value = self.start ** (1 - share) * self.to**share
        else:
            value = self.start * (1 - share) + self.to * share
        return min(max(float(f"{value:.7g}"), self.start), self.to)

    def __str__(self) -> str:
        return f"{'log-' if self.log else ''}uniform from {self.start:g} to {self.to:g}"


class WholeRange(Table):
    start: int = Field(alias="from")
    to: int

    def at(self, share: float) -> int:
        return min(self.start, self.to) + int(share * (abs(self.to - self.start) + 1))

    def __str__(self) -> str:
        return f"a whole number from {self.start} to {self.to}"


@dataclass(frozen=True)
class Ranges:
    """A range for each number of a value such as [R, X]. One draw sets them all."""

    parts: tuple[Range, ...]

    def at(self, share: float) -> list[float]:
        return [part.at(share) for part in self.parts]

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self.parts))}], all by one draw"


@dataclass(frozen=True)
class ListedValues:
    values: tuple[object, ...]

    def at(self, share: float) -> object:
        return self.values[int(share * len(self.values))]

    def __str__(self) -> str:
        return f"one of {list(self.values)}"


Distribution = Range | WholeRange | Ranges | ListedValues


class _Shots(Table):
    shots: int = Field(ge=1, le=MAX_SHOTS)


@dataclass(frozen=True)
class Cases(Sequence[dict[str, object]]):
    """A study's shots, each as the keys that it changes.

    Every combination of the sweep gets the same draws. A draw depends on the seed, the key and the
    shot's number, so adding shots or keys leaves the earlier draws unchanged.
    """

    sweep: Sweep = field(default_factory=Sweep)
    drawn: Mapping[str, Distribution] = field(default_factory=dict)
    shots: int = 0  # for each combination; 0 without a [random]
    seed: int = 0

    @classmethod
    def from_tables(
        cls, sweep: Mapping[str, object], random: Mapping[str, object] | None, seed: int = 0
    ) -> Self:
        swept = Sweep.from_table(sweep)
        if random is None:
            return cls(swept)
        count = {key: value for key, value in random.items() if normalised(key) == "shots"}
        with under("random"):
            shots = validated(_Shots, count).shots
            drawn = _distributions({key: random[key] for key in random if key not in count})
        refuse_conflicts([*(("sweep", key) for key in swept.keys), *(("random", k) for k in drawn)])
        if shots * len(swept) > MAX_SHOTS:
            raise Refusal(
                ("random", "shots"),
                f"for each of the sweep's {len(swept):,} combinations make more than "
                f"{MAX_SHOTS:,}, the limit. Give fewer.",
            )
        return cls(swept, drawn, shots, seed)

    @property
    def keys(self) -> tuple[str, ...]:
        return (*self.sweep.keys, *self.drawn)

    @property
    def listed(self) -> dict[str, tuple[object, ...]]:
        """The values of each key that has a list, and not a range."""
        choices = {
            k: each.values for k, each in self.drawn.items() if isinstance(each, ListedValues)
        }
        return {**self.sweep.values, **choices}

    @property
    def typical(self) -> dict[str, object]:
        """Each list's first value, and the middle of each range."""
        first: dict[str, object] = self.sweep[0]
        return first | {
            key: each.at(0 if isinstance(each, ListedValues) else 0.5)
            for key, each in self.drawn.items()
        }

    def __len__(self) -> int:
        return len(self.sweep) * (self.shots or 1)

    def __getitem__(self, index: Any) -> Any:
        combination, number = divmod(range(len(self))[index], self.shots or 1)
        case = self.sweep[combination]
        if not self.shots:
            return case
        seed = next((value for key, value in case.items() if normalised(key) == SEED), self.seed)
        case |= {k: each.at(uniform(seed, normalised(k), number)) for k, each in self.drawn.items()}
        # Each shot has noise and instrument errors of its own, unless the file gives the seeds.
        if SEED not in map(normalised, case):
            case[SEED] = int(uniform(seed, SEED, number) * 2**31)
        return case


def _distributions(table: Mapping[str, object], prefix: str = "") -> dict[str, Distribution]:
    """The distribution of each dotted key, with nested tables flattened."""
    found: dict[str, Distribution] = {}
    for name, given in table.items():
        with under(name):
            if isinstance(given, Mapping) and {"from", "to"} & set(map(normalised, given)):
                whole = normalised(name.rpartition(".")[2]) in WHOLE_KEYS
                found[prefix + name] = validated(WholeRange, given) if whole else _range(given)
            elif isinstance(given, Mapping) and given:
                found |= _distributions(given, f"{prefix}{name}.")
            elif isinstance(given, list) and given:
                found[prefix + name] = ListedValues(tuple(given))
            else:
                raise Refusal((), _HOW)
    return found


def _range(table: Mapping[str, object]) -> Range | Ranges:
    lists = {key: value for key, value in table.items() if isinstance(value, list)}
    if len(lists) != 2:
        return validated(Range, table)
    first, second = lists.values()
    if not first or len(first) != len(second):
        raise Refusal("to", "and from must have as many numbers as each other, such as [R, X].")
    ends = (dict(zip(lists, pair, strict=True)) for pair in zip(first, second, strict=True))
    return Ranges(tuple(validated(Range, {**table, **each}) for each in ends))
