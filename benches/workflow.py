"""What the owner's daily work costs at this commit and at another. It prints a Markdown table.

Both commits are cloned and built from nothing. They take turns at each step, so that a slow spell of the machine hits both.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
BINARY = "target/debug/vecpack"
# The changed line makes FFDVal draw the largest item less often.
HEURISTIC, LINE, CHANGED_LINE = "ffd_val.rs", "if draw < 2 {", "if draw < 1 {"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float


def run(command: str, clone: Path, *, may_differ: bool = False) -> Cost:
    """`may_differ` is for a command that fails if the results have changed."""
    print(f"{clone.name}: {command}", file=sys.stderr)
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run(
        command.split(), cwd=clone, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )
    seconds, after = time.monotonic() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    shows_change = any(word in done.stdout + done.stderr for word in ("ffd-val", ".snap"))
    if done.returncode != 0 and not (may_differ and shows_change):
        sys.exit(f"`{command}` failed in {clone}:\n{done.stdout[-4000:]}{done.stderr[-4000:]}")
    return Cost(seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def cloned(commit: str, clone: Path) -> Path:
    revision = subprocess.check_output(["git", "rev-parse", "--verify", commit], cwd=ROOT, text=True).strip()
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
    run(f"git checkout --quiet {revision}", clone)
    run("cargo fetch --locked", clone)
    return clone


def median_seconds(command: str, clones: list[Path], rounds: int) -> list[float]:
    turns = [[run(command, clone).seconds for clone in clones] for _ in range(rounds)]
    return [statistics.median(own) for own in zip(*turns, strict=True)]


def seconds_after_edit(command: str, clone: Path, line: str) -> float:
    """The time of a command after a line of a heuristic has been replaced. The line is put back afterwards."""
    (path,) = (clone / "src").rglob(HEURISTIC)
    original = path.read_text()
    if LINE not in original:
        sys.exit(f"{path} has no line `{LINE}`")
    path.write_text(original.replace(LINE, line))
    seconds = run(command, clone, may_differ=True).seconds
    path.write_text(original)
    return seconds


def print_row(work: str, costs: list[float]) -> None:
    then, now = costs
    print(f"| {work} | {then:,.1f} s | {now:,.1f} s | {now / then:.0%} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="the commit to compare HEAD with")
    parser.add_argument("folder", type=Path, help="a new folder for the two clones")
    arguments = parser.parse_args()
    folder: Path = arguments.folder.resolve()
    clones = [cloned(arguments.commit, folder / "then"), cloned("HEAD", folder / "now")]

    print(f"| Work | {arguments.commit} | Now | Ratio |\n|:--|--:|--:|--:|")
    first = [run("cargo run -- reproduce", clone).cpu_seconds for clone in clones]
    print_row("`cargo run -- reproduce` from cold, in CPU time", first)
    second = [run("cargo test", clone).cpu_seconds for clone in clones]
    print_row("`cargo test` after that, in CPU time", second)
    print_row("Both together", [one + other for one, other in zip(first, second, strict=True)])
    print_row("`reproduce` after the build", median_seconds(f"{BINARY} reproduce", clones, 3))
    print_row("`report`", median_seconds(f"{BINARY} report", clones, 5))
    for clone in clones:
        run("git diff --exit-code --stat", clone)
        # What a recipe builds or installs only on its first use is not the cost of an edit.
        run("just diff", clone)
        run("just snapshots", clone)

    # Each recipe gets another edit, so that it cannot profit from the build of the one before it.
    for recipe, line in [("diff", CHANGED_LINE), ("snapshots", CHANGED_LINE.replace("1", "3"))]:
        costs = [seconds_after_edit(f"just {recipe}", clone, line) for clone in clones]
        print_row(f"One line changed in `{HEURISTIC}`, then `just {recipe}`", costs)


if __name__ == "__main__":
    main()
