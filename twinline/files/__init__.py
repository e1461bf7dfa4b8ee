"""The files that users write and keep, to and from the models."""
