"""From the arguments of a `Problem` to what the Rust readers take: JSON or a path, for the items and the bins."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._native import InputError
from ._options import Capacities, Data, Options, arguments_of, capacities_of
from ._tables import Table, path_of, table_of

# What the readers call a table of bins that is not a file.
_BINS = "the table of bins"

# The items, the bins, and the options as JSON.
ReaderArguments = tuple[bytes | str, bytes | str | None, str]


@dataclass
class Source:
    for_reader: ReaderArguments
    # Each of these is None unless it came from memory.
    items: Table | None
    bins: Table | None

    def reworded(self, message: str) -> str:
        """Return a reader's message with rows in place of lines, if it is about a table in memory."""
        _, bins, _ = self.for_reader
        table = self.bins if message.startswith(bins if isinstance(bins, str) else _BINS) else self.items
        return table.in_rows(message) if table else message


def source_of(items: Data, capacities: Capacities | None, options: Options) -> Source:
    arguments, bins = arguments_of(options), options.get("bins")
    item_path, bin_path = path_of(items), path_of(bins)
    if capacities is not None and bins is not None:
        raise InputError("give either `capacities` or `bins`, not both")
    if capacities is None and bins is None and not item_path:
        raise InputError("give the `capacities` of a bin, or a table of `bins`")

    names, amounts = (None, None) if capacities is None else capacities_of(capacities)
    item_table = None if item_path else table_of(items, names is not None or bins is not None)
    bin_table = None if bins is None or bin_path else table_of(bins, True)
    if bin_table and not bin_table.rows:
        raise InputError(f"{_BINS} has no rows")
    if bins is not None:
        item_table, bin_table = _with_headings(item_table, bin_table, arguments)

    item_source = _item_source(item_table, names, amounts, arguments) or item_path or ""
    bin_source = bin_table.json().encode() if bin_table else bin_path
    return Source((item_source, bin_source, json.dumps(arguments, default=repr)), item_table, bin_table)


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
