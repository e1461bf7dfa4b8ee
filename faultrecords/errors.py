"""The package's error type."""


class RecordError(Exception):
    """A record or capture is unusable. Raised as `RecordError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
