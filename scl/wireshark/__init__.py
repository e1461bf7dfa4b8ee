"""A Wireshark plug-in that names the members of a document's GOOSE data sets."""
