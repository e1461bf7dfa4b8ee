"""One bay's samples, with what its recorder says about them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from linemath.errors import LineMathError
from linemath.finding import Finding
from linemath.network import RealArray, Terminal
from linemath.signals.resampling import short_gaps_bridged
from linemath.signals.saturation import unclipped
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import LEAST_RATE_HZ

ROLES = ("VA", "VB", "VC", "IA", "IB", "IC")
_MOST_SAMPLES_PER_CYCLE = 256


@dataclass(frozen=True, eq=False)
class Recording:
    """Voltages that it lacks are zero. Where it has only 3I0, each phase holds a third."""

    name: str  # for messages
    waveforms: Waveforms
    start_ns: int  # by its own clock
    channels: Mapping[str, str]  # the record's name for each role that it has, or for "3I0"
    station: str = ""
    clock_error_s: float | None = None  # as its recorder states it
    sampler: Hashable = None  # recordings that share one were sampled together
    questionable: NDArray[np.bool_] | None = None  # [role, sample]
    per_unit: bool = False  # a wave recorder's filtered signals stand in for the currents
    warnings: tuple[Finding, ...] = ()
    # Gives the name, first state and times of change of each status channel that changes.
    status: Callable[[], Iterable[tuple[str, bool, tuple[float, ...]]]] = tuple

    @property
    def has_voltages(self) -> bool:
        return "VA" in self.channels

    @property
    def shows_waves(self) -> bool:
        # A rate that is worked out from the samples' times can fall a rounding error short.
        return round(self.waveforms.rate_hz) >= LEAST_RATE_HZ

    def rewired(self, wiring: RealArray) -> Self:
        flags = self.questionable
        flags = None if flags is None else flags[abs(wiring).argmax(axis=1)]
        return replace(self, waveforms=self.waveforms.rewired(wiring), questionable=flags)

    def for_phasors(self, frequency_hz: float) -> Self:
        """Thinned, with short gaps bridged and clipped currents restored."""
        old = self.waveforms
        cycle = old.rate_hz / frequency_hz
        volts, amperes = (short_gaps_bridged(each, cycle) for each in (old.volts, old.amperes))
        true_a = unclipped(amperes, cycle)
        message = f"{self.name}: the recorder cut off its currents' peaks, which were restored."
        clipped = (Finding("clipped", message),) * (true_a is not amperes)
        waveforms = replace(old, volts=volts, amperes=true_a)
        whole = replace(self, waveforms=waveforms, warnings=self.warnings + clipped)
        return whole.thinned(frequency_hz)

    def thinned(self, frequency_hz: float) -> Self:
        """Means of neighbouring samples, where there are far more than phasors need."""
        fast = self.waveforms
        block = int(fast.rate_hz / frequency_hz / _MOST_SAMPLES_PER_CYCLE)
        if block < 2:
            return self
        count = fast.count // block * block
        volts, amperes = (
            each[:, :count].reshape(3, -1, block).mean(axis=2)
            for each in (fast.volts, fast.amperes)
        )
        return replace(
            self,
            waveforms=Waveforms(fast.rate_hz / block, volts, amperes),
            start_ns=self.start_ns + round((block - 1) / 2 / fast.rate_hz * 1e9),
            questionable=None if self.questionable is None else self.questionable[:, :count:block],
        )

    def empty_channels(self, volts: bool = True) -> Finding | None:
        """Names those that hold no value at all: currents, and with `volts` voltages too."""
        rows = [*self.waveforms.volts, *self.waveforms.amperes, self.waveforms.amperes[0]]
        empty = [
            f"{self.channels[role]} (used as {role})"
            for role, row in zip((*ROLES, "3I0"), rows, strict=True)
            if role in self.channels and (volts or role[0] != "V") and np.isnan(row).all()
        ]
        message = (
            f"{self.name}: every sample is missing from {', '.join(empty)}. Export the record "
            "again, or name other channels in its channel map."
        )
        return Finding("missing_samples", message) if empty else None

    @contextmanager
    def named(self, volts: bool = True) -> Iterator[None]:
        """Put the record's name before what the mathematics has against it."""
        try:
            yield
        except LineMathError as error:
            if cause := self.empty_channels(volts):
                raise LineMathError(cause.code, cause.message) from error
            raise LineMathError(error.code, f"{self.name}: {error}") from error


@dataclass(frozen=True, eq=False)
class EndRecordings:
    terminal: Terminal
    power: Recording | None  # long enough for phasors, and with voltages
    wave: Recording | None = None  # fast enough for travelling waves
    parallel: dict[int, Recording] = field(default_factory=dict)

    def by_bay(self) -> dict[Terminal, Recording]:
        """The power-frequency recordings of this bay and its neighbours."""
        others = {Terminal(self.terminal.bus, n): each for n, each in self.parallel.items()}
        return ({self.terminal: self.power} if self.power else {}) | others
