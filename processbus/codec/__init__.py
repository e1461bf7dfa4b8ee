"""Frames to and from bytes: plain codecs for one frame, and a compiled parser for many."""
