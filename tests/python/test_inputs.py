"""Every container gives the same problem, and every bad value names its row."""

import subprocess
import sys
from dataclasses import make_dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import vecpack
from vecpack import InputError, Problem, solve

ROWS = [[0.1, 8], [0.2, 24], [0.4, 8]]
COLUMNS = {"cpu": [0.1, 0.2, 0.4], "memory": [8, 24, 8]}
NAMED = {"cpu": 0.7, "memory": 40}


@pytest.mark.parametrize(
    "items",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        [[Decimal("0.1"), "8"], [Fraction(1, 5), np.int8(24)], ["400m", 8.0]],
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        np.array(ROWS, dtype=np.float16),
        np.asfortranarray(ROWS),
        list(np.array(ROWS, dtype=np.float32)),
        np.array([tuple(row) for row in ROWS], dtype=[("cpu", "f4"), ("memory", "u1")]),
        [{"cpu": cpu, "memory": memory} for cpu, memory in ROWS],
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).astype("float32"),
        pd.DataFrame(COLUMNS).astype({"cpu": "Float32", "memory": "Int64"}),
        pd.DataFrame(COLUMNS, index=["a", "b", "c"]).assign(owner="shop"),
        pl.DataFrame(COLUMNS),
        pl.LazyFrame(COLUMNS),
        list(pd.DataFrame(COLUMNS).itertuples(index=False)),
        [make_dataclass("Machine", COLUMNS)(*row) for row in ROWS],
        pd.DataFrame(COLUMNS).astype(str),
        pl.DataFrame(COLUMNS).cast(pl.Float32),
    ],
)
@pytest.mark.parametrize(
    "capacities",
    [[0.7, 40], np.array([0.7, 40], dtype=np.float32), NAMED, pd.Series(NAMED), "cpu=0.7,memory=40"],
)
def test_floats_mean_what_they_print_in_every_container(items, capacities):
    problem = Problem(items, capacities)
    assert (problem.demands, problem.capacities) == (ROWS, [0.7, 40])
    assert solve(problem).bins == [[0, 1, 2]]


@pytest.mark.parametrize(
    "items",
    [
        [0.1, 0.2, 0.4],
        np.array([0.1, 0.2, 0.4]),
        pd.Series([0.1, 0.2, 0.4], dtype="float32"),
        pl.Series([0.1, 0.2, 0.4]),
        pd.DataFrame([0.1, 0.2, 0.4]),
        {"a": 0.1, "b": 0.2, "c": 0.4},
    ],
)
def test_one_dimension_needs_no_nesting(items):
    assert (solve(items, 0.7).bin_count, solve(items, [0.6999999999999]).bin_count) == (1, 2)


def test_names_come_from_keys_an_index_or_a_column():
    for items in [
        {"a": 1, "b": 2},
        {"a": {"cpu": 1}, "b": {"cpu": 2}},
        pd.Series({"a": 1, "b": 2}),
        pd.DataFrame({"cpu": [1, 2]}, index=["a", "b"]),
        pd.DataFrame({"vm": ["a", "b"], "cpu": [1, 2]}).set_index("vm"),
        {"cpu": [1, 2], "name": ["a", "b"]},
    ]:
        assert Problem(items, {"cpu": 4}).names == ["a", "b"]


def test_a_generator_and_an_empty_list_are_items():
    assert solve((size for size in [6, 4, 5]), 10).bin_count == 2
    for nothing in [[], np.zeros((0, 2)), pd.DataFrame({"a": [], "b": []})]:
        assert (solve(nothing, [4, 4]).bins, solve(nothing, {"a": 4, "b": 4}).placement) == ([], [])


@pytest.mark.parametrize(
    "items",
    [
        pd.Series([0.1, 0.2, 0.4], dtype="float32").astype("category"),
        pl.Series([[0.1], [0.2], [0.4]], dtype=pl.Array(pl.Float32, 1)),
        pl.DataFrame({"demands": [[0.1], [0.2], [0.4]]}, schema={"demands": pl.List(pl.Float32)}),
    ],
)
def test_short_floats_within_categories_and_lists_mean_what_they_print(items):
    assert Problem(items, [0.7]).demands == [[0.1], [0.2], [0.4]]


def test_large_whole_numbers_stay_exact():
    half = 2**61 + 1
    assert [solve(np.array([half, half]), 2 * half - less).bin_count for less in (0, 1)] == [1, 2]


@pytest.mark.parametrize("tiny", [1.2345678901234567e-15, 1e-40, 5e-324])
def test_a_tiny_float_still_needs_room(tiny):
    assert [solve([large, tiny], 1).bin_count for large in (0.999, 1)] == [1, 2]
    assert solve(pd.DataFrame({"cpu": [1, tiny]}), {"cpu": 1}).notes[-1].startswith("rounded up")


@pytest.mark.parametrize("scale", [1, 100, 1e6])
def test_computed_floats_are_rounded_up_if_they_must_be(scale):
    items = np.random.default_rng(1).random((3000, 2)) ** 3 * scale
    solution = solve(items, [scale, scale], algorithm="ffd")
    assert solution.notes[0].startswith("rounded up the last decimals")
    for packed in solution.bins:
        assert all(
            sum(Decimal(str(value)) for value in column) <= Decimal(scale) for column in items[packed].T
        )
    assert solve([1.0, 1e-25], 1).bin_count == 2
    assert (
        solve(items, [scale, scale], algorithm="ffd", overcommit={"d1": 50}).bin_count <= solution.bin_count
    )


