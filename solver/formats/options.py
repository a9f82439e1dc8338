"""What a user may say about a file to override a guess."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..errors import InputError

ColumnKey = str | int

ROLES = ("source", "target", "row", "column", "label", "side", "x", "y", "z", "lat", "lon")
TABLES = ("edges", "points", "matrix", "biadjacency")
DECIMAL_MARKS = (".", ",")
COMBINING = ("mean", "min", "max", "mutual")
MIRRORED = ("merge", "keep", *COMBINING)
LOOPS = ("keep", "drop")
UNWEIGHTED = NO_COLUMN = "none"


@dataclass(frozen=True)
class Options:
    """The arguments of ``read`` that the readers see. None leaves a choice to the reader.

    Attributes:
        columns: The columns of each role. Only "x" has several.
        degrees: The columns that the command line takes the degrees from.
    """

    weight: ColumnKey | None = None
    columns: Mapping[str, tuple[ColumnKey, ...]] = field(default_factory=dict)
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    mirrored: str | None = None
    loops: str | None = None
    metric: str | None = None
    ignore: tuple[ColumnKey, ...] = ()
    missing: str | None = None
    degrees: tuple[str, ...] = ()
    format: str | None = None

    @property
    def kind(self) -> str | None:
        """The kind of table that the user states."""
        return "edges" if self.states_sides else self.format if self.format in TABLES else None

    @property
    def names(self) -> set[str]:
        """The names of the columns that the user speaks of, in small letters."""
        keys = [self.weight, *self.ignore, *(key for keys in self.columns.values() for key in keys)]
        return {x.casefold() for x in keys if isinstance(x, str) and not x.isdigit()} - {NO_COLUMN}

    @property
    def states_sides(self) -> bool:
        return not self.columns.keys().isdisjoint(("row", "column"))

    @property
    def states_edges(self) -> bool:
        return self.weight is not None or not self.columns.keys().isdisjoint(("source", "target"))

    def __post_init__(self) -> None:
        for role, keys in self.columns.items():
            check_choice("a column's role", role, ROLES)
            if len(keys) != 1 and not (role == "x" and keys):
                raise InputError(f"the role {role!r} takes one column, not {len(keys)}")
        if self.states_sides and not self.columns.keys() <= {"row", "column"}:
            raise InputError("the roles 'row' and 'column' go with no others")
        if "side" in self.columns and (self.format not in (None, "points") or self.states_edges):
            raise InputError("the role 'side' is for a table of points")
        check_choice("decimal", self.decimal, DECIMAL_MARKS)
        check_choice("mirrored", self.mirrored, MIRRORED)
        check_choice("loops", self.loops, LOOPS)
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character, not {self.delimiter!r}")


def check_choice(name: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
