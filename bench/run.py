"""Measures the figures of docs/performance.md. Give it the machine to itself."""

import argparse
import json
import shutil
import sys
import time
from pathlib import Path
from types import ModuleType

import against_pyfr
import against_pyfr_3d
import against_release
import automatic_split
import automatic_step
import demos
import fit_costs
import from_python
import implicit_cost
import scaling
import shocks
import speedup
import sphere
import split_run
import throughput
import tuning
from runner import PROJECT, Bench, Json, RunFailed, Skipped

# A study's measure() yields named results. It may also have prepare(), for the work that needs no
# timing, and draw().
STUDIES: dict[str, ModuleType] = {
    "split-run": split_run,
    "release": against_release,
    "tuning": tuning,
    "demos": demos,
    "pyfr": against_pyfr,
    "pyfr-3d": against_pyfr_3d,
    "scaling": scaling,
    "throughput": throughput,
    "speedup": speedup,
    "implicit-cost": implicit_cost,
    "automatic-split": automatic_split,
    "automatic-step": automatic_step,
    "fit-costs": fit_costs,
    "sphere": sphere,
    "shocks": shocks,
    "python": from_python,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the strake program")
    add("studies", nargs="*", help=f"some of {', '.join(STUDIES)} (default: all)")
    add("--repeats", type=int, default=3, help="rounds of each comparison (default: 3)")
    add("--reuse", action="store_true", help="keep the flows and stable steps of the last run")
    add("--only", choices=("prepare", "draw"), help="only find those, or only redraw the plots")
    add("--shedding", type=Path, help="a checkpoint of the cylinder's shedding flow, to save time")
    add("--results", type=Path, help="folder for the results (default: benchmarks, by PROGRAM)")
    add("--images", type=Path, default=PROJECT / "docs/images", help="folder for the plots")
    arguments = parser.parse_intermixed_args()
    if not arguments.program.is_file():
        parser.error(f"there is no program at {arguments.program}; build it with make")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    for name in arguments.studies:
        if name not in STUDIES:
            parser.error(f"unknown study {name}; choose from {', '.join(STUDIES)}")
    return arguments


def run_study(bench: Bench, name: str, only: str | None, images: Path) -> None:
    study, path = STUDIES[name], bench.folder / f"{name}.json"
    if only != "draw" and hasattr(study, "prepare"):
        study.prepare(bench)
    if only is None:
        results: Json = {}
        for key, value in study.measure(bench):
            results[key] = value
            dimension = 3 if study in (sphere, against_pyfr_3d) else 2
            stored = {"format": 1, "dimension": dimension, "results": results}
            path.write_text(json.dumps(stored, indent=1))
    if only != "prepare" and hasattr(study, "draw") and path.exists():
        study.draw(json.loads(path.read_text())["results"], images)


def main() -> int:
    arguments = parse_arguments()
    program = arguments.program.resolve()
    folder = (arguments.results or program.parent / "benchmarks").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    bench = Bench(program, folder, arguments.repeats, arguments.shedding)
    if not arguments.reuse and arguments.only != "draw":
        shutil.rmtree(folder / "cache", ignore_errors=True)
    failed = False
    for name in arguments.studies or STUDIES:
        print(name, flush=True)
        began = time.monotonic()
        try:
            run_study(bench, name, arguments.only, arguments.images)
        except Skipped as reason:
            print(f"  skipped: {reason}")
        except RunFailed as failure:
            print(f"  FAILED: {failure}")
            failed = True
        print(f"  took {time.monotonic() - began:.0f} s", flush=True)
    print(f"The results are in {folder}.")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
