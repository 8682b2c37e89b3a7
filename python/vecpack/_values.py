"""Single values on their way to the Rust readers, which take decimal text, and on their way back."""

from __future__ import annotations

import inspect
import json
import operator
import re
import warnings
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._native import InputError

# How floats, Decimal, NumPy and pandas print a value that is not there.
_MISSING = frozenset({"nan", "NaN", "<NA>", "NaT", "--"})


def text_of(value: object) -> str:
    """Return a value as it prints, so that 0.1 is one tenth. A missing value is empty."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, Fraction):
        decimal = Decimal(value.numerator) / value.denominator
        return str(decimal if decimal == value else value)

    # pandas turns a column of whole numbers into floats if it has a gap, but host 3.0 is still host 3.
    text = str(value)
    return "" if text in _MISSING else text.removesuffix(".0")


def json_of(value: object) -> str:
    """Return one cell as JSON."""
    # Most cells are plain numbers. Only a finite float minus itself is zero.
    if type(value) is int or (type(value) is float and value - value == 0):
        return str(value).removesuffix(".0")
    return json.dumps(text_of(value))


def is_list(value: object) -> bool:
    """Return whether a value holds several values, as a list, a tuple or an array does."""
    if isinstance(value, (int, float, str, bytes)):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def values_of(column: Any) -> list[Any]:
    """Return the values of a list, an array or a series.

    A 32-bit 0.1 would become 0.10000000149 as a Python float, so those keep their own type or become decimals.
    """
    dtype = getattr(column, "dtype", "")
    if hasattr(dtype, "categories") and _is_short_float(getattr(dtype.categories, "dtype", "")):
        return values_of(column.astype(dtype.categories.dtype))
    if not _is_short_float(dtype):
        return list(column.tolist() if hasattr(column, "tolist") else column)

    # NumPy and pandas give out scalars of the short type. Polars does not, but can print its values, unless they are lists.
    if not hasattr(column, "cast"):
        return list(getattr(column, "array", column))
    if hasattr(dtype, "inner"):
        return [None if row is None else values_of(row) for row in column]
    return [text and Decimal(text) for text in column.cast(str)]


def _is_short_float(dtype: object) -> bool:
    return re.search(r"float(16|32)", str(dtype), re.IGNORECASE) is not None


def number_of(text: str) -> float:
    """Return an exact decimal as an int if it is whole, and otherwise as the nearest float."""
    return float(text) if "." in text else int(text)


def optional_number_of(text: str | None) -> float | None:
    return None if text is None else number_of(text)


def whole(name: str, value: Any, bits: int = 64) -> int:
    """Check an argument that Rust takes as an unsigned integer, so that the error names it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be a whole number, not {value!r}") from None
    if not 0 <= number < 2**bits:
        raise InputError(f"`{name}` must be from 0 to {2**bits - 1:,}, not {number}")
    return number


def warn(message: str) -> None:
    """Warn in the name of the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
