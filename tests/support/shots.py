"""Closed-loop shots on the shipped line."""

from twinline.files.scenario import demo_scenario, load_scenario
from twinline.jobs.shot.virtual import run_virtual


def calero(**overrides):
    """The shipped scenario. `fault__rf_ohm=10` changes its key `fault.rf_ohm`."""
    dotted = {key.replace("__", "."): value for key, value in overrides.items()}
    return load_scenario(demo_scenario()).varied(dotted)


def shoot(**overrides):
    return run_virtual(calero(**overrides))


def tripped(shot):
    return {name for name, outcome in shot.ieds.items() if outcome.tripped}


def error_percent(shot, name, method=None):
    """A relay's error of location, in per cent of its line."""
    location = shot.ieds[name].location
    found_km = location["methods"][method] if method else location["distance_km"]
    return abs(found_km - shot.true_km(name)) / shot.scenario.network.length_m(int(name[-1])) * 1e5


def warning_codes(location):
    return {warning["code"] for warning in location["warnings"]}
