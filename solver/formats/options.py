"""What a user may say about a file to override a guess."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..errors import InputError

ColumnKey = str | int

ROLES = ("source", "target", "label", "x", "y", "z", "lat", "lon")
DECIMAL_MARKS = (".", ",")
MIRRORED = ("merge", "keep")
LOOPS = ("keep", "drop")
UNWEIGHTED = NO_COLUMN = "none"


@dataclass(frozen=True)
class Options:
    """The arguments of ``read`` that the readers see. None leaves a choice to the reader."""

    weight: ColumnKey | None = None
    columns: Mapping[str, ColumnKey] = field(default_factory=dict)
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    mirrored: str | None = None
    loops: str | None = None
    metric: str | None = None

    def __post_init__(self) -> None:
        for role in self.columns:
            check_choice("a column's role", role, ROLES)
        check_choice("decimal", self.decimal, DECIMAL_MARKS)
        check_choice("mirrored", self.mirrored, MIRRORED)
        check_choice("loops", self.loops, LOOPS)
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character, not {self.delimiter!r}")


def check_choice(name: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
