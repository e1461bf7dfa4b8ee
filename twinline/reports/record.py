"""A record as a notebook uses it: channels by name, phasors, a plot and a table."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from faultrecords import record as stored
from faultrecords.channels.bay import NO_OVERRIDES, select_bay
from faultrecords.channels.naming import Quantity, measured
from faultrecords.channels.scaling import primary_term
from faultrecords.errors import RecordError
from linemath.network import ComplexArray, RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.fitting import fault_basis
from twinline.arguments import checked
from twinline.errors import TwinlineError, user_errors
from twinline.files.records.storage import open_record
from twinline.files.syntax.documents import shown, suggest
from twinline.reports.display import Cells, Tabular, data_frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VOLTAGES, _CURRENTS = ("VA", "VB", "VC"), ("IA", "IB", "IC")
_UNITS = {Quantity.VOLTAGE: "V", Quantity.CURRENT: "A"}
_MOST_STATUS_DRAWN = 24
_HIGHEST_HARMONIC = 13

_Signals = dict[str, tuple[str, Any]]  # by name: the unit, and the values


@user_errors()
def read_record(path: str | Path) -> "Record":
    """COMTRADE by any of its files, CEV, a zip archive of either, or an SV capture."""
    return Record.of(open_record(path))


class Record(stored.Record, Tabular):
    """`record["IA"]` gives a channel's values, in primary volts or amperes, at `time_s`.

    Any channel's id will do. VA, VB, VC, IA, IB and IC also find the line's phases under other ids.
    """

    @classmethod
    def of(cls, record: stored.Record) -> Self:
        return cls(**{each.name: getattr(record, each.name) for each in fields(record)})

    def __getitem__(self, name: str) -> Any:
        return self._signal(name)[1]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __repr__(self) -> str:
        return f"<Record {next(self._summary())}>"

    @cached_property
    def _names(self) -> list[str]:
        return list(dict.fromkeys([*self._analog, *self._phases, *self._status]))

    @checked
    def phasors(self, time_s: float, cycles: float = 1.5) -> dict[str, complex]:
        """Primary rms phasors from the cycles that end at `time_s`.

        Harmonics are left out, and from 1.25 cycles a decaying offset too.
        They are of every analog channel, and the sequences V0, V1, V2, I0, I1 and I2 of the line's
        phases. Angles count from a cosine of nominal frequency that peaks at the first sample.
        """
        turns = self.time_s * self.frequency_hz
        end = time_s * self.frequency_hz
        window = (end - cycles + 1e-6 < turns) & (turns <= end + 1e-6)
        if not (
            1 <= cycles <= end + 0.05 and end <= turns[-1] + 0.05 and window.sum() >= 4 * cycles
        ):
            raise TwinlineError(
                "bad_value",
                f"{self.name}: has no {cycles:g} cycles that end at {time_s:g} s. It lasts "
                f"{self.duration_s:g} s at {self.frequency_hz:g} Hz. Give a time within it, and "
                "a cycle or more.",
            )
        weights = _phasor_weights(turns[window], cycles)
        signals = self._phases | self._analog
        found = {name: complex(weights @ values[window]) for name, (_, values) in signals.items()}
        for name, channel in zip(self._analog, self.analog, strict=True):
            found[name] *= cmath.rect(1, -math.tau * self.frequency_hz * channel.skew_s)
        for names in (each for each in (_VOLTAGES, _CURRENTS) if set(each) <= found.keys()):
            sequences = (TO_SEQUENCE @ [found[name] for name in names]).tolist()
            found = {f"{names[0][0]}{n}": each for n, each in enumerate(sequences)} | found
        return found

    @checked
    def plot(self, *names: str) -> "Figure":
        """Plot these channels, or else the line's phases and the status channels that change."""
        from twinline.reports.plots import draw_signals

        changing = [name for name, each in self._status.items() if np.ptp(each.values * 1)]
        usual = [*(self._phases or self._analog), *changing[:_MOST_STATUS_DRAWN]]
        by_unit: dict[str | None, dict[str, Any]] = defaultdict(dict)
        for name in names or usual:
            unit, values = self._signal(name)
            by_unit[unit][name] = values
        time_ms = self.time_s * 1e3 - (self.trigger_ns - self.start_ns) / 1e6
        return draw_signals(time_ms, by_unit, self.name)

    def to_frame(self) -> Any:
        """A pandas DataFrame with a column for each channel, indexed by `time_s`."""
        columns = {name: self[name] for name in self}
        return data_frame(columns, index=self.time_s).rename_axis("time_s")

    def _rows(self) -> Iterator[Cells]:
        for name, (unit, values) in self._analog.items():
            low, high = (float(each.reduce(values)) for each in (np.fmin, np.fmax))
            yield {"channel": name, "unit": unit, "min": low, "max": high}

    def _summary(self) -> Iterator[str]:
        yield (
            f"{self.name}: {len(self.time_s)} samples in {self.duration_s:.4g} s, of "
            f"{len(self.analog)} analog and {len(self.status)} status channels"
        )
        yield from (message for _, message in self.findings)

    def _signal(self, name: str) -> tuple[str | None, Any]:
        """A channel's unit and values. The unit of a status channel is None."""
        if isinstance(name, str):
            if found := self._analog.get(name) or self._phases.get(name):
                return found
            if name in self._status:
                return None, self._status[name].values
        remedy = suggest(name, self)
        raise TwinlineError("unknown_channel", f"{self.name}: has no {shown(name)}. {remedy}")

    @cached_property
    def _analog(self) -> _Signals:
        signals: _Signals = {}
        for number, channel in enumerate(self.analog, start=1):
            name = f"#{number}" if channel.id in signals else channel.id
            signals[name] = channel.unit, channel.values
            if kind := measured(channel):
                factor = primary_term(channel, kind[0], NO_OVERRIDES).factor
                signals[name] = _UNITS[kind[0]], channel.values * factor
        return signals

    @cached_property
    def _status(self) -> dict[str, stored.StatusChannel]:
        status: dict[str, stored.StatusChannel] = {}
        for number, each in enumerate(self.status, start=len(self.analog) + 1):
            status[f"#{number}" if each.id in status or each.id in self._analog else each.id] = each
        return status

    @cached_property
    def _phases(self) -> _Signals:
        """The phase channels that `locate` would choose, or none if it needs a channel map."""
        signals: _Signals = {}
        with suppress(RecordError):
            bay = select_bay(self)
            offset_s = (bay.start_ns - self.start_ns) / 1e9
            for names, unit, rows in ((_VOLTAGES, "V", bay.volts), (_CURRENTS, "A", bay.amperes)):
                for name, row in zip(names, () if rows is None else rows, strict=False):
                    time_s = offset_s + np.arange(len(row)) / bay.rate_hz
                    signals[name] = unit, np.interp(self.time_s, time_s, row)
        return signals


def _phasor_weights(turns: RealArray, cycles: float) -> ComplexArray:
    """Least-squares weights that give the fundamental's rms phasor.

    A decaying offset is fitted only from 1.25 cycles: in less it cannot be told from harmonics.
    """
    orders = np.arange(2, min(_HIGHEST_HARMONIC + 1, len(turns) / cycles / 2 - 0.5))
    angles = math.tau * np.outer(turns, orders)
    offsets = 3 if cycles >= 1.25 else 0
    fit = np.linalg.pinv(np.hstack([fault_basis(turns, offsets), np.cos(angles), np.sin(angles)]))
    return np.asarray((fit[0] + 1j * fit[1]) / math.sqrt(2))
