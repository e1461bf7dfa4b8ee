"""Read any maker's SCL: the file, its types, data sets, streams and inputs."""
