"""What happens when a flag is given twice. No value is dropped in silence."""

from argparse import Action, BooleanOptionalAction, Namespace
from typing import Any

from .terminal import remark


class LastCounts(Action):
    """Stores a flag's value, with a note if that replaces another."""

    _earlier: tuple[str, object] | None = None

    def __call__(self, _: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        given = f"{flag} {_as_typed(value)}".strip()
        if self._earlier is not None and self._earlier[1] != value:
            remark(f"{given} replaces the earlier {self._earlier[0]}")
        self._earlier = given, value
        setattr(parsed, self.dest, value)


class Switch(BooleanOptionalAction):
    def __call__(self, parser: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        earlier = vars(parsed)[self.dest]
        super().__call__(parser, parsed, value, flag)
        if earlier not in (None, vars(parsed)[self.dest]):
            remark(f"{flag} replaces the earlier {self.option_strings[not earlier]}")


class Triangles(LastCounts):
    """Files add up. A word is no list, so it replaces them or is replaced."""

    def __call__(self, _: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        value = value.lower() if value.lower() in ("all", "none") else [value]
        if isinstance(value, list) and isinstance(parsed.triangles, list):
            value, self._earlier = parsed.triangles + value, None
        super().__call__(_, parsed, value, flag)


def _as_typed(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{role}={column}" for role in value for column in value[role])
    return " and ".join(value) if isinstance(value, list) else str(value)
