"""A warning that travels with a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Caveat:
    code: str
    message: str  # a sentence for a person

    def to_json(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message}
