"""The names that people give to columns and attributes."""

import re
from collections.abc import Iterable, Sequence

_NAMES = {
    "source": "source src from start origin tail u node1 nodea vertex1 v1 id1 fromnode fromnodeid"
    " fromid sourceid sourcenode startnode",
    "target": "target tgt dst dest to end destination head v node2 nodeb vertex2 v2 id2 tonode"
    " tonodeid toid targetid targetnode endnode",
    "weight": "weight weights w cost costs distance dist length score value profit",
    "label": "label name node vertex city town place site point",
    "index": "id index idx no nr row key level0 suid uid uuid guid gid fid oid osmid objectid",
    "x": "x xcoord xcoordinate easting",
    "y": "y ycoord ycoordinate northing",
    "z": "z zcoord zcoordinate",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "round": "round week session period year",
    "b": "b degree deg capacity limit",
}
_ROLE_OF_NAME = {name: role for role, names in _NAMES.items() for name in names.split()}
_UNIT = re.compile(r"[(\[].*")
_PUNCTUATION = re.compile(r"[\W_]+")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_PANDAS_BLANK = re.compile(r"Unnamed: \d+(\.\d+)?")
_IDENTIFYING = {"id", "idx", "index", "key", "no", "nr", "num", "number"}
_TWINS = (
    "1/2 0/1 a/b i/j u/v x/y one/two first/second left/right home/away from/to source/target"
    " src/dst start/end origin/destination"
)
_TWIN_WORDS = [set(pair.split("/")) for pair in _TWINS.split()]

END_NAMES = (("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("tail", "head"))
"""Names for the two ends that settle the matter, whatever else a table has."""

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


def is_blank(name: str) -> bool:
    """Whether a name is what stands above a column of row numbers."""
    return name in ("", "#") or _PANDAS_BLANK.fullmatch(name) is not None


def is_identifier(name: str) -> bool:
    """Whether a name is that of an identifier, such as "SUID", "pair_id" or "GameNo"."""
    return role_of(name) == "index" or not _IDENTIFYING.isdisjoint(_words(name)[-1:])


def are_twins(one: str, other: str) -> bool:
    """Whether names are for two of a kind, such as "player1" and "player2"."""
    if (role_of(one), role_of(other)) == ("source", "target"):
        return True
    first, second = _words(one), _words(other)
    if not first or len(first) != len(second) or role_of(first[0]) in ("weight", "x", "y"):
        return False
    unlike = [{a, b} for a, b in zip(first, second, strict=True) if a != b]
    return len(unlike) == 1 and unlike[0] in _TWIN_WORDS


def is_series(names: Sequence[str]) -> bool:
    """Whether there are three or more names that differ only in a number, as in t1, t2, t3."""
    return len(set(names)) > 2 and len({name.rstrip("0123456789") for name in names}) == 1


def _words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]
