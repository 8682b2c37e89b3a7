"""Results, bin tables and rules, warm starts, and the checks."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import vecpack
from vecpack import InputError, VerificationError, generate, solve, verify

HOSTS = [{"name": "alpha", "cpu": 8}, {"name": "beta", "cpu": 8}, {"name": "gamma", "cpu": 4}]
SIZES = [4, 4, 3, 3, 3, 3]


def test_the_placement_leads_back_to_the_rows_of_a_frame():
    frame = pd.DataFrame({"name": ["web", "idle", "db"], "cpu": [3, 1, 8], "replicas": [2, 0, 1]})
    solution = solve(frame, bins={"name": ["small", "large"], "cpu": [4, 16], "cost": [0.25, 0.8]})
    assert repr(solution) == "<Solution: 3 items in 1 bin, cost 0.8, optimal>"
    assert solution.placement[2] == {
        "item": 2,
        "row": 2,
        "name": "db",
        "bin": 0,
        "host": "large#1",
        "bin_type": "large",
    }
    assert (
        pd.DataFrame(solution.placement)["row"].tolist()
        == pl.DataFrame(solution.placement)["row"].to_list()
        == [0, 0, 2]
    )
    assert pickle.loads(pickle.dumps(solution)) == solution
    assert solve(SIZES, 10).cost is None


def test_rules_come_from_columns_with_gaps():
    items = pd.DataFrame(
        {
            "cpu": 2,
            "pin": ["gamma", None, None, None],
            "group": [1, 1, 1, np.nan],
            "on": [None, ["beta"], "", "beta|gamma"],
        }
    )
    solution = solve(items, bins=HOSTS, pin_column="pin", apart_column="group", allowed_column="on")
    hosts = [record["host"] for record in solution.placement]
    assert hosts[:3] == ["gamma", "beta", "alpha"] and hosts[3] != "alpha"


def test_plain_lists_can_be_packed_into_unequal_hosts():
    assert solve([[6, 1], [3, 3]], bins=[[4, 4], [6, 2], [9, 4]]).bin_types == ["type3"]
    assert solve(np.array([8, 4]), bins=HOSTS, resources=["cpu"]).bin_count == 2
    with pytest.raises(InputError, match="name them in `resources`"):
        solve([8, 4], bins=HOSTS)


def test_an_error_in_the_bins_names_their_row():
    with pytest.raises(InputError, match="^the table of bins, row 3: `alpha` is also the name on row 0"):
        solve({"cpu": [1]}, bins=HOSTS + HOSTS[:1])


def test_what_does_not_fit_is_reported():
    with pytest.warns(UserWarning, match="1 of 3 items found no place"):
        solution = solve({"cpu": [8, 9, 4]}, bins=HOSTS)
    assert (solution.unplaced, solution.assignment[1], solution.placement[1]["host"]) == ([1], None, None)
    assert vecpack.bounds({"cpu": [8, 9, 4]}, bins=HOSTS).unplaced_bound == 1
    with pytest.raises(VerificationError, match="leaves 1 item in no bin"):
        verify({"cpu": [8, 9, 4]}, bins=HOSTS, packing=solution)


@pytest.mark.parametrize(
    "packing",
    [
        [[0, 2, 3], [1, 4, 5]],
        np.array([[0, 2, 3], [1, 4, 5]]),
        [0, 1, 0, 0, 1, 1],
        {"a": [0, 2, 3], "b": [1, 4, 5]},
        pd.Series(["a", "b", "a", "a", "b", "b"]),
        pd.DataFrame({"item": range(6), "bin": [0, 1, 0, 0, 1, 1]}),
        [{"item": item, "host": host} for item, host in enumerate("abaabb")],
    ],
)
def test_a_packing_in_any_form_is_verified_and_is_a_warm_start(packing):
    assert verify(SIZES, 10, packing=packing).bins == [[0, 2, 3], [1, 4, 5]]
    solution = solve(SIZES, 10, algorithm="ffd", warm_start=packing)
    assert (solution.bins, solution.algorithm) == ([[0, 2, 3], [1, 4, 5]], "warm start")
    with pytest.raises(VerificationError, match="over capacity in `d1`: 10 of 9"):
        verify(SIZES, 9, packing=packing)


def test_a_solution_and_its_placement_are_packings_of_their_problem():
    problem = vecpack.Problem({"name": ["=a", "b, c"], "cpu": [4, 7], "count": [2, 1]}, bins=HOSTS)
    solution = solve(problem)
    for packing in [solution, solution.placement, pd.DataFrame(solution.placement)]:
        assert sorted(verify(problem, packing=packing).hosts) == sorted(solution.hosts)
    assert verify({"a": 4, "b": 7}, 8, packing={"a": "x", "b": "y"}).bin_count == 2
    with pytest.raises(VerificationError, match="^row 1: there is no item `c`"):
        verify({"a": 4, "b": 7}, 8, packing={"a": "x", "c": "y"})
    with pytest.raises(TypeError, match="already has its capacities"):
        solve(problem, 8)


def test_a_problem_can_go_to_another_process():
    for problem in [vecpack.Problem({"cpu": [4, 7]}, bins=HOSTS), generate.triplets(9, [100, 50])]:
        assert solve(pickle.loads(pickle.dumps(problem))) == solve(problem)


def test_no_items_need_no_hosts():
    assert solve(pd.DataFrame({"name": [], "cpu": []}), bins=HOSTS).hosts == []
    with pytest.raises(InputError, match="the table of bins has no rows"):
        solve({"cpu": [1]}, bins=[])


def test_a_certificate_holds_only_for_its_own_items():
    certificate = solve([34] * 7, 100, certificate=True).certificate
    assert vecpack.verify_certificate([34] * 7, 100, certificate=certificate).lower_bound == 4
    with pytest.raises(VerificationError, match="for another instance"):
        vecpack.verify_certificate([33] * 7, 100, certificate=certificate)


def test_generators_check_their_parameters_and_follow_their_seed():
    assert solve(generate.triplets(30, [1000, 500])).bin_count == 10
    classes = [
        generate.item_class(generate.sizes({2: 1}), weight=3),
        generate.item_class(generate.normal(50, 5), copies=(1, 2)),
    ]
    first, again, other = (generate.mixture(40, [100], classes, seed=seed).demands for seed in (1, 1, 2))
    assert first == again != other and [2] in first
    with pytest.raises(InputError, match="the demand runs from 1 to 20"):
        generate.random(5, [10], generate.uniform(1, 20))


def test_columns_are_paired_and_what_is_left_is_unchecked():
    items = [{"name": "a", "cpu": 8, "memory": 24, "gpu": 1}] * 2
    bins = [
        {"sku": "s", "api": "k.s", "vCPUs": 2, "RAM": "64Gi", "price": 1},
        {"sku": "l", "api": "k.l", "vCPUs": 16, "RAM": "32Gi", "price": 5},
    ]
    with pytest.raises(vecpack.InputError, match='`unit="memory=Gi"`'):
        vecpack.solve(items, bins=bins)

    solution = vecpack.solve(items, bins=bins, unit="memory=Gi", bins_name_column="api")
    assert (solution.cost, solution.bin_types) == (10, ["k.l", "k.l"])
    assert solution.unchecked == ["the column `gpu`"]
    assert "not checked: the column `gpu`" in repr(solution)

    checked = vecpack.verify(
        items,
        bins=bins,
        resources={"cpu": "vCPUs"},
        packing=vecpack.solve(items, bins=bins, resources=["cpu=vCPUs"]),
    )
    assert (checked.cost, checked.unchecked) == (5, ["the column `memory`", "the column `gpu`"])


def test_rules_take_several_columns():
    items = [
        {"cpu": 1, "service": "db", "tenant": None, "pair": None, "needs": None},
        {"cpu": 1, "service": "db", "tenant": "red", "pair": None, "needs": None},
        {"cpu": 1, "service": None, "tenant": "red", "pair": "p", "needs": None},
        {"cpu": 1, "service": None, "tenant": None, "pair": "p", "needs": ["t4", "a100"]},
    ]
    hosts = [{"name": "plain", "cpu": 8, "model": None}, {"name": "fast", "cpu": 8, "model": "A100"}]
    rules = {
        "apart_column": ["service", "tenant"],
        "together_column": "pair",
        "match_column": {"needs": "model"},
    }
    solution = solve(items, bins=hosts, **rules)
    assert [record["host"] for record in solution.placement] == ["fast", "plain", "fast", "fast"]


def test_only_search_keeps_the_rules_of_pods():
    pods, node = Path(__file__).parents[1] / "cases/kubernetes/anti.yaml", {"cpu": 4, "memory": "16Gi"}
    by_search, by_ffd = solve(pods, node), solve(pods, node, algorithm="ffd")
    assert (by_search.bin_count, by_search.unchecked) == (3, [])
    assert (by_ffd.bin_count, by_ffd.unchecked) == (1, ["the `podAntiAffinity` of `vault`"])
