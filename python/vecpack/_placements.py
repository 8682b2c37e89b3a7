"""A packing from the user, in any of its forms, on its way to the verifier."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Mapping
from typing import Any

from . import _native
from ._native import VecpackError
from ._options import Data
from ._problem import Problem
from ._results import Packing
from ._tables import Table, path_of, table_of
from ._values import is_list, text_of, values_of, whole


def verified(problem: Problem, packing: Packing | Data) -> _native.Packing:
    """Verify a result of vecpack, a list of bins, a bin for each item, a table of those, or a file."""
    if path := path_of(packing):
        return _native.Packing(problem._native, path)
    if isinstance(packing, Packing):
        return _of_bins(problem, packing.bins, packing.bin_types)
    if isinstance(packing, Mapping) or hasattr(packing, "columns"):
        return _of_table(problem, _with_hosts(packing))

    rows = values_of(packing)
    if all(is_list(row) and not isinstance(row, Mapping) for row in rows):
        return _of_bins(problem, rows, None)
    if not isinstance(rows[0], Mapping):
        rows = [{"item": item, "host": host} for item, host in enumerate(rows)]
    return _of_table(problem, table_of(rows, True))


def _with_hosts(packing: Any) -> Table:
    """A mapping goes from names to hosts, or from hosts to their items, or else holds columns."""
    if isinstance(packing, Mapping) and not any(map(is_list, packing.values())):
        pairs = list(packing.items())
    elif isinstance(packing, Mapping) and not {"item", "name"} & set(packing):
        pairs = [(item, host) for host, items in packing.items() for item in items]
    else:
        return table_of(packing, True)
    return Table([{"name": item, "host": host} for item, host in pairs], True)


def _of_bins(problem: Problem, bins: list[Any], bin_types: list[str] | None) -> _native.Packing:
    positions = [[whole("item", item) for item in items] for items in bins]
    return _native.Packing(
        problem._native, json.dumps({"packing": positions, "bin_types": bin_types}).encode()
    )


def _of_table(problem: Problem, table: Table) -> _native.Packing:
    text = io.StringIO()
    headings = list(dict.fromkeys(heading for row in table.rows for heading in row)) or ["item", "bin"]
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(headings)
    writer.writerows([text_of(row.get(heading)) for heading in headings] for row in table.rows)
    try:
        return _native.Packing(problem._native, text.getvalue().encode())
    except VecpackError as error:
        raise type(error)(table.in_rows(str(error).removeprefix("line 1: "), first_line=2)) from None
