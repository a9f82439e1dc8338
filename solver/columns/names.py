"""The names that people give to columns and attributes."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from string import digits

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
    "b": "b degree deg capacity limit load maxload quota places seats slots",
}
_ROLE_OF_NAME = {name: role for role, names in _NAMES.items() for name in names.split()}
_UNIT = re.compile(r"[(\[].*")
_PUNCTUATION = re.compile(r"[\W_]+")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_PANDAS_BLANK = re.compile(r"Unnamed: \d+(\.\d+)?")
_IDENTIFYING = {"id", "idx", "index", "key", "no", "nr", "num", "number"}
# Words in a name that show a column to be no score and no coordinate.
_PURPOSES = {
    "an id": "code phone zip postcode rank paper section patient subject participant student pupil"
    " member person player worker unit case",
    "a limit": "capacity cap limit quota load maxload degree supply demand places seats slots"
    " spaces conflict coi forbidden required allowed available exclude excluded",
    "a total": "total totals sum subtotal mean average avg",
}
_SUMMARIES = set(f"{_PURPOSES['a total']} median overall summary std stdev count".split())
_OF_THE_SAME_KIND = {"friend", "neighbor", "neighbour", "partner", "opponent", "other", "peer"}
_REMARKS = {"note", "notes", "remark", "remarks", "comment", "comments", "email", "description"}
_TWINS = (
    "1/2 0/1 a/b i/j u/v x/y one/two first/second left/right home/away from/to source/target"
    " src/dst start/end origin/destination"
)
_TWIN_WORDS = [set(pair.split("/")) for pair in _TWINS.split()]

END_NAMES = (("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("tail", "head"))
"""Names for the two ends that settle the matter, whatever else a table has."""

_PAIRS = (("source", "target"), ("x", "y"), ("lat", "lon"))


@lru_cache(1024)
def role_of(name: str) -> str | None:
    """What a name stands for, whatever its case, spacing and unit: "Cost (EUR)" is a weight."""
    return _ROLE_OF_NAME.get(_PUNCTUATION.sub("", _UNIT.sub("", name)).casefold())


def known_pair(names: Iterable[str]) -> tuple[str, str] | None:
    """The two roles that show a header to be that of edges or of points."""
    roles = set(map(role_of, names))
    return next((pair for pair in _PAIRS if roles.issuperset(pair)), None)


def is_distance(name: str) -> bool:
    return name.casefold().startswith(("dist", "length"))


def is_blank(name: str) -> bool:
    """Whether a name is what stands above a column of row numbers."""
    return name in ("", "#") or _PANDAS_BLANK.fullmatch(name) is not None


def is_identifier(name: str) -> bool:
    """Whether a name is that of an identifier, such as "SUID", "pair_id" or "GameNo"."""
    return role_of(name) == "index" or not _IDENTIFYING.isdisjoint(_words(name)[-1:])


def purpose_of(name: str) -> str | None:
    """ "an id", "a limit" or "a total", if a name suggests one."""
    words = _words(_UNIT.sub("", name))
    if is_identifier(name) or _PANDAS_BLANK.fullmatch(name):
        return "an id"
    if len(words) > 1 and words[0] in ("max", "min", "maximum", "minimum"):
        return "a limit"
    ends = {*words[-1:], *words[:1]} if "total" in words else set(words[-1:])
    return next((kind for kind, known in _PURPOSES.items() if ends & set(known.split())), None)


def is_summary(label: str) -> bool:
    """Whether a row's label, such as "Class average", speaks of all the other rows."""
    return not _SUMMARIES.isdisjoint(_words(label))


def is_remark(name: str) -> bool:
    return not _REMARKS.isdisjoint(_words(name))


def weight_candidates(names: Sequence[str]) -> list[int]:
    """Of numeric columns or attributes, the positions of those most likely to be the weights.

    "weight" comes before names like "cost", and those before unknown ones. Identifiers never count.
    """
    roles = list(map(role_of, names))
    exact = [i for i, name in enumerate(names) if name.casefold() == "weight"]
    known = [i for i, role in enumerate(roles) if role == "weight"]
    barred = ("source", "target", "label")
    others = [i for i, name in enumerate(names) if not (roles[i] in barred or is_identifier(name))]
    return exact or known or others


def are_of_one_kind(one: str, other: str) -> bool:
    """Whether two columns are likely to draw on the same vertices."""
    is_bare = max(len(one), len(other)) < 2 or one.rstrip(digits) == other.rstrip(digits)
    return is_bare or are_twins(one, other) or not _OF_THE_SAME_KIND.isdisjoint(_words(other))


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
    return len(set(names)) > 2 and len({name.rstrip(digits) for name in names}) == 1


def _words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]
