"""The addresses and rates that IEC 61850-8-1 (annexes B and C) and 9-2 reserve or recommend."""

GOOSE_APPIDS = range(0x4000)
SV_APPIDS = range(0x4000, 0x8000)
TRIP_APPIDS = range(0x8000, 0xC000)

MAC_PREFIXES = {"goose": bytes.fromhex("010CCD01"), "sv": bytes.fromhex("010CCD04")}
MAC_ENDINGS = range(0x200)
# Those that a stream may have. APPID 0 means that none has been set.
VALID_APPIDS = {"goose": (GOOSE_APPIDS[1:], TRIP_APPIDS), "sv": (SV_APPIDS,)}

RATES_HZ = (4000, 4800, 5760, 12800, 14400, 15360, 96000)  # of 9-2LE and IEC 61869-9
