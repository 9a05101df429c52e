"""The day file."""

import json
import re
from collections import Counter
from typing import Any

from solver.day import Day
from solver.errors import InputError


def looks_like_json(text: str) -> bool:
    return re.match(r"\s*[{\[]", text) is not None


def parse_day(text: str) -> Day:
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = "the file ends too soon" if error.pos >= len(text) else error.msg
        raise InputError(f"{place}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError("not a day: the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(str(error).partition(";")[0]) from None
    if not isinstance(fields, dict):
        raise InputError("a day should be one JSON object, not a list")
    return Day(**fields)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name, _ = Counter(name for name, _ in pairs).most_common(1)[0]
        owner = f" for id {fields['id']!r}" if "id" in fields else ""
        raise InputError(f"{name}: is given twice{owner}")
    return fields
