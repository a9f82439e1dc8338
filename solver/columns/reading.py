"""How a table is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..notes import quote, some_of

# Each kind in words, and then each role, in the order in which they are shown.
_KINDS = {
    "biadjacency": "a two-sided table",
    "pairs": "two-sided edges",
    "matrix": "a matrix",
    "tsplib": "TSPLIB",
    "dimacs": "DIMACS",
    "mtx": "Matrix Market",
    "pajek": "Pajek",
}
_ROLES = {
    "source": " from",
    "target": " to",
    "row": " from rows",
    "column": " to columns",
    "weight": ", weights",
    "coordinate": " with the coordinates",
    "lat": " at latitude",
    "lon": " and longitude",
    "vertex": " over",
    "label": ", labels",
    "side": ", sides by",
    "degree": ", degrees",
}


@dataclass(frozen=True, repr=False)
class Reading:
    """How a file or a pandas table was read. ``str()`` says it in a line.

    Attributes:
        kind: "edges", "pairs" (a long table with two sides), "points", "matrix" or "biadjacency";
            or the name of a format that is no table.
        names: The name of each column, or "" if it has none.
        roles: The columns, from 0, that have each role. The others are not used.
        skipped: The rows that are left out, in words.
    """

    kind: str
    names: tuple[str, ...] = ()
    roles: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    skipped: tuple[str, ...] = ()

    @property
    def unused(self) -> list[int]:
        """The columns without a role."""
        return sorted(set(range(len(self.names))).difference(*self.roles.values()))

    @property
    def axes(self) -> tuple[int, ...]:
        """The columns of the coordinates."""
        return sum((self.roles.get(role, ()) for role in ("coordinate", "lat", "lon")), ())

    def __str__(self) -> str:
        line = _KINDS.get(self.kind, self.kind)
        for role, words in _ROLES.items():
            if columns := self.roles.get(role):
                line += f"{words} {self._titles(columns)}"
            elif role == "weight" and self.kind in ("edges", "pairs"):
                line += ", each of weight 1"
        unused = f"; not used: {self._titles(self.unused)}" if self.unused else ""
        return line + unused + (f"; skipped: {', '.join(self.skipped)}" if self.skipped else "")

    def __repr__(self) -> str:
        return f"<trifree.Reading: {self}>"

    def _titles(self, columns: tuple[int, ...] | list[int]) -> str:
        if len(columns) > 1 and not any(self.names):
            return f"columns {some_of([str(column + 1) for column in columns])}"
        names = [(self.names[column], column) for column in columns]
        return some_of([f'"{quote(x)[1:-1]}"' if x else f"column {c + 1}" for x, c in names])
