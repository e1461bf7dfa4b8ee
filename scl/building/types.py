"""Our data types: the logical nodes of IEC 61850-7-4 and the common data classes of 7-3."""

from collections.abc import Iterable, Iterator
from itertools import product

from scl import wave_blocks
from scl.building.device import IedDraft, Node
from scl.markup import E
from scl.reading.elements import Element
from scl.settings.standard import MODES, UNITS
from scl.signals import RecloseStatus

TYPE_PREFIX = "TL_"


def _objects(type_id: str, names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), type_id)


_SWITCH = {"Loc": "SPS", "OpCnt": "INS", "Pos": "DPC", **_objects("SPC", "BlkOpn BlkCls")}
_SUPERVISION = _objects("SPS", "St SimSt NdsCom") | _objects("INS", "ConfRevNum RxConfRevNum")
_SELF = _objects("ASG_ohms", "RPs XPs RZer XZer")
_MUTUAL = _objects("ASG_ohms", "RmZer XmZer")

# What IEC 61850-7-4 marks as transient: only its rise is an event, and is reported.
_TRANSIENT = {"Op", "OpCls", "OpEx", "OpIn", "RcdMade", "TxBlk", "TxPrm", "RxBlk1", "RxPrm1"}

# A type's name begins with its class. Every node but LPHD also has Beh. The protection elements
# declare their own.
NODE_TYPES: dict[str, dict[str, str]] = {
    "LLN0": {"Mod": "ENC_Mode", "Health": "ENS_Health", "NamPlt": "LPL"},
    "LPHD": {"PhyNam": "DPL", "PhyHealth": "ENS_Health", "Proxy": "SPS", "Sim": "SPC"},
    "RREC": {"Mod": "ENC_Mode", "OpCls": "ACT", "AutoRecSt": "ENS_Reclose"}
    | _objects("ING_ms", "Rec1Tmms1 RclTmms"),
    "RFLO": _objects("MV", "FltDiskm FltR FltX") | {"FltLoop": "ENS_Loop"},
    "MMXU": {"A": "WYE_Neutral", "PhV": "WYE"} | _objects("MV", "Hz TotW TotVAr"),
    "MMXU_Currents": {"A": "WYE_Neutral"},
    "MSQI": _objects("SEQ", "SeqA SeqV"),
    "RDRE": {"RcdMade": "SPS", "FltNum": "INS"},
    "GGIO": _objects("INS", "IntIn1 IntIn2 IntIn3 IntIn4 IntIn5") | {"AnIn1": "MV"},
    "GGIO_Samples": {f"IntIn{n + 1}": "INS" for n in range(wave_blocks.WORDS)},
    "LGOS": _SUPERVISION | {"LastStNum": "INS", "GoCBRef": "ORG"},
    "LSVS": _SUPERVISION | {"SvCBRef": "ORG"},
    "ZLIN": {"LinLenkm": "ASG_km"} | _SELF,
    "ZLIN_Coupled": {"LinLenkm": "ASG_km"} | _SELF | _MUTUAL,
    "ZLIN_Parallel": _SELF,
    "ZLIN_Mutual": _MUTUAL,
    "TCTR": {"AmpSv": "SAV_Amperes", "ARtg": "ASG_A", "HzRtg": "ASG_Hz", "Rat": "ASG"},
    "TVTR": {"VolSv": "SAV_Volts", "VRtg": "ASG_V", "HzRtg": "ASG_Hz", "Rat": "ASG"},
    "TVTR_1": {"VRtg": "ASG_V", "HzRtg": "ASG_Hz"},  # a relay's
    "XCBR": _SWITCH,
    "SCBR": {"ColOpn": "SPS"},
    "XSWI": _SWITCH | {"SwTyp": "ENS_Switch"},
}
# A relay's, which an MMS client can control.
NODE_TYPES["LLN0_Relay"] = NODE_TYPES["LLN0"] | {"Mod": "ENC_ModeControl"}
NODE_TYPES["LPHD_Relay"] = NODE_TYPES["LPHD"] | {"Sim": "SPC_Control"}


def _words(text: str, first: int = 0) -> dict[str, int]:
    return {word: number for number, word in enumerate(text.split(), first)}


_ENUMERATIONS: dict[str, dict[str, int]] = {
    "Mode": MODES,
    "Health": {"Ok": 1, "Warning": 2, "Alarm": 3},
    "Control": _words("status-only direct-with-normal-security"),
    "Origin": _words(
        "not-supported bay-control station-control remote-control automatic-bay "
        "automatic-station automatic-remote maintenance process"
    ),
    "Direction": {"unknown": 0, "forward": 1, "backward": 2, "both": 3},
    "SIUnit": {"m": 2, "s": 4, "A": 5, "deg": 9, "V": 29, "ohm": 30, "Hz": 33},
    "Multiplier": {"m": -3, "": 0, "k": 3},
    "PhaseDirection": _words("unknown forward backward"),
    "Sequence": {"pos-neg-zero": 0},
    "Reclose": {each.name.title().replace("_", ""): each for each in RecloseStatus},
    "Switch": {"Earthing Switch": 3},
    "Loop": {
        "PhaseAtoGround": 1,
        "PhaseBtoGround": 2,
        "PhaseCtoGround": 3,
        "PhaseAtoB": 4,
        "PhaseBtoC": 5,
        "PhaseCtoA": 6,
        "Others": 7,
    },
}

