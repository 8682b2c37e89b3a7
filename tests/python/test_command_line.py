"""The package gives what the command gives."""

import json
import pickle
import re
import subprocess

import pandas as pd
import polars as pl
import pytest

import vecpack
from vecpack import generate
from vecpack._options import Options


@pytest.fixture
def problem():
    return generate.random(120, [1000] * 4, generate.uniform(100, 400), name="class1_4d_120_1")


@pytest.mark.parametrize(
    ("algorithm", "runs"),
    [("search:effort=30", 1), ("quick", 1), ("ffd-box:box=6", 20), ("BCS-DP1-Avg-Dyn", 1)],
)
def test_a_seed_gives_the_packing_of_the_command(algorithm, runs, problem, command, tmp_path):
    (tmp_path / "items.vbp").write_text(problem.to_text("vbp"))
    answer = command("pack", "items.vbp", "-a", algorithm, "--seed", 7, "--runs", runs)
    for threads in (1, 3):
        solution = vecpack.solve(
            problem.demands, [1000] * 4, algorithm=algorithm, seed=7, runs=runs, threads=threads
        )
        found = (solution.bins, solution.lower_bound, solution.optimal, solution.algorithm)
        assert found == (answer["packing"], answer["lower_bound"], answer["optimal"], answer["algorithm"])


@pytest.mark.parametrize("load", [str, pd.read_csv, pl.read_csv])
def test_a_price_list_with_rules_gives_the_fleet_of_the_command(load, command, root, tmp_path):
    items, prices = tmp_path / "items.csv", root / "data/examples/prices.csv"
    items.write_text(
        "Name,CPU,Memory,Replicas\nweb,0.5,2Gi,9\ndb,6,20Gi,2\ncache,1,12Gi,3\njob,3.5,512Mi,5\n"
    )
    answer = command(
        "pack", items, "--bins", prices, "--reserve=memory=10%", "--overcommit=cpu=2", "--apart-column=name"
    )
    solution = vecpack.solve(
        load(items), bins=load(prices), reserve={"memory": "10%"}, overcommit={"cpu": 2}, apart_column="name"
    )
    assert (solution.bins, solution.bin_types) == (answer["packing"], answer["bin_types"])
    assert (solution.cost, solution.cost_bound) == (answer["cost"], answer["cost_bound"])


def test_generators_give_the_instances_of_the_experiments(problem, command):
    for arguments, ours in [
        (("class1", "-d", 4, "-n", 120), problem),
        (("opt100", "-d", 2), generate.known_optimum(100, 100, 2, name="opt100_2d_1")),
        (
            ("class10", "-d", 2, "-n", 50),
            generate.correlated(
                50, 150, 2, first=(20, 100), slope=-1, offset=(110, 130), name="class10_2d_50_1"
            ),
        ),
    ]:
        assert command("generate", *arguments, "--seed=1")["items"] == json.loads(ours.to_text())["items"]


def test_a_sample_is_that_of_a_manifest_in_the_units_of_its_table(command, tmp_path):
    (tmp_path / "vms.csv").write_text("name,cpu,memory,count\na,0.5,1Ki,5\nb,2,3Ki,3\nc,7,2Ki,1\n")
    (tmp_path / "m.yaml").write_text(
        "seed: 4\nalgorithms: {FFD: ffd}\n"
        "instances: [files: {paths: vms.csv, capacity: {cpu: 8, memory: 8Ki}, sample: {items: 30}}]\n"
    )
    table = vecpack.read(tmp_path / "vms.csv", {"cpu": 8, "memory": "8Ki"})
    ours = generate.sample(table, 30, seed=4, name="vms_30_1")
    theirs = [item["demands"] for item in command("generate", "vms_30_1", "--manifest=m.yaml")["items"]]
    for problem in (ours, pickle.loads(pickle.dumps(ours))):
        assert (problem.resources, problem.capacities) == (["cpu", "memory"], [8, 8192])
        assert [[10 * cpu, memory] for cpu, memory in problem.demands] == theirs

    assert sorted(generate.sample(table, 9, replacement=False).demands) == sorted(table.demands)
    with pytest.raises(vecpack.InputError, match="cannot keep a table of bins"):
        generate.sample(vecpack.Problem([[1]], bins=[[2]]), 5)


def test_bounds_and_certificates_are_those_of_the_command(command, tmp_path):
    problem = generate.random(60, [100, 100], generate.uniform(20, 60))
    (tmp_path / "items.json").write_text(problem.to_text())
    answer, ours = (
        command("bound", "items.json", "--certificate=proof.json"),
        vecpack.bounds(problem, certificate=True),
    )
    assert (ours.lower_bound, ours.methods["clique"]) == (answer["lower_bound"], answer["clique"])
    assert ours.certificate == (tmp_path / "proof.json").read_text()
    assert (
        vecpack.verify_certificate(problem, certificate=tmp_path / "proof.json").lower_bound
        == ours.lower_bound
    )


def test_every_option_for_reading_is_a_described_keyword_argument(binary):
    shown = subprocess.run([binary, "pack", "-h"], capture_output=True, text=True, check=True).stdout
    flags = re.findall(r"^ {6}--([a-z-]+)", shown.partition("\nInput:\n")[2], re.MULTILINE)
    assert {flag.replace("-", "_") for flag in flags} == {"capacity", *Options.__annotations__}
    assert all(re.search(rf"\b{name}[,:]", vecpack.Problem.__doc__) for name in Options.__annotations__)


@pytest.mark.filterwarnings("ignore:.*without any value")
def test_the_same_options_read_a_file_as_the_command_does(command, tmp_path):
    path = tmp_path / "items.json"
    path.write_text('[{"cpu": 1}, {"cpu": null}, {"cpu": 0.0012345678901234567}]')
    for keep in (True, False):
        flags = ["--missing=zero", "--round-up", *["--keep-empty-records"] * keep]
        problem = vecpack.read(path, {"cpu": 1000}, missing="zero", round_up=True, keep_empty_records=keep)
        assert len(problem) == command("pack", path, "--capacity=cpu=1000", *flags)["items"] == 2 + keep
    with pytest.raises(vecpack.InputError, match="too many decimals"):
        vecpack.read(path, {"cpu": 1000}, missing="zero", round_up=False)
