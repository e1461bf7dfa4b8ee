"""The station files that ship with twinline."""

from pathlib import Path


def calero_scd() -> Path:
    """The SCD of the demo: Calero's 230 kV, 40 km double circuit."""
    return Path(__file__).with_name("calero.scd")
