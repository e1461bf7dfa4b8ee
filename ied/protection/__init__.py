"""The protection elements of one relay. `core.Protection` is the way in."""
