"""The keyword arguments that say how items and bins are read. They are the options of `vecpack pack`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypedDict, get_type_hints

from ._native import InputError
from ._values import is_list, text_of, values_of, whole


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


Amount = float | Decimal | Fraction | str
Data = Iterable[Any] | _Frame | str | os.PathLike[str]
Capacities = Amount | Iterable[Amount] | Mapping[str, Amount]


class Options(TypedDict, total=False):
    """
    Keyword Args:
        bins: A price list or a list of hosts, in place of `capacities`, in any form that `items` can have. It has
            a column for each resource, and perhaps `name`, `cost` and `count`.
        resources: The columns that are resources. "cpu=vCPUs", or {"cpu": "vCPUs"}, pairs a column of the items with
            one of `bins`.
        cost_column, bins_name_column: The columns of `bins` with the costs and the names, or "" for none.
        unit, bins_unit: The units of the bare numbers in columns, as in {"memory": "Mi"}.
        reserve, overcommit: What is taken off every bin, as in {"cpu": 2, "memory": "10%"}, and the factors by which
            the rest is multiplied.
        pin_column, allowed_column: The columns with the host that an item must be on, and the bin types that it may use.
        apart_column, together_column: One or more columns whose equal values mark the items that never share a bin, and
            those that always do.
        match_column: One or more columns in which a bin must have one of the item's values. "gpu=model", or
            {"gpu": "model"}, pairs a column of the items with one of `bins`.
        ignore_pod_rules: Whether only the requests of Kubernetes objects are read, and their rules left unchecked.
        max_items_per_bin: The most items in a bin.
        name_column, count_column: The columns with the names and the copies, or "" for none. By default, usual
            headings such as `name` and `count` are recognised.
        missing: What NaN, None or an empty cell means, "zero" or "skip". By default it is an error.
        where, bins_where: Conditions on the rows to keep, such as "state=on" or "state!=off".
        keep_empty_records: Whether a record without any value is an item, whose values are then missing. It is by
            default, because every row of a frame is one.
        round_up: Whether demands with too many decimals to be added exactly are rounded up. They are by default,
            because computed floats have so many.
        binary_units: Whether G and GB are 1024³.
        sheet, bins_sheet, instance, input_format, decimal_mark, encoding: How a file is read.
    """

    bins: Data | None
    resources: Sequence[str] | Mapping[str, str] | None
    cost_column: str | None
    bins_name_column: str | None
    unit: Mapping[str, str] | Sequence[str] | str | None
    bins_unit: Mapping[str, str] | Sequence[str] | str | None
    reserve: Mapping[str, Amount] | str | None
    overcommit: Mapping[str, Amount] | str | None
    pin_column: str | None
    apart_column: Sequence[str] | str | None
    together_column: Sequence[str] | str | None
    match_column: Sequence[str] | Mapping[str, str] | str | None
    allowed_column: str | None
    ignore_pod_rules: bool
    max_items_per_bin: int | None
    name_column: str | None
    count_column: str | None
    missing: Literal["zero", "skip"] | None
    where: Sequence[str] | str | None
    bins_where: Sequence[str] | str | None
    keep_empty_records: bool
    round_up: bool
    binary_units: bool
    sheet: str | None
    bins_sheet: str | None
    instance: str | None
    input_format: str | None
    decimal_mark: Literal["point", "comma"] | None
    encoding: str | None


_SWITCHES = {name for name, kind in get_type_hints(Options).items() if kind is bool}
_ON_BY_DEFAULT = {"keep_empty_records": True, "round_up": True}
_RULES_OF_SEVERAL_COLUMNS = ("apart_column", "together_column", "match_column")
_ONLY_WITH_BINS = ("resources", "cost_column", "bins_name_column", "bins_unit", "bins_where", "bins_sheet")


def arguments_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options as the Rust side takes them, without the table of bins."""
    arguments: dict[str, Any] = dict(_ON_BY_DEFAULT)
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None or name == "bins":
            continue
        if name in _ONLY_WITH_BINS and options.get("bins") is None:
            raise InputError(f"`{name}` is about a table of bins, so it needs `bins`")

        if name in ("reserve", "overcommit") and isinstance(value, Mapping):
            value = ",".join(f"{resource}={text_of(amount)}" for resource, amount in value.items()) or None
        elif name in ("where", "bins_where", "resources", "unit", "bins_unit", *_RULES_OF_SEVERAL_COLUMNS):
            if isinstance(value, Mapping):
                value = [f"{column}={text_of(wanted)}" for column, wanted in value.items()]
            value = [str(part) for part in value] if is_list(value) else [value]
        elif name == "max_items_per_bin":
            value = whole(name, value)
        elif name in _SWITCHES:
            value = bool(value)
        # An empty list of conditions or columns asks for nothing, and neither does an empty dict of amounts.
        if value is not None and not (name.endswith(("where", "_column")) and value == []):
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
