"""Lower bounds, and the checks of packings and of certificates."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from . import _native
from ._options import Capacities, Data, Options
from ._placements import verified
from ._problem import Problem, problem_of
from ._results import Bounds, Packing, packing_fields
from ._tables import path_of
from ._values import optional_number_of, whole

if TYPE_CHECKING:
    from typing_extensions import Unpack


def bounds(
    items: Problem | Data,
    capacities: Capacities | None = None,
    *,
    effort: int = 5000,
    certificate: bool = False,
    **options: Unpack[Options],
) -> Bounds:
    """Prove how many bins the items need at least, or what those must cost, as `vecpack bound` does.

    `effort` limits the work on the pattern LP, in about milliseconds. The other arguments are those of `solve`.

    >>> bounds([34] * 7, 100).lower_bound
    4
    """
    problem, effort = problem_of(items, capacities, options), whole("effort", effort, bits=32)
    facts = _native.bounds(problem._native, effort, bool(certificate))
    facts["cost_bound"] = optional_number_of(facts["cost_bound"])
    facts["methods"] = {name: bound for name, bound in facts["methods"] if bound is not None}
    return Bounds(**facts)


def verify(
    items: Problem | Data,
    capacities: Capacities | None = None,
    *,
    packing: Packing | Data,
    **options: Unpack[Options],
) -> Packing:
    """Check that a packing places every item once, overloads no bin and keeps every rule.

    `packing` is a result of vecpack, a list with the item positions of each bin, a list with the bin or host of each
    item, a dict from names to hosts or from hosts to lists of names, a table with the columns `item` or `name` and
    `bin` or `host`, or a file's path. The other arguments are those of `solve`.

    >>> verify([4, 6, 5], 10, packing=[[0, 1], [2]])
    <Packing: 3 items in 2 bins>

    Raises:
        VerificationError: The packing is not valid. The message names its first flaw.
    """
    problem = problem_of(items, capacities, options)
    checked = verified(problem, packing)
    checked.check_all_placed()
    return Packing(**packing_fields(problem, checked))


def verify_certificate(
    items: Problem | Data,
    capacities: Capacities | None = None,
    *,
    certificate: str | os.PathLike[str],
    **options: Unpack[Options],
) -> Bounds:
    """Check the proof of a lower bound, given as JSON text or as a file's path, and return what it proves.

    Raises:
        VerificationError: The certificate is for other items, or does not prove its bound.
    """
    is_text = isinstance(certificate, str) and certificate.lstrip().startswith("{")
    source = str(certificate).encode() if is_text else path_of(certificate)
    if source is None:
        raise TypeError("`certificate` must be JSON text or a path; `solve` makes one with certificate=True")
    bins, cost, unplaced = problem_of(items, capacities, options)._native.verify_certificate(source)
    return Bounds(bins, optional_number_of(cost), unplaced)
