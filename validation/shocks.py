"""Flows with shocks, and one that its mesh does not resolve."""

import fields
import numpy as np
import plots
from harness import Harness, Result, Settings
from matplotlib.axes import Axes

PITOT = 12.061  # over the stream's pressure, at Mach 3
CONTOURS = np.linspace(22, 121, 20)  # of the density


def transonic(harness: Harness, axes: Axes) -> None:
    result = harness.run("transonic", "naca0012/transonic.ini", {})
    forces = result.summary["forces"]["wall"]
    harness.check("transonic: residual", result.summary["residual"], 0, 1e-8)
    harness.check("transonic: Cl", forces["cl"], 0.335, 0.365)
    harness.check("transonic: Cd", forces["cd"], 0.0215, 0.024)
    surface = result.table("surface-wall.csv")
    axes.plot(surface["x"], -surface["cp"])


def blunt_body(harness: Harness, axes: Axes) -> None:
    result = harness.run("blunt-body", "blunt-body/blunt-body.ini", {})
    stream = result.summary["reference"]["pressure"]
    nose = result.table("probes.csv")["nose_p"][-1] / stream
    harness.check("blunt body: pressure at the nose over Rayleigh's", nose / PITOT, 0.99, 1.01)
    surface = result.table("surface-wall.csv")
    order = np.argsort(surface["y"])
    y, pressure = surface["y"][order], 1 + 0.5 * surface["cp"][order] / stream
    # A carbuncle would dent the pressure at the nose, or put it off the axis.
    rise = np.diff(pressure) * np.sign(y[1:] + y[:-1])
    harness.check("blunt body: most rise away from the nose", rise.max() / PITOT, -1, 1e-3)
    harness.check("blunt body: Cl", result.summary["forces"]["wall"]["cl"], -1e-6, 1e-6)
    axes.plot(np.degrees(np.arcsin(2 * y)), pressure)
    axes.plot([0], [PITOT], "ko")


def density_on_a_grid(result: Result) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    field = fields.read(fields.series(result.folder)[-1])
    position = field.at_gauss_points("position")
    x, column = np.unique(position[..., 0].round(9), return_inverse=True)
    y, row = np.unique(position[..., 1].round(9), return_inverse=True)
    density = np.empty((len(y), len(x)))
    density[row.ravel(), column.ravel()] = field.at_gauss_points("density").ravel()
    return x, y, density


def vortex_height(x: np.ndarray, y: np.ndarray, density: np.ndarray) -> float:
    """The top of the vortex's edge, where the density rises most steeply with height."""
    rows, columns = (y > 0.1) & (y < 0.2), (x > 0.78) & (x < 0.84)
    rise = np.gradient(density, y, axis=0)[np.ix_(rows, columns)]
    return float(y[rows][rise.argmax(axis=0)].max())


def viscous_tube(harness: Harness) -> None:
    x, y, density = density_on_a_grid(harness.run("viscous-tube", "shock-tube/viscous.ini", {}))
    height = vortex_height(x, y, density)
    harness.check("viscous tube: height of the primary vortex", height, 0.16, 0.175)
    figure, (axes,) = plots.panels(("x", "y"))
    axes.contour(x, y, density, CONTOURS, colors="k", linewidths=0.6)
    axes.hlines(height, 0.72, 0.9, "C3", "dashed")
    axes.set(xlim=(0.4, 1), ylim=(0, 0.23), aspect="equal")
    plots.save(figure, harness.images / "validation-viscous-tube.png")


def inviscid_vortex(harness: Harness) -> None:
    box: Settings = {"mesh.cells": "8,8,8", "freestream.reynolds": "", "mesh.periodic": "x,y,z"}
    box |= {f"mesh.{axis}": "0,2*pi" for axis in "xyz"}
    sides = "left", "right", "bottom", "top", "back", "front"
    box |= {f"boundary {side}.type": "" for side in sides}
    for mach in 0.1, 1.25:
        stream: Settings = {"freestream.mach": mach, "constants.p0": 1 / (1.4 * mach**2)}
        result = harness.run(f"inviscid-{mach}", "taylor-green/taylor-green.ini", box | stream)
        initial, final = (np.array(result.summary["totals"][key]) for key in ("initial", "final"))
        drift = np.abs(final - initial).max() / initial[0]
        harness.check(f"inviscid Taylor-Green, Ma {mach}: drift over the mass", drift, 0, 1e-10)


def validate(harness: Harness) -> None:
    figure, row = plots.panels(("x / c", "$-c_p$"), ("degrees from the nose", r"$p / p_\infty$"))
    transonic(harness, row[0])
    blunt_body(harness, row[1])
    plots.save(figure, harness.images / "validation-shocks.png")
    inviscid_vortex(harness)
