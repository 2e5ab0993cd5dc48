"""The manufactured wave: each time scheme's order, and its error against an independent solver."""

from math import log2

import fields
import numpy as np
import plots
from harness import Harness, Result, Settings
from matplotlib.axes import Axes

METHODS: dict[str, Settings] = {
    "IMEX-IP": {},
    "IMEX-MX": {"space.implicit": "hdg-mx"},
    "DG": {"split.implicit": "none"},
    "HDG-IP": {"split.implicit": "all"},
    "HDG-MX": {"split.implicit": "all", "space.implicit": "hdg-mx"},
}
ORDERS = {"ars111": 1, "ars222": 2, "ars343": 3, "ark436": 4}
PERIOD = 0.01
STEPS = (32, 40, 80)
COARSE_STEPS = (20, 40, 80)

# The errors of each scheme's explicit and implicit part alone, at STEPS, from an independent
# Fourier solver. Those below 3e-5 are left out, since there the mesh's own error shows.
FOURIER = {
    "ars111": ([1.061e-1, 8.489e-2, 4.243e-2], [1.061e-1, 8.483e-2, 4.241e-2]),
    "ars222": ([4.358e-3, 2.788e-3, 6.964e-4], [5.138e-4, 3.282e-4, 8.181e-5]),
    "ars232": ([4.410e-4, 2.817e-4, 7.024e-5], [5.138e-4, 3.282e-4, 8.181e-5]),
    "ars343": ([9.366e-5, 4.791e-5], [8.121e-5, 4.154e-5]),
    "ars443": ([7.226e-5, 3.696e-5], [9.654e-5, 4.938e-5]),
}


def run(harness: Harness, method: str, scheme: str, steps: int, cells: int) -> Result:
    settings: Settings = {
        **METHODS[method],
        "mesh.cells": f"{cells}, {cells}",
        "time.scheme": scheme,
        "time.step": PERIOD / steps,
    }
    return harness.run(f"wave/{method}-{scheme}-{steps}-on-{cells}", "wave/wave.ini", settings)


def error(harness: Harness, method: str, scheme: str, steps: int) -> float:
    return run(harness, method, scheme, steps, 32).summary["error_l2"]["all"]


def conserved(field: fields.Field) -> np.ndarray:
    density, velocity, pressure = map(field.at_gauss_points, ("density", "velocity", "pressure"))
    energy = pressure / 0.4 + density * (velocity**2).sum(axis=-1, keepdims=True) / 2
    return np.concatenate([density, density * velocity, energy], axis=-1)


def time_error(harness: Harness, method: str, scheme: str, steps: int) -> float:
    """The distance from a run with small steps, in which the coarse mesh's error cancels."""
    results = run(harness, method, scheme, steps, 8), run(harness, method, "ark436", 320, 8)
    field, fine = (fields.read(fields.series(result.folder)[-1]) for result in results)
    return field.l2_norm(conserved(field) - conserved(fine))


def check_order(harness: Harness, method: str, scheme: str, axes: list[Axes]) -> None:
    order = ORDERS[scheme]
    measure, steps = (error, STEPS) if order < 3 else (time_error, COARSE_STEPS)
    errors = [measure(harness, method, scheme, count) for count in steps]
    measured = log2(errors[-2] / errors[-1])
    harness.check(f"wave: order of {scheme}, {method}", measured, order - 0.15, order + 0.15)

    panel, index = axes[order >= 3], list(METHODS).index(method)
    label = method if order == 1 else None
    style = {"color": f"C{index}", "marker": "sDo^v"[index], "fillstyle": "none", "linewidth": 1}
    panel.loglog(steps, errors, label=label, **style)
    if index == 0:
        panel.annotate(scheme, (steps[-1], errors[-1]), (9, 0), textcoords="offset points")


def check_against_fourier(harness: Harness, axes: Axes) -> None:
    for scheme, (explicit, implicit) in FOURIER.items():
        for method, references in ("DG", explicit), ("HDG-IP", implicit), ("HDG-MX", implicit):
            errors = [error(harness, method, scheme, count) for count in STEPS[: len(references)]]
            worst = 100 * np.abs(np.divide(errors, references) - 1).max()
            harness.check(
                f"wave: % off the Fourier solver's error, {scheme}, {method}", worst, 0, 5
            )
            if ORDERS.get(scheme, 3) < 3:
                label = "Fourier solver" if (scheme, method) == ("ars111", "DG") else None
                axes.loglog(STEPS, references, "k+", label=label)


def validate(harness: Harness) -> None:
    figure, axes = plots.panels(
        ("steps in one period", "$L^2$ error, 32×32"),
        ("steps in one period", "$L^2$ distance from a small-step run, 8×8"),
    )
    for method in METHODS:
        for scheme in ORDERS:
            check_order(harness, method, scheme, axes)
    check_against_fourier(harness, axes[0])
    for panel, steps in zip(axes, (STEPS, COARSE_STEPS), strict=True):
        panel.minorticks_off()
        panel.set_xticks(steps, [str(count) for count in steps])
        panel.set_xlim(right=80 * (80 / steps[0]) ** 0.2)
    plots.legend_above(figure)
    plots.save(figure, harness.images / "validation-wave.png")
