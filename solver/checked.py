"""The base of every input model: frozen, closed to unknown fields, and clear when it refuses."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from solver.errors import InputError


def refuse_booleans(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


Number = Annotated[float, BeforeValidator(refuse_booleans)]
Whole = Annotated[int, BeforeValidator(refuse_booleans)]


class Checked(BaseModel):
    """Calling the class with bad values raises `InputError`."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        hide_input_in_errors=True,  # the input is where people live
    )

    if not TYPE_CHECKING:  # type checkers keep the signature made from the fields

        def __init__(self, /, **fields):
            try:
                super().__init__(**fields)
            except ValidationError as error:
                raise InputError(_explain(error, type(self), fields)) from None


def _explain(error: ValidationError, model: type[BaseModel], fields: Mapping[str, Any]) -> str:
    # A misspelt field is also a missing one, and the spelling is the more useful news.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    place = _place(fault["loc"], fields)
    match fault["type"]:
        case "extra_forbidden":
            close = get_close_matches(place.lower(), model.model_fields, n=1)
            hint = f"did you mean {close[0]}?" if close else "use " + ", ".join(model.model_fields)
            cause = f"unknown field; {hint}"
        case "missing":
            cause = "is missing"
        case "model_type":
            cause = "should be an object with named fields"
        case _:
            cause = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{place}: {cause}" if place else cause


def _place(path: tuple[int | str, ...], fields: Mapping[str, Any]) -> str:
    """Spell a path as `stops[3] (id 'm4')`. Nested models add their own part."""
    if not path:
        return ""
    place, value = str(path[0]), fields.get(str(path[0]))
    for index in (step for step in path[1:] if isinstance(step, int)):
        place += f"[{index}]"
        value = value[index] if isinstance(value, list | tuple) and index < len(value) else None
        if isinstance(value, Mapping) and "id" in value:
            place += f" (id {value['id']!r:.60})"
    return place
