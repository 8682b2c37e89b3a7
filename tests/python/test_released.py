"""A program against the whole Python API of the second release, 70095ab. It must pass unchanged in every later one."""

import dataclasses
import pickle
from datetime import timedelta

import pytest

import vecpack
from vecpack import generate

MACHINES = [[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]]
FLEET = {
    "bins": [
        {"name": "old", "cpu": 5, "rent": 1.5, "count": 1, "zone": "a"},
        {"name": "new", "cpu": 5, "rent": 2, "count": 3, "zone": "a"},
        {"name": "far", "cpu": 9, "rent": 1, "count": 3, "zone": "b"},
    ],
    "resources": ["cpu"],
    "cost_column": "rent",
    "bins_where": "zone=a",
    "reserve": {"cpu": 1},
    "overcommit": "cpu=2",
    "pin_column": "on",
    "apart_column": "group",
    "allowed_column": "types",
}
ITEMS = [
    {"name": "a", "cpu": 4, "on": "old", "group": "g", "types": ""},
    {"name": "b", "cpu": 4, "on": "", "group": "g", "types": "new"},
]


def test_solving_on_identical_bins():
    seen = []
    solution = vecpack.solve(
        items=MACHINES,
        capacities=[8, 32],
        algorithm="search",
        seed=3,
        runs=1,
        effort=10,
        time_limit=timedelta(minutes=10),
        threads=2,
        warm_start=[[0], [1], [2], [3], [4]],
        certificate=True,
        on_progress=seen.append,
    )
    assert isinstance(solution, vecpack.Solution) and isinstance(solution, vecpack.Packing)
    assert sorted(map(sorted, solution.bins)) == [[0, 3, 4], [1, 2]]
    assert (solution.bin_count, solution.lower_bound, solution.optimal) == (2, 2, True)
    assert (solution.stop_reason, solution.unplaced, solution.unplaced_bound) == ("optimal", [], 0)
    assert (solution.cost, solution.cost_bound, solution.bin_types, solution.hosts) == (None,) * 4
    assert solution.algorithm.startswith("search") and isinstance(solution.notes, list)
    assert solution.placement[3].items() >= {"item": 3, "row": 3, "bin": solution.assignment[3]}.items()
    assert pickle.loads(pickle.dumps(solution)) == solution

    last = seen[-1]
    assert isinstance(last, vecpack.Progress) and last.seconds >= 0
    assert (last.bin_count, last.lower_bound, last.cost, last.cost_bound) == (2, 2, None, None)
    assert vecpack.verify_certificate(MACHINES, [8, 32], certificate=solution.certificate).lower_bound == 2
    assert vecpack.solve(MACHINES, [8, 32], algorithm="dotp").bins == [[1, 2], [0, 3, 4]]


def test_bounds_and_checks():
    bounds = vecpack.bounds(items=[34] * 7, capacities=100, effort=10, certificate=True)
    assert (bounds.lower_bound, bounds.cost_bound, bounds.unplaced_bound) == (4, None, 0)
    assert bounds.methods.keys() >= {"volume_bound", "martello_toth", "dual_feasible", "clique"}
    proved = vecpack.verify_certificate(items=[34] * 7, capacities=100, certificate=bounds.certificate)
    assert proved == vecpack.Bounds(4)
    assert dataclasses.astuple(vecpack.Progress(3, 2, None, None, 0.5))[:2] == (3, 2)

    assert vecpack.verify(items=[4, 6, 5], capacities=10, packing=[0, 0, 1]).bins == [[0, 1], [2]]
    with pytest.raises(vecpack.VerificationError):
        vecpack.verify([4, 6, 5], 10, packing=[[0, 1, 2]])
    with pytest.raises(vecpack.InputError):
        vecpack.solve([11], 10)
    assert issubclass(vecpack.InputError, vecpack.VecpackError) and issubclass(vecpack.InputError, ValueError)
    assert issubclass(vecpack.VerificationError, vecpack.VecpackError)
    assert isinstance(vecpack.__version__, str)


