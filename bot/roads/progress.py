"""How the first start with a map reports on itself."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with a step's name in English and the rough share of it that is done, 0 to 1."""


def silent(step: str, share: float) -> None:
    """Report to nobody."""
