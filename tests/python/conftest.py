import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def binary():
    path = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "vecpack"
    assert path.exists(), "these tests compare with the command; build it with `cargo build`"
    return path


@pytest.fixture
def command(binary, tmp_path):
    """Runs the `vecpack` command of this checkout in a temporary folder, and returns its JSON answer."""

    def run(*arguments):
        done = subprocess.run(
            [binary, *map(str, arguments), "--format=json"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
