"""The package's error type."""


class ProcessBusError(Exception):
    """A frame or stream is unusable. Raised as `ProcessBusError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
