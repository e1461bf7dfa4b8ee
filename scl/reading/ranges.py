"""The addresses that IEC 61850-8-1 (annexes B and C) and 9-2 reserve or recommend."""

GOOSE_APPIDS = range(0x4000)
SV_APPIDS = range(0x4000, 0x8000)
TRIP_APPIDS = range(0x8000, 0xC000)

MAC_PREFIXES = {"goose": bytes.fromhex("010CCD01"), "sv": bytes.fromhex("010CCD04")}
MAC_ENDINGS = range(0x200)
