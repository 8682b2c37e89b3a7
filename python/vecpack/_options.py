"""The keyword arguments that say how items and bins are read. They are the options of `vecpack pack`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypedDict

from ._native import InputError
from ._values import is_list, text_of, values_of, whole


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


Amount = float | Decimal | Fraction | str
Data = Iterable[Any] | _Frame | str | os.PathLike[str]
Capacities = Amount | Iterable[Amount] | Mapping[str, Amount]


class Options(TypedDict, total=False):
    """`help(vecpack.Problem)` describes these."""

    bins: Data | None
    resources: Sequence[str] | None
    cost_column: str | None
    reserve: Mapping[str, Amount] | str | None
    overcommit: Mapping[str, Amount] | str | None
    pin_column: str | None
    apart_column: str | None
    allowed_column: str | None
    max_items_per_bin: int | None
    name_column: str | None
    count_column: str | None
    missing: Literal["zero", "skip"] | None
    where: Sequence[str] | str | None
    bins_where: Sequence[str] | str | None
    binary_units: bool
    sheet: str | None
    bins_sheet: str | None
    instance: str | None
    input_format: str | None
    decimal_mark: Literal["point", "comma"] | None
    encoding: str | None


_ONLY_WITH_BINS = ("resources", "cost_column", "bins_where", "bins_sheet")


def arguments_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options as the Rust side takes them, without the table of bins."""
    arguments: dict[str, Any] = {}
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None or name == "bins":
            continue
        if name in _ONLY_WITH_BINS and options.get("bins") is None:
            raise InputError(f"`{name}` is about a table of bins, so it needs `bins`")

        if name in ("reserve", "overcommit") and isinstance(value, Mapping):
            value = ",".join(f"{resource}={text_of(amount)}" for resource, amount in value.items()) or None
        elif name in ("where", "bins_where", "resources"):
            if isinstance(value, Mapping):
                value = [f"{column}={text_of(wanted)}" for column, wanted in value.items()]
            value = [str(part) for part in value] if is_list(value) else [value]
        elif name == "max_items_per_bin":
            value = whole(name, value)
        elif name == "binary_units":
            value = bool(value)
        arguments[name] = value
    return arguments


def capacities_of(capacities: Any) -> tuple[list[str] | None, list[str]]:
    """Return the names of the capacities, if they have any, and their amounts as text."""
    if isinstance(capacities, str) and "=" in capacities:
        pairs = [part.rpartition("=") for part in capacities.split(",")]
        return [name for name, _, _ in pairs], [amount for _, _, amount in pairs]

    has_labels = hasattr(capacities, "iloc") and all(isinstance(key, str) for key in capacities.index)
    if isinstance(capacities, Mapping):
        return [str(name) for name in capacities], [text_of(amount) for amount in capacities.values()]
    names = list(capacities.index) if has_labels else None
    return names, [
        text_of(amount) for amount in (values_of(capacities) if is_list(capacities) else [capacities])
    ]
