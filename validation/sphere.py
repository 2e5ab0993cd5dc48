"""A sphere at Re 100, marched and steady, against Johnson and Patel (1999), as quoted."""

from math import nan

import plots
from harness import Harness, Settings

CASE = "sphere/sphere.ini"
DRAG, SEPARATION = 1.087, 127


def validate(harness: Harness) -> None:
    runs = {
        "marched": harness.run("sphere/marched", CASE, {}),
        "steady": harness.run("sphere/steady", CASE, {"time.steady": "true"}),
    }
    for name, result in runs.items():
        wall = result.summary["forces"]["wall"]
        harness.check(f"sphere, {name}: Cd", wall["cd"], 0.98 * DRAG, 1.02 * DRAG)
        angle = wall.get("separation_angle") or nan
        harness.check(f"sphere, {name}: separation", angle, SEPARATION - 2, SEPARATION + 2)

    figure, (axes,) = plots.panels(("time", "$C_d$"))
    forces = runs["marched"].table("forces-wall.csv")
    axes.plot(forces["time"], forces["cd"], label="marched")
    axes.axhline(runs["steady"].summary["forces"]["wall"]["cd"], color="C1", label="steady")
    axes.axhline(DRAG, color="black", linestyle="--", linewidth=1, label="incompressible")
    axes.set_ylim(1.0, 1.5)
    axes.legend()
    plots.save(figure, harness.images / "validation-sphere.png")


def validate_prisms(harness: Harness) -> None:
    """The same flow on prisms under tetrahedra, against that on hexahedra."""
    steady: Settings = {"time.steady": "true"}
    expected = harness.run("sphere/steady", CASE, steady).summary["forces"]["wall"]["cd"]
    for name, settings in ("marched", {}), ("steady", steady):
        result = harness.run(f"prisms/{name}", "sphere/prisms.ini", settings)
        share = result.summary["forces"]["wall"]["cd"] / expected
        harness.check(f"prisms, {name}: Cd over that on hexahedra", share, 0.99, 1.01)
