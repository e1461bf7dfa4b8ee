"""The package's error type."""


class IedError(Exception):
    """A relay cannot run as configured. Raised as `IedError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
