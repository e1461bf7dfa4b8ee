"""Every type of a built SCD, against the IEC's definitions of parts 7-2, 7-3, 7-4 and 8-1."""

import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

from scl.stations import calero_scd
from tests.support.data import need_data
from tests.support.stations import corridor, edited, scd_of, schema_errors
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.station_file import scd_for

EXAMPLES = Path(__file__).parents[2] / "examples"
PARTS = ("7-2_2007B5", "7-3_2007B5", "7-4_2007B5", "8-1_2003A2")
# Conditions that hold for every type that we could write: "Mmulti" asks for one at least.
MANDATORY = {"M", "Mmulti"}
OF_LLN0 = {"MOrootLD", "MOln0", "MFln0", "MONamPlt"}


@cache
def definitions():
    """By tag and name. A common data class has one for each variant."""
    found = defaultdict(list)
    for part in PARTS:
        for each in etree.parse(need_data(f"public/nsd/IEC_61850-{part}.nsd")).iter("{*}*"):
            found[etree.QName(each).localname, each.get("name") or each.get("cdc")].append(each)
    return found


def defined(name, *tags):
    return [each for tag in tags for each in definitions()[tag, name]]


def members(element):
    return {each.get("name"): each for each in element if each.get("name")}


def objects_of(name):
    (own,) = defined(name, "LNClass", "AbstractLNClass")
    return (objects_of(own.get("base")) if own.get("base") else {}) | members(own)


class Departures(list):
    """Each way in which a file's types depart from the definitions."""

    def __init__(self, content):
        templates = etree.fromstring(content).find("{*}DataTypeTemplates")
        self.types = {each.get("id"): each for each in templates}
        for node in templates.iter("{*}LNodeType"):
            self.node(node)

    def need(self, holds, place, what):
        if not holds:
            self.append(f"{place}: {what}")
        return holds

    def presence(self, place, given, theirs, mandatory=MANDATORY):
        groups = defaultdict(list)
        for name, each in theirs.items():
            condition = each.get("presCond")
            self.need(name in given or condition not in mandatory, place, f"lacks {name}")
            self.need(name not in given or condition != "F", place, f"may not have {name}")
            groups[condition, each.get("presCondArgs")].append(name in given)
        for (condition, _), present in groups.items():
            if condition in ("AtLeastOne", "AllOrNonePerGroup"):
                whole = any(present) if condition == "AtLeastOne" else len(set(present)) == 1
                self.need(whole, place, f"breaks {condition}")

    def node(self, node):
        theirs, stems = objects_of(node.get("lnClass")), []
        for name, each in members(node).items():
            place = f"{node.get('id')}.{name}"
            stems.append(stem := name if name in theirs else re.sub(r"\d+$", "", name))
            if self.need(stem in theirs, place, "is no data object of its class"):
                own = theirs[stem]
                self.need((stem != name) == ("multi" in own.get("presCond")), place, "numbering")
                transient = each.get("transient", "false") == own.get("transient", "false")
                self.need(transient, place, "transient")
                self.data_object(place, self.types[each.get("type")], own)
        is_head = node.get("lnClass") == "LLN0"
        self.presence(node.get("id"), stems, theirs, MANDATORY | (OF_LLN0 if is_head else set()))

    def data_object(self, place, ours, declared):
        cdc, given = declared.get("type"), members(ours)
        if not self.need(ours.get("cdc") == cdc, place, f"is not of class {cdc}"):
            return
        used = {each.get("fc") for each in given.values()}
        variant = next(e for e in defined(cdc, "CDC") if e.get("variant") in (None, *used))
        theirs = members(variant)
        theirs |= {n: e for each in defined(cdc, "ServiceCDC") for n, e in members(each).items()}
        control = given["ctlModel"].findtext("{*}Val") if "ctlModel" in given else "status-only"
        needed = {"MOctrl"} if control != "status-only" else set()
        self.presence(place, given, theirs, MANDATORY | needed | OF_LLN0)
        for name, each in given.items():
            if not self.need(name in theirs, place, f"{name} is no attribute of {cdc}"):
                continue
            own, inner = theirs[name], f"{place}.{name}"
            if etree.QName(each).localname == "SDO":
                self.data_object(inner, self.types[each.get("type")], own)
                continue
            for key in ("fc", "dchg", "qchg", "dupd"):
                self.need(each.get(key, "false") == own.get(key, "false"), inner, key)
            self.attribute(inner, each, own, declared.get("underlyingType", "BOOLEAN"))
        for fc in used:  # MMS has a structure for each
            ordered = [name for name in theirs if name in given and given[name].get("fc") == fc]
            self.need(ordered == [name for name in given if name in ordered], place, "order")

    def attribute(self, place, ours, own, underlying):
        """`underlying` is the type that the node gives to a value which the class leaves open."""
        kind, b_type = own.get("type", underlying), ours.get("bType")
        if b_type == "Enum":
            literals = {
                e.get("name"): e.get("literalVal") for k in defined(kind, "Enumeration") for e in k
            }
            for each in self.types[ours.get("type")]:
                self.need(literals.get(each.text or "") == each.get("ord"), place, each.text)
        elif b_type == "Struct":
            found = defined(kind, "ConstructedAttribute", "ServiceConstructedAttribute")
            theirs, given = members(found[0]), members(self.types[ours.get("type")])
            self.presence(place, given, theirs)
            self.need([n for n in theirs if n in given] == list(given), place, "members")
            for name in given.keys() & theirs:
                self.attribute(f"{place}.{name}", given[name], theirs[name], underlying)
        else:
            kind = {"ObjectReference": "ObjRef", "DpStatusKind": "Dbpos"}.get(kind, kind)
            self.need(b_type == kind, place, f"is {b_type}, not {kind}")


def everything_on():
    """Single poles, reclosing, waves and a plug-in bring nodes of their own."""
    changes = {
        "protection.tripping": "single_pole",
        "protection.plugin.undervoltage": {},
        "reclose.enabled": True,
        "instruments.wave_rate_hz": 1e6,
        "exchange.way": "freeze",
    }
    return scd_for(load_scenario(demo_scenario(), [EXAMPLES / "undervoltage.py"]).varied(changes))


@pytest.mark.parametrize(
    "build", [lambda: scd_of(corridor(4)), everything_on], ids=["four circuits", "everything on"]
)
def test_every_node_object_and_attribute_is_as_the_standard_defines_it(build):
    content = build()
    assert not schema_errors(content)
    assert Departures(content) == []


@pytest.mark.parametrize(
    ("after", "old", "new", "said"),
    [
        ('LNodeType id="TL_RREC"', 'name="OpCls"', 'name="Close"', "lacks OpCls"),
        ('LNodeType id="TL_RREC"', "TL_ENS_Reclose", "TL_ENS_Health", "Ok"),
        ('LNodeType id="TL_RFLO"', "TL_MV", "TL_SPS", "is not of class MV"),
        ('DOType id="TL_ACT"', ' dchg="true"', "", "dchg"),
        ('DAType id="TL_Float"', "FLOAT32", "INT32", "not FLOAT32"),
    ],
)
def test_a_departure_would_be_found(after, old, new, said):
    content, _ = edited(calero_scd().read_bytes(), after, old, new)
    assert any(each.endswith(said) for each in Departures(content))
