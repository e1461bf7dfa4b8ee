"""The subscriber: frames in; samples, signals and alarms out."""