@pytest.mark.parametrize(
    ("items", "cause"),
    [
        ([[1, 1], [1, float("nan")]], "row 1: dimension 2: the value is missing"),
        (
            np.array([[1, 1], [1, 1], [np.nan, 1]], dtype=np.float32),
            "row 2: dimension 1: the value is missing",
        ),
        (np.ma.masked_equal([[1, 1], [7, 1]], 7), "row 1: dimension 1: the value is missing"),
        ([[1, 1], [1, -0.5]], "row 1: dimension 2: `-0.5` is negative"),
        ([[float("inf"), 1]], "row 0: dimension 1: `inf` is not a number"),
        ([[1, True]], "row 0: dimension 2: `true` is not a number"),
        ([[1, Fraction(1, 3)]], "row 0: dimension 2: `1/3` is not a number"),
        ([[1, "line 9"]], "row 0: dimension 2: `line 9` is not a number"),
        ([[1, 1]] * 25_000 + [[1]], "row 25000: expected 2 demands"),
        ([[1, 1], [1]], "row 1: expected 2 demands, one per capacity, found 1"),
        ([[1, 1], [1, 1, 1]], "row 1: expected 2 demands"),
        ([[1, 1], 1], "row 1: expected 2 demands"),
        ([[1, 1], [1, 10**30]], "row 1: item 1 is larger than the bin"),
        ([[9, 1], [1, 1], [9, 1]], "row 0: item 0 is larger(?s:.*)row 2: item 2 is larger"),
        (
            pd.DataFrame({"a": [1, None], "b": 1}, index=[5, 9]),
            r"row 1 \(index 9\): `a`: the value is missing",
        ),
        (pd.DataFrame({"a": pd.array([1, pd.NA]), "b": 1}), "row 1: `a`: the value is missing"),
        (pd.DataFrame({"a": [1, None], "b": [1, None]}), "row 1: `a`: the value is missing"),
        (pd.DataFrame({"a": [1, "-"], "b": [1, "-"]}), "row 1: `a`: `-` is not a number"),
        (pl.DataFrame({"a": [1, 1], "b": [1, None]}), "row 1: `b`: the value is missing"),
        (pd.DataFrame({"a": [1], "b": 1, "c": 1}), "do not match the columns"),
        ({"a": [1, 2], "b": [3, 4]}, "could hold columns or items"),
    ],
)
def test_a_bad_value_names_its_row(items, cause):
    with pytest.raises(InputError, match=cause):
        solve(items, [4, 4])


def test_missing_values_can_be_given_a_meaning():
    frame = pd.DataFrame({"cpu": [3, None, 3]})
    with pytest.raises(ValueError, match='`missing="zero"`'):
        solve(frame, {"cpu": 4})
    assert len(Problem(frame, {"cpu": 4}, missing="zero")) == 3
    assert [record["row"] for record in solve(frame, {"cpu": 4}, missing="skip").placement] == [0, 2]


def test_a_row_of_totals_is_left_out_of_a_frame_with_a_warning_and_never_out_of_a_list():
    with pytest.warns(UserWarning, match=r"left out 1 row \(row 2\) of totals") as caught:
        assert len(Problem({"name": ["a", "b", "Total"], "cpu": [1, 2, 3]}, {"cpu": 4})) == 2
    assert caught[0].filename == __file__
    assert Problem({"a": 1, "b": 2, "Total": 3}, 4).demands == [[1], [2], [3]]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"capacities": None}, InputError, "give the `capacities`"),
        ({"capacities": 0}, InputError, "^a capacity is zero"),
        ({"capacities": float("nan")}, InputError, "^a capacity"),
        ({"algorithm": "fdd"}, InputError, "unknown algorithm `fdd`"),
        ({"seed": -1}, InputError, "`seed` must be from 0"),
        ({"seed": 1.5}, TypeError, "`seed` must be a whole number"),
        ({"runs": 0}, InputError, "at least 1"),
        ({"time_limit": float("nan")}, InputError, "`time_limit`"),
        ({"time_limit": "soon"}, InputError, "not a length of time"),
        ({"missing": "drop"}, InputError, "^`missing` cannot be `drop`"),
        ({"timelimit": 1}, TypeError, "timelimit"),
        ({"cost_column": "price"}, InputError, "needs `bins`"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, cause):
    with pytest.raises(error, match=cause):
        solve([1, 2], **{"capacities": 4, **arguments})


def test_errors_in_files_keep_their_lines(tmp_path):
    (tmp_path / "vms.csv").write_text("name,cpu\na,1\nb,x\n")
    with pytest.raises(InputError, match=r"vms\.csv, line 3"):
        vecpack.read(tmp_path / "vms.csv", {"cpu": 4})
    with pytest.raises(FileNotFoundError):
        vecpack.read(tmp_path / "none.csv")


def test_no_other_package_is_imported():
    code = "import sys, vecpack; vecpack.solve([1], 1); print({'numpy', 'pandas', 'polars', 'typing_extensions'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_row_without_any_value_is_not_passed_over():
    with pytest.raises(InputError, match="^the table of bins, row 1"):
        solve({"cpu": [1]}, bins={"cpu": [4, None]})
    assert len(Problem({"cpu": [1, None]}, {"cpu": 4}, missing="zero")) == 2
