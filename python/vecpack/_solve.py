"""The one call that packs."""

from __future__ import annotations

import time
from collections.abc import Callable
from datetime import timedelta
from typing import TYPE_CHECKING

from . import _native
from ._native import InputError
from ._options import Capacities, Data, Options
from ._placements import verified
from ._problem import Problem, problem_of
from ._results import Packing, Progress, Solution, packing_fields
from ._values import optional_number_of, warn, whole

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    items: Problem | Data,
    capacities: Capacities | None = None,
    *,
    algorithm: str = "search",
    seed: int = 1,
    runs: int = 1,
    effort: int | None = None,
    time_limit: float | timedelta | str | None = None,
    threads: int | None = None,
    warm_start: Packing | Data | None = None,
    certificate: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Pack the items into as few or as cheap bins as possible, and prove how good that is.

    Without a time limit, the result is that of `vecpack pack` with the same seed, on any machine and any number of
    threads. Other Python threads run meanwhile, and Ctrl-C raises KeyboardInterrupt at once.

    >>> solve([0.1, 0.2, 0.4], 0.7)
    <Solution: 3 items in 1 bin, optimal>

    Args:
        items, capacities, options: A `Problem`, or the arguments that make one. Among those are `bins`, for a price
            list or named hosts, and the placement rules; see `help(vecpack.Problem)`.
        algorithm: A spec such as "search", "quick", "ffd", "dotp:k=2" or "BCS-DP1-Avg-Dyn". A formula may stand in
            place of a weight or a score, as in 'ffd:weight="sum(s^p)",p=2'.
        seed: The seed of a randomised algorithm.
        runs: How often to run it. The best packing is kept.
        effort: The work of `search`, in about milliseconds. The default is 1000.
        time_limit: Seconds from now, or a time such as "500ms". Unless `effort` is given too, `search` then goes on
            until the time is up or the packing is optimal.
        threads: The most threads to use. The default is all cores.
        warm_start: A packing to improve on, in any form that `verify` takes.
        certificate: Whether to keep the proof of the lower bound.
        on_progress: It is called when the packing or the bound has improved. If it returns True, the search stops.

    Raises:
        InputError: An item or an argument cannot be used.
        VerificationError: The warm start is not a packing of these items.

    With a table of bins, items that find no place are listed in `unplaced`, and there is a warning.
    """
    deadline = None if time_limit is None else time.monotonic() + _seconds(time_limit)
    problem = problem_of(items, capacities, options)
    start = None if warm_start is None else verified(problem, warm_start)
    settings = {
        "algorithm": str(algorithm),
        "seed": whole("seed", seed),
        "runs": whole("runs", runs, bits=32),
        "effort": None if effort is None else whole("effort", effort, bits=32),
        "time_limit": None if deadline is None else max(deadline - time.monotonic(), 0.0),
        "threads": whole("threads", threads or 0, bits=32),
        "certificate": bool(certificate),
    }

    def wants_to_stop(
        bins: int, bound: int, cost: str | None, cost_bound: str | None, seconds: float
    ) -> bool:
        progress = Progress(bins, bound, optional_number_of(cost), optional_number_of(cost_bound), seconds)
        # A callback that only logs may well return something else, such as the length of what it wrote.
        return on_progress is not None and on_progress(progress) is True

    packing, facts = _native.solve(problem._native, settings, start, wants_to_stop if on_progress else None)
    facts["cost_bound"] = optional_number_of(facts["cost_bound"])
    solution = Solution(**(packing_fields(problem, packing) | facts))
    if solution.unplaced:
        warn(f"{len(solution.unplaced):,} of {len(problem):,} items found no place; see `unplaced`")
    return solution


def _seconds(time_limit: float | timedelta | str) -> float:
    if isinstance(time_limit, str):
        return _native.seconds(time_limit)
    seconds = time_limit.total_seconds() if isinstance(time_limit, timedelta) else float(time_limit)
    if not seconds >= 0:
        raise InputError(f"`time_limit` must be 0 or more seconds, not {time_limit}")
    return seconds
