"""Reruns the experiments of docs/validation.md, and fails when a value leaves its range."""

import argparse
import sys
from pathlib import Path

import cylinder
import lines
import manufactured_wave
import naca0012
import shocks
import sphere
import taylor_green
import vortex
from harness import PROJECT, Harness, RunFailed

EXPERIMENTS = {
    "wave": manufactured_wave.validate,
    "vortex": vortex.validate,
    "naca0012": naca0012.validate,
    "cylinder": cylinder.validate,
    "lines": lines.validate,
    "taylor-green": taylor_green.validate,
    "sphere": sphere.validate,
    "prisms": sphere.validate_prisms,
    "shocks": shocks.validate,
    "viscous-tube": shocks.viscous_tube,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the strake program")
    add("experiments", nargs="*", help=f"some of {', '.join(EXPERIMENTS)} (default: all)")
    add("--reuse", action="store_true", help="keep finished runs and resume interrupted ones")
    add("--threads", type=int, help="threads for each run (default: all cores)")
    add("--results", type=Path, help="folder for the runs (default: validation, beside PROGRAM)")
    add("--images", type=Path, default=PROJECT / "docs/images", help="folder for the plots")
    arguments = parser.parse_intermixed_args()
    if not arguments.program.is_file():
        parser.error(f"there is no program at {arguments.program}; build it with make")
    for name in arguments.experiments:
        if name not in EXPERIMENTS:
            parser.error(f"unknown experiment {name}; choose from {', '.join(EXPERIMENTS)}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    program = arguments.program.resolve()
    results = arguments.results or program.parent / "validation"
    harness = Harness(program, results, arguments.images, arguments.reuse, arguments.threads)
    for name in arguments.experiments or EXPERIMENTS:
        print(name, flush=True)
        try:
            EXPERIMENTS[name](harness)
        except RunFailed as failure:
            print(f"  FAIL {failure}", flush=True)
            harness.failures.append(str(failure))
    print("\nFailed:" if harness.failures else "\nEvery value is in its range.")
    for line in harness.failures:
        print(f"  {line}")
    return 1 if harness.failures else 0


if __name__ == "__main__":
    sys.exit(main())
