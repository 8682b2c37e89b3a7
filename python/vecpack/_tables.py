"""Lists, arrays and data frames as one kind of table. None of NumPy, pandas and polars is imported for that."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ._native import InputError
from ._values import is_list, json_of, text_of, values_of

# Ctrl-C is noticed only between two batches.
_ROWS_PER_BATCH = 10_000


@dataclasses.dataclass
class Table:
    """Rows that are either all lists of amounts, or all records."""

    rows: Sequence[Any]
    has_records: bool
    # The index of a pandas object, by which errors name a row beside its position.
    labels: Sequence[object] | None = None
    # Those of a table that came as columns. They are known even if it has no rows.
    headings: Sequence[str] = ()

    def with_headings(self, headings: Sequence[str]) -> Table:
        """Return lists as records. Records stay as they are."""
        if self.has_records:
            return self
        for position, row in enumerate(self.rows):
            if len(row) != len(headings):
                raise InputError(
                    f"row {position}: expected a value for each of {list(headings)}, found {len(row)}"
                )
        return Table([dict(zip(headings, row, strict=True)) for row in self.rows], True, self.labels)

    def resource_headings(self, count: int) -> list[str]:
        """Return the headings that so many unnamed capacities are for: all, or else those with no text under them."""
        first = self.rows[0]
        return [str(key) for key in first if len(first) == count or not isinstance(first[key], str)]

    def json(self) -> str:
        """Return the rows as a JSON list, one to a line, so that a line's number tells its row."""
        if self.has_records:
            return "[" + ",\n".join(map(_record_json, self.rows)) + "]"
        starts = range(0, len(self.rows), _ROWS_PER_BATCH)
        return "[" + ",\n".join(_lists_json(self.rows[at : at + _ROWS_PER_BATCH]) for at in starts) + "]"

    def in_rows(self, message: str, first_line: int = 1) -> str:
        """Reword a reader's message about lines, so that it names the rows of this table."""

        # What stands after the last row is not about any row.
        message = message.removeprefix(f"line {max(len(self.rows), 1) + first_line}: ")
        message = message.replace("the value is missing", "the value is missing or NaN")

        def row(number: re.Match[str]) -> str:
            position = int(number[0]) - first_line
            label = self.labels[position] if self.labels and 0 <= position < len(self.labels) else position
            return str(position) if text_of(label) == str(position) else f"{position} (index {label!r})"

        def reworded(match: re.Match[str]) -> str:
            is_quotation = match["numbers"] is None
            return (
                match[0] if is_quotation else f"row{match['plural']} " + re.sub(r"\d+", row, match["numbers"])
            )

        return re.sub(r"`[^`]*`|\bline(?P<plural>s?) (?P<numbers>\d+(?:, \d+)*)", reworded, message)


def path_of(source: object) -> str | None:
    """Return the path that a source is, if it is one. A missing file raises what it does elsewhere in Python."""
    if not isinstance(source, (str, os.PathLike)):
        return None
    os.stat(source)
    return os.fsdecode(source)


def table_of(data: Any, has_named_resources: bool) -> Table:
    """Return the rows of any supported container."""
    if hasattr(type(data), "collect_schema") and hasattr(type(data), "collect"):
        data = data.collect()
    if hasattr(data, "columns") and hasattr(data, "dtypes"):
        return _of_frame(data)
    if isinstance(data, Mapping):
        return _of_mapping(data, has_named_resources)
    if getattr(getattr(data, "dtype", None), "names", None):
        return _of_columns([(name, data[name]) for name in data.dtype.names])
    if not is_list(data):
        raise TypeError(f"expected a list, an array, a data frame or a path, not {type(data).__name__}")

    rows = values_of(data)
    if rows and dataclasses.is_dataclass(rows[0]):
        rows = [dataclasses.asdict(row) for row in rows]
    elif rows and has_named_resources and hasattr(rows[0], "_asdict"):
        rows = [row._asdict() for row in rows]
    if hasattr(data, "iloc"):
        labels = data.index.tolist()
        return (
            _of_named(zip(labels, rows, strict=True), labels)
            if _are_names(labels)
            else _of_rows(rows, labels)
        )
    return _of_rows(rows)


