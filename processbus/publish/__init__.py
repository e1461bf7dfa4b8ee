"""Publishers: samples and signals in, frames out."""
