"""Time limits, Ctrl-C and other threads. The searches here would take minutes if they were not stopped."""

import signal
import subprocess
import sys
import threading
from datetime import timedelta

import pytest

from vecpack import generate, solve

HARD = "vecpack.generate.random(600, [1000] * 10, vecpack.generate.uniform(50, 300))"


@pytest.fixture
def hard():
    return generate.random(600, [1000] * 10, generate.uniform(50, 300))


@pytest.mark.parametrize("limit", [0, 0.05, "50ms", timedelta(milliseconds=50)])
def test_a_time_limit_ends_the_search_with_a_packing(hard, limit):
    solution = solve(hard, time_limit=limit)
    assert (solution.stop_reason, None in solution.assignment) == ("time_limit", False)


def test_other_threads_run_during_a_search(hard):
    # The other thread makes its own solve while the first is under way, and only then is the first told to stop.
    other = threading.Thread(target=lambda: seen.append(solve([6, 4, 5], 10).bin_count))
    seen = []

    def on_progress(progress):
        if other.ident is None:
            other.start()
        return bool(seen)

    solution = solve(hard, algorithm="ffd-box", runs=10**9, time_limit=600, on_progress=on_progress)
    assert (seen, solution.stop_reason) == ([2], "cancelled")


def test_an_exception_in_the_callback_ends_the_search(hard):
    with pytest.raises(ZeroDivisionError):
        solve(hard, time_limit=600, on_progress=lambda progress: progress.bin_count / 0)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
@pytest.mark.parametrize(
    "call", ["solve(hard, time_limit=600)", "solve(hard, algorithm='ffd-box', runs=10**9)"]
)
def test_ctrl_c_raises_and_leaves_no_thread_behind(call):
    # The timer's thread can print only if the search has released the GIL.
    code = f"""
import os, signal, threading, time, vecpack
signal.signal(signal.SIGINT, signal.default_int_handler)
hard = {HARD}
threading.Timer(0.3, print, ["searching"], {{"flush": True}}).start()
try:
    vecpack.{call}
except KeyboardInterrupt:
    while os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.01)
    print(vecpack.solve([6, 4, 5], 10).bin_count)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "searching\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "2\n"
        finally:
            child.kill()
