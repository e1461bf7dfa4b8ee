"""Find where a relay stops operating, by halving the stretch in which that must be."""

from twinline.files.schema.plan.expectations import FAULT_QUANTITIES, REACH, SearchTable
from twinline.files.schema.plan.states import IMPEDANCE_SIZES
from twinline.testing.preparing.shots import unit_of
from twinline.testing.running.verdicts import Reading, amount, judged

_REACHES = (*FAULT_QUANTITIES, *IMPEDANCE_SIZES)  # a relay operates below these


class Bisection:
    """A binary search, which assumes that the outcome changes only once within the span."""

    def __init__(self, table: SearchTable) -> None:
        self._table, self._limits = table, table.limits(table.nominal)
        self._operates_low: bool | None = None
        self._low: float | None = None  # the highest value with the same outcome as the first
        self._high: float | None = None  # the lowest with the other

    def next_value(self) -> float | None:
        (start, end), low, high = self._table.span, self._low, self._high
        if low is None:
            return start
        if high is None:
            never_operates = self._table.quantity in _REACHES and not self._operates_low
            return None if never_operates or low == end else end
        if high - low > self._table.resolution_at(low):
            return (low + high) / 2
        # However coarse the resolution, the verdict must not rest on it.
        return next((edge for edge in self._limits[:2] if low < edge < high), None)

    def note(self, value: float, operated: bool) -> None:
        if self._operates_low is None:
            self._operates_low = operated
        if operated == self._operates_low:
            self._low = value
        else:
            self._high = value

    def reading(self) -> Reading:
        quantity, limits = self._table.quantity, self._limits
        is_reach, unit = quantity in _REACHES, unit_of(quantity)
        name = "pick-up" if not is_reach else "Rf" if quantity == "rf_ohm" else "reach"
        start, end = (amount(each, unit) for each in self._table.span)
        reading = Reading(name, unit, limits)
        if self._low is not None and self._high is not None:
            found = judged(reading, (self._low + self._high) / 2)
            if found.problem and (quantity == REACH or quantity in IMPEDANCE_SIZES):
                way = "over" if self._high > limits.high else "under"
                return found._replace(problem=f"It {way}reaches: {found.found}.")
            return found
        if self._operates_low is None:
            return reading
        if is_reach and self._operates_low:
            if (
                self._table.max is None
                and self._table.bounded
                and limits.low <= self._table.span[1]
            ):
                return reading._replace(word=f"over {end}")
            return reading._replace(problem=f"It still operated at {end}.")
        if is_reach:
            if (
                self._table.min is None
                and self._table.bounded
                and limits.high >= self._table.span[0]
            ):
                return reading._replace(word=f"under {start}")
            return reading._replace(problem=f"It did not operate even at {start}.")
        outcome = (
            "operated at both {} and {}" if self._operates_low else "operated at neither {} nor {}"
        )
        return reading._replace(problem=f"It {outcome.format(start, end)}.")
