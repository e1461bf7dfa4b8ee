"""All device I/O: sockets, clocks, namespaces, the virtual bus, MQTT and MMS."""