_OPERATE = [
    ("origin", "Originator", ""),
    ("ctlNum", "INT8U", ""),
    ("T", "Timestamp", ""),
    ("Test", "BOOLEAN", ""),
    ("Check", "Check", ""),
]
_STRUCTURES: dict[str, list[tuple[str, str, str]]] = {
    "OperateMode": [("ctlVal", "Mode", ""), *_OPERATE],
    "OperateFlag": [("ctlVal", "BOOLEAN", ""), *_OPERATE],
    "Originator": [("orCat", "Origin", ""), ("orIdent", "Octet64", "")],
    "Float": [("f", "FLOAT32", "")],
    "Integer": [("i", "INT32", "")],
    "Vector": [("mag", "Float", ""), ("ang", "Float", "")],
    "Milliamperes": [("scaleFactor", "FLOAT32", "0.001"), ("offset", "FLOAT32", "0")],
    "Centivolts": [("scaleFactor", "FLOAT32", "0.01"), ("offset", "FLOAT32", "0")],
} | {
    f"Unit_{name}": [("SIUnit", "SIUnit", unit), *[("multiplier", "Multiplier", by)] * bool(by)]
    for name, (unit, by) in UNITS.items()
}

_Part = tuple[str, str, str, str]  # an attribute's name, fc, type and value; no fc: an SDO


def _timed(fc: str, value: str = "", **attributes: str) -> list[_Part]:
    own = [(name, fc, kind, value) for name, kind in attributes.items()]
    return [*own, ("q", fc, "Quality", ""), ("t", fc, "Timestamp", "")]


def _phasors(names: str) -> list[_Part]:
    return [(name, "", "CMV", "") for name in names.split()]


def _sample(scale: str) -> list[_Part]:
    return [("instMag", "MX", "Integer", ""), ("q", "MX", "Quality", ""), ("sVC", "CF", scale, "")]


def _numbers() -> Iterator[tuple[str, list[_Part]]]:
    """The types of settings that have limits: ASG, ASG_ohms_Group, ING_ms and so on."""
    for unit, (ending, fc) in product(("", *UNITS), _GROUPED.items()):
        cdc, value, kind = (
            ("ING", "setVal", "INT32") if unit == "ms" else ("ASG", "setMag", "Float")
        )
        units = [("units", "CF", f"Unit_{unit}", "")] if unit else []
        limits = [(name, "CF", kind, "") for name in ("minVal", "maxVal")]
        parts = [*limits, *units] if cdc == "ING" else [*units, *limits]  # the standard's order
        yield f"{cdc}_{unit}".rstrip("_") + ending, [(value, fc, kind, ""), *parts]


_GROUPED = {"": "SP", "_Group": "SG"}
_NO_CONTROL = ("ctlModel", "CF", "Control", "status-only")
_DIRECT_CONTROL = ("ctlModel", "CF", "Control", "direct-with-normal-security")
_START_PHASES = {
    name + phase: kind
    for phase in "ABC"
    for name, kind in (("phs", "BOOLEAN"), ("dirPhs", "PhaseDirection"))
}
_BASIC_TYPES = {
    *("BOOLEAN", "INT32", "INT8U", "FLOAT32", "Dbpos", "Quality", "Timestamp", "Check"),
    *("ObjRef", "Octet64", "VisString255"),
}
_VENDOR = ("vendor", "DC", "VisString255", "twinline")
_VERSION = ("swRev", "DC", "VisString255", "")  # a running relay gives its own

