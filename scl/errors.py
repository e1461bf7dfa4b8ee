"""The package's error type."""


class SclError(Exception):
    """An SCL file is unusable. Raised as `SclError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
