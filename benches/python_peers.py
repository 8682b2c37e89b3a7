"""The Python package beside binpacking, prtpy and OR-Tools, on the same instances. It prints a Markdown table.

Each time is that of a whole call, from Python lists to bins. vecpack's verifier checks every packing.
"""

import statistics
import time
from collections.abc import Callable

import binpacking
import prtpy
from ortools.sat.python import cp_model

import vecpack
from vecpack import generate

Items = list[list[int]]
Bins = list[list[int]]
Packer = Callable[[Items, list[int]], Bins | None]

THREADS = 2
CP_SAT_SECONDS = 20
# CP-SAT's model has a variable for each item and bin, and beyond this it takes minutes and gigabytes to build.
MOST_ITEMS_FOR_CP_SAT = 1_000


def by_binpacking(items: Items, capacities: list[int]) -> Bins | None:
    if len(capacities) > 1:
        return None
    sizes = {position: item[0] for position, item in enumerate(items)}
    return [list(packed) for packed in binpacking.to_constant_volume(sizes, capacities[0])]


def by_prtpy(items: Items, capacities: list[int]) -> Bins | None:
    if len(capacities) > 1:
        return None
    sizes = {position: item[0] for position, item in enumerate(items)}
    bins: Bins = prtpy.pack(algorithm=prtpy.packing.first_fit_decreasing, binsize=capacities[0], items=sizes)
    return bins


def by_cp_sat(items: Items, capacities: list[int]) -> Bins | None:
    """The assignment model, with as many bins as FFD needs, and with FFD's packing as a hint."""
    if len(items) > MOST_ITEMS_FOR_CP_SAT:
        return None
    start = vecpack.solve(items, capacities, algorithm="ffd")
    model = cp_model.CpModel()
    is_used = [model.new_bool_var("") for _ in start.bins]
    holds = [[model.new_bool_var("") for _ in items] for _ in start.bins]
    for item in range(len(items)):
        model.add_exactly_one(row[item] for row in holds)
    for used, row, hinted in zip(is_used, holds, start.bins, strict=True):
        for dimension, capacity in enumerate(capacities):
            model.add(
                cp_model.LinearExpr.weighted_sum(row, [item[dimension] for item in items]) <= capacity * used
            )
        model.add_hint(used, True)
        for item, variable in enumerate(row):
            model.add_hint(variable, item in hinted)
    model.minimize(sum(is_used))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = CP_SAT_SECONDS
    solver.parameters.num_workers = THREADS
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start.bins
    bins = [[item for item, variable in enumerate(row) if solver.value(variable)] for row in holds]
    return [packed for packed in bins if packed]


def by_vecpack(algorithm: str) -> Packer:
    return lambda items, capacities: (
        vecpack.solve(items, capacities, algorithm=algorithm, threads=THREADS).bins
    )


def measured(packer: Packer, problem: vecpack.Problem) -> str:
    """Return the bins, and the median time of up to five calls."""
    items = [[int(demand) for demand in item] for item in problem.demands]
    capacities = [int(capacity) for capacity in problem.capacities or []]
    times: list[float] = []
    while len(times) < 5 and sum(times) < 2:
        start = time.perf_counter()
        bins = packer(items, capacities)
        times.append(time.perf_counter() - start)
        if bins is None:
            return "–"

    seconds = statistics.median(times)
    shown = f"{seconds:.1f} s" if seconds >= 0.9995 else f"{1000 * seconds:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{vecpack.verify(problem, packing=bins or []).bin_count:,} in {shown}"


def main() -> None:
    packers = {
        "vecpack": by_vecpack("search"),
        "vecpack, `ffd`": by_vecpack("ffd"),
        "binpacking": by_binpacking,
        "prtpy": by_prtpy,
        "OR-Tools": by_cp_sat,
    }
    problems = {
        "120 items, 1-D": generate.random(120, [150], generate.uniform(20, 100)),
        "120 items in triplets, 1-D": generate.triplets(120, [1000]),
        "1,000 items, 1-D": generate.random(1_000, [150], generate.uniform(20, 100)),
        "10,000 items, 1-D": generate.random(10_000, [150], generate.uniform(20, 100)),
        "120 items, 4-D": generate.random(120, [1000] * 4, generate.uniform(100, 400)),
        "1,000 items, 4-D": generate.random(1_000, [1000] * 4, generate.uniform(100, 400)),
    }
    print(f"| Instance | Bound | {' | '.join(packers)} |\n|:--|{'--:|' * (len(packers) + 1)}")
    for name, problem in problems.items():
        cells = " | ".join(measured(packer, problem) for packer in packers.values())
        print(f"| {name} | {vecpack.solve(problem).lower_bound:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
