"""One line relay: align, measure, protect, exchange, locate, record."""
