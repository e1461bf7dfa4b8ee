"""The station bus and the station's disk: signed commands, the broker, history and capture."""
