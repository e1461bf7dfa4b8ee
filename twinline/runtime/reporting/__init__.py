"""Where events go: JSON lines, records on disk and MQTT."""
