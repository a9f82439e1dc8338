"""The largest inputs that trifree takes. Anything beyond them raises ``InputError``."""

from .errors import InputError

MAX_VERTICES = 10_000_000

MAX_EDGES = 50_000_000
"""Listed edges, or pairs of a matrix (so 10,000 rows). Edges between points do not count."""

MAX_TRIANGLES = 20_000_000
"""Listed triangles, each parallel copy counted. Forbidding "all" lists none."""

MAX_FORMULATED_EDGES, MAX_TRIANGLE_ROWS = 5_000_000, 1_000_000
"""The edges of ``formulate`` and of a problem with side constraints, pairs of points included;
and the rows of ``formulate`` for overlapping triangles."""

MAX_FILE_BYTES = 256 * 2**20
"""The size of a file after decompression."""

MAX_WEIGHT = 10**15
"""The magnitude of one weight in units, which for integer weights is the weight itself."""


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse more than ``limit`` of something."""
    if count > limit:
        raise InputError(f"{count:,} {things} are too many: the limit is {limit:,}")
