"""Sampled Values and GOOSE: codecs, stream state machines and statistics."""
