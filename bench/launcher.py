"""Runs the program under mpirun."""

import os
import subprocess

from runner import Bench, Case, Json, RunFailed


def launch(bench: Bench, case: Case, ranks: int) -> Json:
    """The summary, with the peak resident bytes of the largest process."""
    spare = ["--oversubscribe"] if ranks > len(os.sched_getaffinity(0)) else []
    command = ["mpirun", *spare, "-n", str(ranks), str(bench.program), *bench.fresh_run(case)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RunFailed(" ".join(command))
    return bench.summary() | {"peak_bytes": 1024 * usage.ru_maxrss}
