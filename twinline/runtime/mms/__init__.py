"""An MMS server for SCADA, on libiec61850, in a process of its own."""
