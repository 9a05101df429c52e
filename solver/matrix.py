"""A travel-time matrix as a model field: nested lists in JSON, one array in memory."""

import math
from numbers import Real
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def to_array(value: Any) -> Floats:
    """Check a square matrix of minutes. None and infinity mean that there is no way through."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf":
        # A view: no copy is made, and the caller's own array stays writable.
        matrix = np.asarray(value, dtype=np.float64).view()
    elif isinstance(value, list | tuple | np.ndarray):
        matrix = np.array([_row(row, index, len(value)) for index, row in enumerate(value)])
    else:
        raise ValueError("should be a list of rows")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise ValueError(f"should be a square matrix, but its shape is {matrix.shape}")
    if not matrix.min() >= 0:
        row, column = np.unravel_index(np.argmin(matrix >= 0), matrix.shape)
        cause = "NaN" if np.isnan(matrix[row, column]) else f"negative ({matrix[row, column]:g})"
        raise ValueError(f"entry [{row}][{column}] is {cause}")
    matrix.flags.writeable = False
    return matrix


def _row(row: Any, index: int, size: int) -> Floats:
    if not isinstance(row, list | tuple | np.ndarray):
        raise ValueError(f"row [{index}] should be a list of numbers")
    if len(row) != size:
        raise ValueError(f"row [{index}] has {len(row)} entries, but there are {size} rows")
    if not set(map(type, row)) <= {int, float}:
        row = [_entry(entry, index, column) for column, entry in enumerate(row)]
    try:
        return np.array(row, dtype=np.float64)
    except OverflowError:
        raise ValueError(f"row [{index}] holds a number that is too large") from None


def _entry(entry: object, row: int, column: int) -> object:
    if entry is None:
        return math.inf
    if isinstance(entry, bool) or not isinstance(entry, Real):
        raise ValueError(f"entry [{row}][{column}] should be a number or null")
    return entry


def to_lists(matrix: Floats) -> list[list[float | None]]:
    rows: list[list[float | None]] = matrix.tolist()
    for row, column in np.argwhere(np.isinf(matrix)).tolist():
        rows[row][column] = None
    return rows


Matrix = Annotated[
    Floats,
    PlainValidator(to_array, json_schema_input_type=list[list[float | None]]),
    PlainSerializer(to_lists, when_used="json"),
]
