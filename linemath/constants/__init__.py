"""The impedances and capacitances of an overhead line, from its geometry."""
