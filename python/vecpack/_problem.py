"""Items and bins, read once by the rules of the command line."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._native import VecpackError
from ._options import Capacities, Data, Options
from ._sources import ReaderArguments, source_of
from ._values import number_of, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Problem:
    """Items and bins that have been read and checked, and that can be solved any number of times.

    It can be pickled for another process, which then reads any of its files again.

    Args:
        items: One row of demands for each item, or one number each. It may be a list, a NumPy array, a pandas or
            polars frame, a list of dicts, a dict of columns, a dict from names to sizes, or the path of a file.
            A float means the decimal that it prints as. A text may have a unit, as in "500m" or "2Gi".
        capacities: Those of one bin, as a number, a list, or a dict whose keys choose the columns.
        options: The options of `vecpack pack`, which are listed below.

    Raises:
        InputError: A value cannot be used. The message names its row, counted from 0, or its file and line.
    """

    def __init__(self, items: Data, capacities: Capacities | None = None, **options: Unpack[Options]) -> None:
        source = source_of(items, capacities, options)
        try:
            self._native = _native.Problem(*source.for_reader)
        except VecpackError as error:
            raise type(error)(source.reworded(str(error))) from None
        self._notes = [source.reworded(note) for note in self._native.notes()]
        self._is_in_memory = source.items is not None
        self._for_reader: ReaderArguments | None = source.for_reader

        # Nobody reads the notes unless told to, and a row that has gone unasked changes the answer.
        for note in self._notes:
            if re.search(r"left out (?!.* by `|.*with a missing value)", note):
                warn(note)

    @classmethod
    def _wrapping(cls, native: _native.Problem) -> Problem:
        problem = cls.__new__(cls)
        problem._native, problem._notes, problem._is_in_memory, problem._for_reader = native, [], False, None
        return problem

    def __getstate__(self) -> dict[str, Any]:
        sources = self._for_reader or (self.to_text().encode(), None, "{}")
        return {**vars(self), "_native": None, "_for_reader": sources}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=_native.Problem(*state["_for_reader"]))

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
    def unchecked(self) -> list[str]:
        """Each demand or rule in the items that no packing of this problem covers, such as a column without a capacity."""
        return self._native.unchecked()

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


# The options are described where they are defined, and `help(Problem)` shows that too.
Problem.__doc__ = f"{Problem.__doc__ or ''}{Options.__doc__ or ''}"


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
