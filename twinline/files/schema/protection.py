"""The scenario's `[protection]` table, whose keys the elements declare."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Annotated, Any

from pydantic import AfterValidator, Field, ValidationError, create_model

from ied.protection.catalogue import ELEMENTS
from linemath.network import Network
from scl.declarations import PLUGIN_KEY, ProtectionElement, ProtectionKeys, Setting
from twinline.files.syntax.documents import Refusal, Table, explain, suggest, under

_KEYS = {key: each for element in ELEMENTS for key, each in element.scenario_keys.items()}


def _within(setting: Setting, value: float) -> float:
    low, high = setting.limits
    if not low <= value <= high:
        raise ValueError(f"Give {low:g} to {high:g} {setting.unit}".rstrip())
    return value


def _table(name: str, keys: Mapping[str, Setting], **more: Any) -> Any:
    fields: dict[str, Any] = {
        key: (
            Annotated[float, AfterValidator(partial(_within, each))]
            if each.kind is float
            else each.kind,
            Field(None, description=each.description),
        )
        for key, each in keys.items()
    }
    return create_model(name, __base__=Table, **fields, **more)


Reach = Annotated[float, AfterValidator(partial(_within, _KEYS["zone1_reach"]))]
_PLUGINS: Any = {PLUGIN_KEY: (dict[str, dict[str, Any]], None)}
_RelayTable = _table("RelayTable", _KEYS, **_PLUGINS)
# The choices for all relays, and under `[protection.relay.NAME]` those of one that differs.
ProtectionTable = _table("ProtectionTable", _KEYS, **_PLUGINS, relay=(dict[str, _RelayTable], {}))  # type: ignore[valid-type]


def protection_keys(
    table: Any, network: Network, plugins: Sequence[ProtectionElement] | None
) -> ProtectionKeys:
    """Each relay's protection keys.

    An allowed plug-in that the file does not name runs in every relay. If `plugins` is None, no
    relay will run, and the plug-ins' tables are not read.
    """
    names = [terminal.name for terminal in network.terminals]
    with under("protection"):
        common = _given(table, plugins, {PLUGIN_KEY: {}})
        keys = dict.fromkeys(names, common)
        for name, own in table.relay.items():
            with under("relay", name):
                if name.strip().upper() not in names:
                    raise Refusal((), f"names no relay. Use one of: {', '.join(names)}.")
                keys[name.strip().upper()] = _given(own, plugins, common)
    named = {name for each in keys.values() for name in each[PLUGIN_KEY]}
    unnamed: dict[str, Any] = {each.name: {} for each in plugins or () if each.name not in named}
    return {name: own | {PLUGIN_KEY: own[PLUGIN_KEY] | unnamed} for name, own in keys.items()}


def _given(
    table: Any, plugins: Sequence[ProtectionElement] | None, common: dict[str, Any]
) -> dict[str, Any]:
    given: dict[str, Any] = common | table.model_dump(
        exclude_unset=True, exclude={"relay", PLUGIN_KEY}
    )
    for key, each in _KEYS.items():
        if each.above and given.get(key):
            least = given.get(each.above, _KEYS[each.above].default)
            if given[key] <= least:
                message = f"is {given[key]:g}. Give more than {each.above}, which is {least:g}."
                raise Refusal(key, message)
    allowed = {each.name: each for each in plugins or ()}
    given[PLUGIN_KEY] = own = dict(common[PLUGIN_KEY])
    for name, values in (table.plugin or {}).items() if plugins is not None else ():
        with under(PLUGIN_KEY, name):
            if name not in allowed:
                remedy = "Allow it with --plugin and the file that declares it."
                remedy += f" {suggest(name, allowed)}" if allowed else ""
                raise Refusal((), f"names code to run. {remedy}")
            try:
                checked = _plugin_table(allowed[name]).model_validate(values)
            except ValidationError as error:
                raise Refusal(*explain(error.errors()[0])) from None
        own[name] = own.get(name, {}) | checked.model_dump(exclude_unset=True)
    return given


@cache
def _plugin_table(element: ProtectionElement) -> Any:
    return _table(element.name, element.scenario_keys)
