"""Craft an SV frame and a trip GOOSE with scapy, save them, and dissect them again.

Run `python examples/scapy_frames.py crafted.pcap`, then `twinline inspect crafted.pcap`.
"""

import sys

from scapy.layers.l2 import Dot1Q, Ether
from scapy.utils import rdpcap, wrpcap

from processbus.scapy_layers import ASDU, BOOLEAN, FLOAT, GOOSE, STRUCTURE, SV, Data, UtcTime

SOURCE = "02:00:00:00:00:01"

milliamperes = [400_000, -200_000, -200_000, 0]
centivolts = [18_779_400, -9_389_700, -9_389_700, 0]
sample = [(value, 0) for value in milliamperes + centivolts]
samples = SV(appid=0x4001, simulate=1, asdus=[ASDU(svID="LABMU0101", smpSynch=1, sample=sample)])

trip = GOOSE(
    appid=0x8001,
    simulate=1,
    simulation=True,
    gocbRef="S1LD0/LLN0$GO$Trip",
    datSet="S1LD0/LLN0$Trip",
    t=UtcTime(1_700_000_000 * 10**9),
    allData=[Data(BOOLEAN, True), Data(STRUCTURE, (Data(FLOAT, 1250.5),))],
)

frames = [
    Ether(dst="01:0c:cd:04:00:01", src=SOURCE) / Dot1Q(prio=4, vlan=0) / samples,
    Ether(dst="01:0c:cd:01:00:01", src=SOURCE) / Dot1Q(prio=4, vlan=0) / trip,
]
wrpcap(sys.argv[1], frames)
for frame in rdpcap(sys.argv[1]):
    frame.show()
