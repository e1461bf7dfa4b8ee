"""A study that keeps its waveforms: HDF5 for the samples, Parquet for the labels, and a card."""
