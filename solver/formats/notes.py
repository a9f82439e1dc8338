"""Say what a reader decided on its own. The command line shows it; the library stays silent."""

import logging

LOGGER = logging.getLogger("trifree.formats")

_LONGEST_QUOTE = 40


def note(message: str) -> None:
    LOGGER.info(message)


def quote(text: str) -> str:
    """A piece of a file, made short and printable for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")
