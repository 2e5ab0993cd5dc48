"""The Taylor-Green vortex at Re 1600, against the High-Order CFD Workshop's spectral run."""

import numpy as np
import plots
from harness import Harness

# Time, kinetic energy, its rate of decay and enstrophy, as quoted from that run of 512^3 points.
REFERENCE = np.array(
    [
        (0, 0.125, 4.687e-4, 0.375),
        (2, 0.123917, 7.076e-4, 0.5660),
        (4, 0.121508, 2.066e-3, 1.653),
        (5, 0.118436, 4.127e-3, 3.302),
        (8.97, 0.086790, 1.2858e-2, 10.29),
        (10, 0.074479, 1.1272e-2, 9.017),
    ]
)
REYNOLDS = 1600


def validate(harness: Harness) -> None:
    history = harness.run("taylor-green", "taylor-green/taylor-green.ini", {}).table(
        "integrals.csv"
    )
    time, energy = history["time"], history["kinetic_energy"]
    decay = -np.gradient(energy, time)
    for when, expected, _, _ in REFERENCE:
        share = float(np.interp(when, time, energy)) / expected
        harness.check(f"taylor-green: energy at t = {when:g} over the reference", share, 0.98, 1.02)
    peak = decay.max() / REFERENCE[:, 2].max()
    harness.check("taylor-green: peak of -dE/dt over the reference", peak, 0.94, 1.06)

    figure, row = plots.panels(("time", "kinetic energy"), ("time", "rate of decay"))
    row[0].plot(time, energy, label="Strake")
    row[0].plot(*REFERENCE[:, :2].T, "ko", label="spectral")
    row[1].plot(time, decay, label="$-dE/dt$")
    row[1].plot(time, 2 / REYNOLDS * history["enstrophy"], "--", label="resolved: 2 enstrophy / Re")
    row[1].plot(REFERENCE[:, 0], REFERENCE[:, 2], "ko", label="spectral")
    for axes in row:
        axes.legend()
    plots.save(figure, harness.images / "validation-taylor-green.png")
