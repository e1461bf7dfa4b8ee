"""The package's error type."""


class PlantError(Exception):
    """The plant cannot do what was asked. Raised as `PlantError(code, message)`."""

    @property
    def code(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return str(self.args[1])
