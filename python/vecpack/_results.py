"""What the functions return. These are plain data, so they can be compared and pickled."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._problem import Problem
from ._values import optional_number_of

StopReason = Literal["optimal", "finished", "effort", "time_limit", "cancelled"]


@dataclass(frozen=True, repr=False)
class Packing:
    """A verified packing. Items are known by their positions, counted from 0 after copies have been expanded.

    Attributes:
        bins: The items of each bin.
        unplaced: The items that found no place. There can be some only with a table of bins.
        cost: The total cost, if the bins have costs.
        bin_types: With a table of bins, the name of each bin's row in it.
        hosts: With a table of bins, the name of each bin: that of a host, or one such as "large#2".
        notes: What the reader recognised or assumed.
        unchecked: The demands and rules in the input that the packing was not checked against.
    """

    bins: list[list[int]]
    unplaced: list[int]
    cost: float | None
    bin_types: list[str] | None
    hosts: list[str] | None
    notes: list[str]
    _names: list[str] | None
    _rows: list[int] | None
    unchecked: list[str] = field(default_factory=list, kw_only=True)

    @property
    def bin_count(self) -> int:
        """The number of bins."""
        return len(self.bins)

    @property
    def assignment(self) -> list[int | None]:
        """The bin of each item, or None for an unplaced one."""
        bin_of: list[int | None] = [None] * (sum(map(len, self.bins)) + len(self.unplaced))
        for position, items in enumerate(self.bins):
            for item in items:
                bin_of[item] = position
        return bin_of

    @property
    def placement(self) -> list[dict[str, Any]]:
        """One record for each item, ready for `pandas.DataFrame` or `polars.DataFrame`.

        A record has `item` and `bin`. It has `row` if the items came from memory, which is the position of the row that
        the item is a copy of. It has `name` if the items have names, and `host` and `bin_type` with a table of bins.
        """
        bin_of = self.assignment

        def of_bins(names: list[str] | None) -> list[str | None] | None:
            return None if names is None else [None if at is None else names[at] for at in bin_of]

        columns: dict[str, Any] = {
            "item": range(len(bin_of)),
            "row": self._rows,
            "name": self._names,
            "bin": bin_of,
            "host": of_bins(self.hosts),
            "bin_type": of_bins(self.bin_types),
        }
        columns = {heading: values for heading, values in columns.items() if values is not None}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def __repr__(self) -> str:
        limits = f"; not checked: {', '.join(self.unchecked)}" if self.unchecked else ""
        return f"<{type(self).__name__}: {', '.join(self._summary())}{limits}>"

    def _summary(self) -> list[str]:
        parts = [f"{_counted(sum(map(len, self.bins)), 'item')} in {_counted(self.bin_count, 'bin')}"]
        if self.unplaced:
            parts.append(f"{len(self.unplaced):,} unplaced")
        return parts if self.cost is None else [*parts, f"cost {self.cost:,}"]


@dataclass(frozen=True, repr=False)
class Solution(Packing):
    """The best packing that `solve` found, with all that a `Packing` has and with what has been proved about it.

    Attributes:
        lower_bound: No packing that places as many items has fewer bins.
        cost_bound: None of those costs less, if the bins have costs.
        unplaced_bound: No packing leaves out fewer items.
        optimal: Whether it has been proved that no packing is better.
        stop_reason: "optimal", "finished" for a heuristic, "effort", "time_limit" or "cancelled".
        algorithm: The spec that made the packing. It is "warm start" if nothing better was found, and "next-fit" if
            the time was too short for anything else.
        certificate: The proof of the bounds as JSON text, if it was asked for.
    """

    lower_bound: int
    cost_bound: float | None
    unplaced_bound: int
    optimal: bool
    stop_reason: StopReason
    algorithm: str
    certificate: str | None

    def _summary(self) -> list[str]:
        bound = self.lower_bound if self.cost_bound is None else self.cost_bound
        return [*super()._summary(), "optimal" if self.optimal else f"lower bound {bound:,}"]


@dataclass(frozen=True)
class Bounds:
    """What every packing needs at least.

    Attributes:
        lower_bound, cost_bound, unplaced_bound, certificate: As in a `Solution`.
        methods: For identical bins, the bound of each method. The pattern LP is there only if it proved the most.
    """

    lower_bound: int
    cost_bound: float | None = None
    unplaced_bound: int = 0
    methods: dict[str, int] = field(default_factory=dict)
    certificate: str | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Progress:
    """The best packing and bound so far, and the seconds since the search began."""

    bin_count: int
    lower_bound: int
    cost: float | None
    cost_bound: float | None
    seconds: float


def packing_fields(problem: Problem, packing: _native.Packing) -> dict[str, Any]:
    """Return the fields of a `Packing`, which a `Solution` has too."""
    bin_types, hosts = packing.types_and_hosts() or (None, None)
    return {
        "bins": packing.bins(),
        "unplaced": packing.unplaced(),
        "cost": optional_number_of(packing.cost()),
        "bin_types": bin_types,
        "hosts": hosts,
        "notes": problem.notes,
        "unchecked": problem.unchecked,
        "_names": problem.names,
        "_rows": [line - 1 for line in problem._native.lines()] if problem._is_in_memory else None,
    }


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
