"""Array types and helpers for the whole package. Nothing here imports any other part of it."""

from .basics import *  # noqa: F403
from .lookup import *  # noqa: F403
from .loops import *  # noqa: F403
from .parallel import *  # noqa: F403
