"""Frames on a Linux network interface: rings in, a paced sender out, private namespaces."""