def test_fleets_and_their_rules():
    solution = vecpack.solve(ITEMS, certificate=True, **FLEET)
    assert (solution.cost, solution.cost_bound, sorted(solution.bin_types)) == (3.5, 3.5, ["new", "old"])
    record = {"item": 1, "row": 1, "name": "b", "host": "new#1", "bin_type": "new"}
    assert solution.placement[1].items() >= record.items()
    assert vecpack.verify(ITEMS, packing=solution, **FLEET).hosts == solution.hosts
    assert vecpack.verify_certificate(ITEMS, certificate=solution.certificate, **FLEET).cost_bound == 3.5
    assert vecpack.bounds(ITEMS, **FLEET).cost_bound == 3.5


def test_problems_and_the_options_for_reading(tmp_path, root):
    path = tmp_path / "vms.csv"
    path.write_bytes("vm;disk;n;state\nwéb;1,5G;2;on\nold;1G;1;off\ncache;;1;on\n".encode("windows-1250"))
    problem = vecpack.read(
        path=path,
        capacities={"disk": "4G"},
        input_format="csv",
        name_column="vm",
        count_column="n",
        where=["state=on"],
        missing="zero",
        binary_units=True,
        decimal_mark="comma",
        encoding="windows-1250",
        max_items_per_bin=2,
    )
    assert isinstance(problem, vecpack.Problem) and isinstance(problem.notes, list)
    assert (len(problem), problem.names, problem.resources[0]) == (3, ["wéb", "wéb", "cache"], "disk")
    assert (problem.capacities, problem.demands[0]) == ([4 * 2**30, 2], [1.5 * 2**30, 1])
    assert pickle.loads(pickle.dumps(problem)).demands == problem.demands
    assert vecpack.Problem(items=[3, 4], capacities=10).to_text(format="vbp") == "1\n10\n2\n3 1\n4 1\n"

    path.write_text("2\nu1\n10 1 1\n5\nu2\n10 1 1\n6\n")
    assert vecpack.read(path, instance="u2").demands == [[6]]
    book = root / "tests/released/70095ab/fleet.xlsx"
    assert vecpack.solve(book, sheet="VMs", bins=book, bins_sheet="Hosts").hosts == ["host"]


def test_floats_are_rounded_up_and_an_empty_record_is_an_item():
    assert vecpack.solve([0.0012345678901234567, 1e-30], 1000).bin_count == 1
    assert len(vecpack.Problem([{"cpu": 1}, {"cpu": None}], {"cpu": 4}, missing="zero")) == 2


def test_generated_instances_stay_the_same():
    named = {"seed": 2, "name": "x"}
    skewed = [generate.normal(mean=30, deviation=8).within(10, 60), generate.exponential(mean=20)]
    listed = [generate.zipf(exponent=1.1), generate.sizes(weights={2: 3, 8: 1})]
    classes = [
        generate.item_class(demand=skewed, correlation=0.5, weight=2),
        generate.item_class(listed, correlation=[[1, -0.2], [-0.2, 1]], copies=(1, 2)),
    ]
    assert isinstance(skewed[0], generate.Distribution) and isinstance(classes[0], generate.ItemClass)
    mixture = generate.mixture(items=3, capacities=[100, 64], classes=classes, **named)
    problems = [
        mixture,
        generate.random(
            items=2,
            capacities=[9, 9],
            demand=generate.uniform(low=1, high=9),
            correlation=0.2,
            copies=1,
            **named,
        ),
        generate.triplets(items=3, capacities=[100], **named),
        generate.sample(population=mixture, items=2, replacement=False, **named),
        generate.known_optimum(bins=1, capacity=10, dimensions=1, **named),
        generate.correlated(
            items=1, capacity=150, dimensions=2, first=(20, 100), slope=-1, offset=(110, 130), **named
        ),
    ]
    assert [problem.demands for problem in problems] == [
        [[20, 2], [28, 10], [46, 23]],
        [[6, 3], [6, 4]],
        [[27], [47], [26]],
        [[20, 2], [28, 10]],
        [[1], [9]],
        [[23, 105]],
    ]
