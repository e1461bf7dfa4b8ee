"""Which channel is which: from a record to the phase voltages and currents of one bay."""
