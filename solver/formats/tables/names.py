"""The names that people give to columns and attributes."""

import re
from collections.abc import Iterable

_NAMES = {
    "source": "source src from start origin tail u node1 nodea vertex1 v1 id1 fromnode fromnodeid"
    " fromid sourceid sourcenode startnode",
    "target": "target tgt dst dest to end destination head v node2 nodeb vertex2 v2 id2 tonode"
    " tonodeid toid targetid targetnode endnode",
    "weight": "weight weights w cost costs distance dist length score value profit",
    "label": "label name node vertex city town place site point",
    "index": "id index idx no nr row unnamed0 key",
    "x": "x xcoord xcoordinate easting",
    "y": "y ycoord ycoordinate northing",
    "z": "z zcoord zcoordinate",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "b": "b degree deg capacity limit",
}
_ROLE_OF_NAME = {name: role for role, names in _NAMES.items() for name in names.split()}
_UNIT = re.compile(r"[(\[].*")
_PUNCTUATION = re.compile(r"[\W_]+")

PAIRS = (("source", "target"), ("x", "y"), ("lat", "lon"))


def role_of(name: str) -> str | None:
    """What a name stands for, whatever its case, spacing and unit: "Cost (EUR)" is a weight."""
    return _ROLE_OF_NAME.get(_PUNCTUATION.sub("", _UNIT.sub("", name)).casefold())


def known_pair(names: Iterable[str]) -> tuple[str, str] | None:
    """The two roles that show a header to be that of edges or of points."""
    roles = set(map(role_of, names))
    return next((pair for pair in PAIRS if roles.issuperset(pair)), None)


def is_distance(name: str) -> bool:
    return name.casefold().startswith(("dist", "length"))
