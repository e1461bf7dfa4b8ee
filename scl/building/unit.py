"""A merging unit's logical nodes and control blocks."""

from typing import NamedTuple

from linemath.network import Network, Terminal
from scl import signals, wave_blocks
from scl.building import links, waves
from scl.building.device import Block, IedDraft, Node, Part
from scl.config import SampleProfile
from scl.devices.identity import write_private
from scl.markup import E
from scl.settings.standard import (
    FREQUENCY,
    MODE,
    MODES,
    NOMINAL_VOLTAGE,
    RATED_CURRENT,
    RATIO,
    SIMULATION,
    Written,
)


class BayInstruments(NamedTuple):
    line_side_vts: bool = False
    sync_vt: bool = False
    wave_recorder: bool = False
    ct_ratio: float = 400.0
    ct_secondary_a: float = 5.0
    vt_ratio: float | None = None  # None: to 115 V at 60 Hz, and else to 100 V


class Sampling(NamedTuple):
    number: int  # ends the control block's name and the svID
    smp_rate: int
    smp_mod: str
    asdus: int

    @property
    def block(self) -> str:
        return f"MSVCB{self.number:02}"


SAMPLING = {
    SampleProfile.LE_80: Sampling(1, 80, "SmpPerPeriod", 1),
    SampleProfile.LE_256: Sampling(2, 256, "SmpPerPeriod", 8),
    SampleProfile.F4800S2: Sampling(1, 4800, "SmpPerSec", 2),
    SampleProfile.F14400S6: Sampling(1, 14400, "SmpPerSec", 6),
}

_PHASES = ("Phase A", "Phase B", "Phase C", "Neutral")
_WAVE_NODES = (
    Node("GGIO", 1, "Wave record: scale, number, start, rate, blocks and this block", "Wav"),
    Node("GGIO_Samples", 1, "Wave record: IA, IB and IC in turn, two samples to a word", "Smp"),
)
_POSITIONS = [
    Part(each, "ST", name)
    for each in (
        signals.BREAKER_POSITION,
        signals.EARTH_SWITCH_POSITION,
        *signals.POLE_POSITIONS,
        signals.TRIP_COIL,
    )
    for name in ("stVal", "q")
]


def unit_device(
    terminal: Terminal,
    network: Network,
    profile: SampleProfile,
    fitted: BayInstruments,
    single_pole: bool,
) -> IedDraft:
    name = links.unit_name(terminal)
    ct, vt = _ratings(network.frequency_hz, network.nominal_v(terminal.bus), fitted)
    fourth_vt = Node("TVTR", 4, "Neutral voltage", values=vt)
    if fitted.sync_vt:
        fourth_vt = Node("TVTR", 4, "Phase A voltage past the breaker", signals.SYNC_VT_PREFIX, vt)
    samples = _sample_block(name, SAMPLING[profile], fourth_vt)
    blocks = [samples, Block(links.POSITION, "Breaker and earthing switch", _POSITIONS)]
    if fitted.wave_recorder:
        members = waves.parts(wave_blocks.OUTPUTS)
        blocks.append(
            Block(links.WAVE_RECORD, "The wave record's currents, block by block", members)
        )
    return IedDraft(
        name=name,
        desc=f"Merging unit and switchgear of circuit {terminal.circuit} at bus {terminal.bus}",
        type="Merging unit",
        ld_inst=signals.UNIT_LD,
        private=write_private("unit", terminal, []),
        services=[
            E.GOOSE(max=str(len(blocks) - 1)),
            E.SMVsc(max="2"),
            E.ClientServices(goose="true"),
        ],
        own_values=[(each, None) for each in MODE.write(MODES["on"])],
        nodes=[
            Node("LPHD", 1, "The device", values=[(each, None) for each in SIMULATION.write(True)]),
            *(
                Node("TCTR", inst, f"{phase} current", values=ct)
                for inst, phase in enumerate(_PHASES, 1)
            ),
            *(
                Node("TVTR", inst, f"{phase} voltage", values=vt)
                for inst, phase in enumerate(_PHASES[:3], 1)
            ),
            fourth_vt,
            Node("XCBR", 1, "Circuit breaker"),
            *(Node("XCBR", inst, f"Its pole {pole}") for inst, pole in enumerate("ABC", 2)),
            Node("XSWI", 1, "Earthing switch"),
            Node("SCBR", 1, "The breaker's trip coils"),
            *(_WAVE_NODES if fitted.wave_recorder else ()),
        ],
        blocks=blocks,
        links=[*links.unit_links(terminal, single_pole)],
    )


def _sample_block(name: str, sampling: Sampling, fourth_vt: Node) -> Block:
    channels = (links.SAMPLES | {"VN": f"{fourth_vt.name}.VolSv"}).values()
    return Block(
        sampling.block,
        "Currents and voltages",
        [Part(each, "MX", name) for each in channels for name in ("instMag.i", "q")],
        kind="sv",
        data_set="PhsMeas1",
        sampling={
            "smvID": f"{name}{signals.UNIT_LD}{sampling.number:02}",
            "smpRate": str(sampling.smp_rate),
            "smpMod": sampling.smp_mod,
            "nofASDU": str(sampling.asdus),
        },
    )


def _ratings(
    frequency_hz: float, nominal_v: float, fitted: BayInstruments
) -> list[list[tuple[Written, None]]]:
    """The values of each TCTR, and of each TVTR."""
    vt_ratio = fitted.vt_ratio or nominal_v / (115 if frequency_hz == 60 else 100)
    ct = RATED_CURRENT.write(fitted.ct_ratio * fitted.ct_secondary_a) + RATIO.write(fitted.ct_ratio)
    vt = NOMINAL_VOLTAGE.write(nominal_v) + RATIO.write(vt_ratio)
    return [[(each, None) for each in own + FREQUENCY.write(frequency_hz)] for own in (ct, vt)]
