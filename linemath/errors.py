"""The package's error type."""


class LineMathError(Exception):
    """A line or measurement is unusable. Raised as `LineMathError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
