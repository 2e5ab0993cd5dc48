"""Plots the Strouhal number of a cylinder's wake against the Reynolds number, in strouhal.png.

    python strouhal.py [REYNOLDS...]

It needs Matplotlib, and leaves a folder of results for each run under strouhal-results.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import strake

SPAN = 50  # of time for each run: seven to nine periods

# A coarse mesh, so that a run takes seconds.
CYLINDER = {
    "mesh": {
        "generator": "annulus",
        "radii": (0.5, 25),
        "cells": (20, 16),
        "layers": 2,
        "wall_size": 0.1,
        "outer_size": 0.3,
        "wake_angle": "pi/14",
    },
    "freestream": {"mach": 0.2},
    "boundary wall": {"type": "adiabatic-wall"},
    "boundary outer": {"type": "farfield"},
    "space": {"order": 2},
}


def gust(points: np.ndarray) -> dict[str, np.ndarray]:
    """Sideways, behind the cylinder, so that shedding starts at once."""
    x, y = points.T
    return {"v": 0.5 * np.exp(-((x - 1.5) ** 2 + y**2))}


def williamson(reynolds: np.ndarray) -> np.ndarray:
    """His fit to experiments on parallel shedding, from 49 to 180 (J. Fluid Mech. 206, 1989)."""
    return -3.3265 / reynolds + 0.1816 + 1.6e-4 * reynolds


def sweep(numbers: list[float]) -> dict[float, float]:
    """Each run goes on from the last one's wake, so that it soon settles."""
    case = strake.Case(CYLINDER)
    case.set_initial(gust)
    found, result = {}, None
    for count, reynolds in enumerate(sorted(numbers, reverse=True), start=1):
        case["freestream.reynolds"] = reynolds
        case["time.end"] = count * SPAN
        case["output.average_from"] = (count - 0.5) * SPAN
        folder = f"strouhal-results/re-{reynolds:g}"
        result = strake.run(case, folder, restart=result, overwrite=True)
        # There is none where the wake is steady.
        found[reynolds] = result.summary["forces"]["wall"].get("strouhal", np.nan)
        print(f"Re {reynolds:g}: St {found[reynolds]:.4f}", flush=True)
    return found


def plot(found: dict[float, float]) -> None:
    figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
    reynolds = np.linspace(49, 180)
    axes.plot(reynolds, williamson(reynolds), color="0.4", label="Experiments (Williamson, 1989)")
    axes.plot(list(found), list(found.values()), "o", label="Strake, Mach 0.2, order 2")
    axes.set(xlabel="Reynolds number", ylabel="Strouhal number", title="Shedding behind a cylinder")
    axes.legend()
    figure.savefig("strouhal.png", dpi=130)


if __name__ == "__main__":
    plot(sweep([float(word) for word in sys.argv[1:]] or [60, 90, 120, 160]))
