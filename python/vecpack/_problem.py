"""Items and bins, read once by the rules of the command line."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._native import InputError, VecpackError
from ._options import Capacities, Data, Options, arguments_of, capacities_of
from ._tables import Table, path_of, table_of
from ._values import number_of, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# What the readers call a table of bins that is not a file.
_BINS = "the table of bins"

# The items, the bins and the options, as the Rust side takes them.
_Sources = tuple[bytes | str, bytes | str | None, str]


class Problem:
    """Items and bins that have been read and checked, and that can be solved any number of times.

    It can be pickled for another process, which then reads any of its files again.

    Args:
        items: One row of demands for each item, or one number each. It may be a list, a NumPy array, a pandas or
            polars frame, a list of dicts, a dict of columns, a dict from names to sizes, or the path of a file.
            A float means the decimal that it prints as. A text may have a unit, as in "500m" or "2Gi".
        capacities: Those of one bin, as a number, a list, or a dict whose keys choose the columns.
        bins: A price list or a list of hosts, in place of `capacities`, in any form that `items` can have. It has
            a column for each resource, and perhaps `name`, `cost` and `count`.
        resources, cost_column: The columns of `bins` that are resources, and the one with the costs.
        reserve, overcommit: What is taken off every bin, as in {"cpu": 2, "memory": "10%"}, and the factors by which
            the rest is multiplied.
        pin_column, apart_column, allowed_column: The columns with the host that an item must be on, the group
            whose items never share a bin, and the bin types that it may use.
        max_items_per_bin: The most items in a bin.
        name_column, count_column: The columns with the names and the copies, or "" for none. By default, usual
            headings such as `name` and `count` are recognised.
        missing: What NaN, None or an empty cell means, "zero" or "skip". By default it is an error.
        where, bins_where: Conditions on the rows to keep, such as "state=on" or "state!=off".
        binary_units: Whether G and GB are 1024³.
        sheet, bins_sheet, instance, input_format, decimal_mark, encoding: How a file is read.

    Raises:
        InputError: A value cannot be used. The message names its row, counted from 0, or its file and line.
    """

    def __init__(self, items: Data, capacities: Capacities | None = None, **options: Unpack[Options]) -> None:
        arguments = arguments_of(options)
        names, amounts = (None, None) if capacities is None else capacities_of(capacities)
        bins = options.get("bins")
        if amounts is not None and bins is not None:
            raise InputError("give either `capacities` or `bins`, not both")
        if amounts is None and bins is None and not path_of(items):
            raise InputError("give the `capacities` of a bin, or a table of `bins`")

        item_table = None if path_of(items) else table_of(items, names is not None or bins is not None)
        bin_table = None if bins is None or path_of(bins) else table_of(bins, True)
        if bin_table and not bin_table.rows:
            raise InputError(f"{_BINS} has no rows")
        if bins is not None:
            item_table, bin_table = _with_headings(item_table, bin_table, arguments)
        self._is_in_memory = item_table is not None

        def reworded(message: str) -> str:
            is_about_bins = bins is not None and message.startswith(path_of(bins) or _BINS)
            table = bin_table if is_about_bins else item_table
            return table.in_rows(message) if table else message

        item_source = _item_source(item_table, names, amounts, arguments) or path_of(items) or ""
        bin_source = bin_table.json().encode() if bin_table else path_of(bins)
        self._sources: _Sources | None = (item_source, bin_source, json.dumps(arguments, default=repr))
        try:
            self._native = _native.Problem(*self._sources)
        except VecpackError as error:
            raise type(error)(reworded(str(error))) from None
        self._notes = [reworded(note) for note in self._native.notes()]

        # Nobody reads the notes unless told to, and a row that has gone unasked changes the answer.
        for note in self._notes:
            if re.search(r"left out (?!.* by `|.*with a missing value)", note):
                warn(note)

    @classmethod
    def _wrapping(cls, native: _native.Problem) -> Problem:
        problem = cls.__new__(cls)
        problem._native, problem._notes, problem._is_in_memory, problem._sources = native, [], False, None
        return problem

    def __getstate__(self) -> dict[str, Any]:
        sources = self._sources or (self.to_text("vbp").encode(), None, '{"input_format": "vbp"}')
        return {**vars(self), "_native": None, "_sources": sources}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=_native.Problem(*state["_sources"]))

    def __len__(self) -> int:
        """Return the number of items, with all their copies."""
        return len(self._native)

    def __repr__(self) -> str:
        if self.capacities is None:
            bins = f"{len(self._native.bin_types()):,} bin types with {', '.join(self.resources)}"
        else:
            bins = "bins of " + ", ".join(
                map("=".join, zip(self.resources, self._native.capacities(), strict=True))
            )
        return f"<Problem: {len(self):,} items, {bins}>"

    @property
    def notes(self) -> list[str]:
        """What the reader recognised or assumed, such as the columns that it used and the rows that it left out."""
        return list(self._notes)

    @property
    def resources(self) -> list[str]:
        """The name of each dimension."""
        return self._native.resources()

    @property
    def names(self) -> list[str] | None:
        """The name of each item, if the items have names."""
        return self._native.names()

    @property
    def demands(self) -> list[list[float]]:
        """The demands of each item. A unit has been multiplied out, so "2Ki" is 2048."""
        return [[number_of(amount) for amount in item] for item in self._native.demands()]

    @property
    def capacities(self) -> list[float] | None:
        """What the items may use of a bin, or None if there is a table of bins."""
        return (
            None if self._native.bin_types() else [number_of(amount) for amount in self._native.capacities()]
        )

    def to_text(self, format: Literal["vbp", "csv", "tsv", "json"] = "json") -> str:
        """Return the content of a file that `read` and the command line take. Bin types and rules cannot be written."""
        return self._native.text(format)


def read(
    path: str | os.PathLike[str], capacities: Capacities | None = None, **options: Unpack[Options]
) -> Problem:
    """Read a table, a workbook, Kubernetes objects, JSON or a benchmark file. The options are those of `Problem`."""
    return Problem(os.fspath(path), capacities, **options)


def problem_of(items: Problem | Data, capacities: Capacities | None, options: Options) -> Problem:
    """Return the problem that the first arguments of a function describe."""
    if not isinstance(items, Problem):
        return Problem(items, capacities, **options)
    if capacities is not None or options:
        extra = next(iter(options), "capacities")
        raise TypeError(
            f"unexpected argument {extra!r}; a Problem already has its capacities, bins and rules"
        )
    return items


def _with_headings(
    items: Table | None, bins: Table | None, arguments: Mapping[str, Any]
) -> tuple[Table | None, Table | None]:
    """Name the columns of plain lists, because items and bins are matched by their headings."""
    tables = [table for table in (items, bins) if table and table.rows and not table.has_records]
    if not tables:
        return items, bins
    headings = arguments.get("resources")
    if headings is None and len(tables) < 2:
        raise InputError(
            "plain lists have no headings to match the items with the bins; name them in `resources`"
        )
    headings = headings or [f"d{number + 1}" for number in range(len(tables[0].rows[0]))]

    items = items and items.with_headings(headings)
    try:
        return items, bins and bins.with_headings(headings)
    except InputError as error:
        raise InputError(f"{_BINS}, {error}") from None


def _item_source(
    table: Table | None, names: list[str] | None, amounts: list[str] | None, arguments: dict[str, Any]
) -> bytes | None:
    """Return the items as JSON, unless they are in a file. The capacities go in there or into `arguments`."""
    if (
        table
        and amounts is not None
        and not (table.has_records and table.rows and "demands" not in table.rows[0])
    ):
        # In a document with its own capacities, every row is an item, and none is taken for a total.
        head = {"capacities": amounts} if names is None else {"capacities": amounts, "resources": names}
        return f'{{"items": {table.json()},\n{json.dumps(head)[1:]}'.encode()

    if table and not table.rows:
        return json.dumps({"resources": table.headings or arguments.get("resources"), "items": []}).encode()

    if amounts is not None:
        names = names or (table.resource_headings(len(amounts)) if table else None)
        if names is None or len(names) != len(amounts):
            found = "" if names is None else f"the capacities {amounts} do not match the columns {names}; "
            raise InputError(
                f'{found}give the capacities by column name, as in {{"cpu": 64, "memory": "256Gi"}}'
            )
        arguments["capacities"] = list(zip(names, amounts, strict=True))
    return table.json().encode() if table else None