def _are_names(labels: Sequence[object]) -> bool:
    return any(isinstance(label, str) for label in labels[:1])


def _of_rows(rows: list[Any], labels: Sequence[object] | None = None) -> Table:
    if not (rows and isinstance(rows[0], Mapping)):
        return Table([_amounts(row) for row in rows], False, labels)
    for position, row in enumerate(rows):
        if not isinstance(row, Mapping):
            raise InputError(f"row {position}: expected a mapping like the first row, found {row!r}")
    return Table(rows, True, labels)


def _amounts(row: Any) -> Sequence[Any]:
    if type(row) in (list, tuple):
        amounts: Sequence[Any] = row
        return amounts
    return values_of(row) if is_list(row) and not isinstance(row, Mapping) else [row]


def _of_columns(columns: Sequence[tuple[object, Any]], labels: Sequence[object] | None = None) -> Table:
    headings = [str(heading) for heading, _ in columns]
    values = [values_of(column) for _, column in columns]
    for heading, column in zip(headings, values, strict=True):
        if headings.count(heading) > 1:
            raise InputError(f"two columns are called {heading!r}; rename one")
        if len(column) != len(values[0]):
            raise InputError(
                f"{heading!r} has {len(column)} values, but {headings[0]!r} has {len(values[0])}"
            )
    return Table(
        [dict(zip(headings, row, strict=True)) for row in zip(*values, strict=True)], True, labels, headings
    )


def _of_frame(frame: Any) -> Table:
    if not hasattr(frame, "iloc"):
        return _of_columns([(column.name, column) for column in frame.get_columns()])

    # An index of texts is a column like the others, and names the items unless it has a heading of its own.
    columns, labels = list(frame.items()), frame.index.tolist()
    heading = frame.index.name or "name"
    if _are_names(labels) and heading not in frame.columns:
        columns.insert(0, (heading, labels))
    return _of_columns(columns, labels)


def _of_mapping(data: Mapping[Any, Any], has_named_resources: bool) -> Table:
    if not any(is_list(value) and not isinstance(value, Mapping) for value in data.values()):
        return _of_named(data.items(), list(data))
    if not has_named_resources:
        raise InputError(
            "a mapping of lists could hold columns or items; for columns give the capacities by name, "
            "and for items pass list(mapping.values())"
        )
    return _of_columns(list(data.items()))


def _of_named(pairs: Iterable[tuple[object, Any]], labels: Sequence[object]) -> Table:
    def records() -> Iterator[dict[str, Any]]:
        for name, value in pairs:
            yield {"name": name, **(value if isinstance(value, Mapping) else {"demands": _amounts(value)})}

    return Table(list(records()), True, labels)


def _lists_json(rows: Sequence[Any]) -> str:
    # Plain finite numbers are by far the usual case, and the standard encoder writes those much faster.
    with contextlib.suppress(TypeError, ValueError):
        text = json.dumps(rows, allow_nan=False)
        if '"' not in text:
            return text[1:-1].replace("], [", "],\n[")
    return ",\n".join(map(_list_json, rows))


def _list_json(row: Iterable[object]) -> str:
    return "[" + ",".join(map(json_of, row)) + "]"


def _record_json(record: Mapping[Any, Any]) -> str:
    def cell(key: object, value: Any) -> str:
        if not is_list(value):
            return json_of(value)
        # Any list but the demands is one of allowed bin types.
        return _list_json(value) if key == "demands" else json.dumps("|".join(map(text_of, value)))

    return "{" + ",".join(f"{_key_json(key)}:{cell(key, value)}" for key, value in record.items()) + "}"


@functools.lru_cache(maxsize=4096, typed=True)
def _key_json(key: object) -> str:
    return json.dumps(str(key))