# A type's name begins with its common data class.
_OBJECT_TYPES: dict[str, list[_Part]] = {
    "SPS": _timed("ST", stVal="BOOLEAN"),
    "INS": _timed("ST", stVal="INT32"),
    "ENS_Mode": _timed("ST", "on", stVal="Mode"),
    "ENS_Health": _timed("ST", "Ok", stVal="Health"),
    "ENS_Reclose": _timed("ST", "Ready", stVal="Reclose"),
    "ENS_Switch": _timed("ST", "Earthing Switch", stVal="Switch"),
    "ENS_Loop": _timed("ST", stVal="Loop"),
    "ENC_Mode": [*_timed("ST", stVal="Mode"), _NO_CONTROL],
    "SPC": [*_timed("ST", stVal="BOOLEAN"), _NO_CONTROL],
    "ENC_ModeControl": [
        *_timed("ST", stVal="Mode"),
        ("Oper", "CO", "OperateMode", ""),
        _DIRECT_CONTROL,
    ],
    "SPC_Control": [
        *_timed("ST", stVal="BOOLEAN"),
        ("Oper", "CO", "OperateFlag", ""),
        _DIRECT_CONTROL,
    ],
    "DPC": [*_timed("ST", stVal="Dbpos"), _NO_CONTROL],
    "ACT": _timed("ST", general="BOOLEAN"),
    "ACD": _timed("ST", general="BOOLEAN", dirGeneral="Direction"),
    "ACT_Phases": _timed("ST", general="BOOLEAN", **_objects("BOOLEAN", "phsA phsB phsC")),
    "ACD_Phases": _timed("ST", general="BOOLEAN", dirGeneral="Direction", **_START_PHASES),
    "MV": _timed("MX", mag="Float"),
    "CMV": _timed("MX", cVal="Vector"),
    "WYE": _phasors("phsA phsB phsC"),
    "WYE_Neutral": _phasors("phsA phsB phsC neut"),
    "SEQ": [*_phasors("c1 c2 c3"), ("seqT", "MX", "Sequence", "pos-neg-zero")],
    "SAV_Amperes": _sample("Milliamperes"),
    "SAV_Volts": _sample("Centivolts"),
    **dict(_numbers()),
    "SPG": [("setVal", "SP", "BOOLEAN", "")],
    "SPG_Group": [("setVal", "SG", "BOOLEAN", "")],
    "ORG": [("setSrcRef", "SP", "ObjRef", "")],
    "DPL": [_VENDOR, _VERSION],
    "LPL": [
        _VENDOR,
        _VERSION,
        ("configRev", "DC", "VisString255", "1"),
        ("ldNs", "EX", "VisString255", "IEC 61850-7-4:2007B"),
    ],
}


def templates(devices: Iterable[IedDraft], prefix: str) -> Iterator[Element]:
    """The content of DataTypeTemplates: these devices' nodes, and the types that they use."""
    nodes, enumerations = {}, dict(_ENUMERATIONS)
    for node in (n for each in devices for n in (Node(each.own_type, 0, ""), *each.nodes)):
        own = {} if node.type.startswith("LPHD") else {"Beh": "ENS_Mode"}
        nodes[node.type] = own | NODE_TYPES.get(node.type, {}) | dict(node.objects)
        enumerations |= {name: dict(words) for name, words in node.enumerations.items()}
    object_types = _OBJECT_TYPES | {
        f"ENG_{name}{ending}": [("setVal", fc, name, "")]
        for name in enumerations
        for ending, fc in _GROUPED.items()
    }
    used = {kind for parts in nodes.values() for kind in parts.values()}
    used |= {part[2] for kind in used for part in object_types[kind] if not part[1]}
    objects = {name: parts for name, parts in object_types.items() if name in used}
    used = {part[2] for parts in objects.values() for part in parts}
    while inner := {p[1] for kind in used & set(_STRUCTURES) for p in _STRUCTURES[kind]} - used:
        used |= inner
    for name, parts in nodes.items():
        members = (_data_object(each, prefix + kind) for each, kind in parts.items())
        yield E.LNodeType(*members, id=prefix + name, lnClass=name[:4])
    for name, attributes in objects.items():
        members = (_object_part(each, name, prefix) for each in attributes)
        yield E.DOType(*members, id=prefix + name, cdc=name.partition("_")[0])
    for name in filter(used.__contains__, _STRUCTURES):
        members = (_attribute("BDA", {"name": n}, k, v, prefix) for n, k, v in _STRUCTURES[name])
        mapping = [E.ProtNs("IEC 61850-8-1:2003", type="8-MMS")] if "Operate" in name else []
        yield E.DAType(*members, *mapping, id=prefix + name)
    for name in filter(used.__contains__, enumerations):
        members = (E.EnumVal(word, ord=str(int(n))) for word, n in enumerations[name].items())
        yield E.EnumType(*members, id=prefix + name)


def _data_object(name: str, type_id: str) -> Element:
    return E.DO({"transient": "true"} if name in _TRANSIENT else {}, name=name, type=type_id)


def _object_part(part: _Part, owner: str, prefix: str) -> Element:
    name, fc, kind, value = part
    if not fc:
        return E.SDO(name=name, type=prefix + kind)
    attributes = {"name": name, "fc": fc}
    if name == "q":
        attributes["qchg"] = "true"
    elif fc in ("CF", "SP"):
        attributes["dchg"] = "true"
    elif fc in ("ST", "MX") and name not in ("t", "instMag", "seqT"):
        updates = fc == "MX" or owner.startswith(("INS", "ENS"))
        attributes |= dict.fromkeys(("dchg", "dupd") if updates else ("dchg",), "true")
    return _attribute("DA", attributes, kind, value, prefix)


def _attribute(tag: str, attributes: dict[str, str], kind: str, value: str, prefix: str) -> Element:
    typed = {"bType": kind}
    if kind not in _BASIC_TYPES:
        typed = {"bType": "Struct" if kind in _STRUCTURES else "Enum", "type": prefix + kind}
    return E(tag, attributes, typed, *([E.Val(value)] if value else []))
