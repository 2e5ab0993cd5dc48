"""Laminar flow past a NACA 0012 aerofoil at Ma 0.5 and Re 5000."""

from math import nan

import numpy as np
import plots
from harness import Harness, Result, Settings

FORMULATIONS = {"IMEX-IP": "hdg-ip", "IMEX-MX": "hdg-mx"}
MARCH = 1.0


def check_wall(harness: Harness, name: str, result: Result) -> None:
    wall = result.summary["forces"]["wall"]
    harness.check(f"naca0012, {name}: Cd", wall["cd"], 0.0545, 0.0565)
    harness.check(f"naca0012, {name}: Cl", wall["cl"], -1e-3, 1e-3)
    harness.check(f"naca0012, {name}: separation", wall.get("separation", nan), 0.80, 0.82)


def validate(harness: Harness) -> None:
    figure, (pressure, friction, drag) = plots.panels(
        ("x / c", "$C_p$"), ("x / c", "$C_f$"), ("time", "$C_d$")
    )
    for (name, formulation), line in zip(FORMULATIONS.items(), ("-", "--"), strict=True):
        settings: Settings = {"space.implicit": formulation}
        steady = harness.run(f"naca0012/steady-{formulation}", "naca0012/steady.ini", settings)
        check_wall(harness, f"steady {formulation}", steady)

        # From the free stream the flow needs 30 chords of travel to settle. From the steady state,
        # a short march shows whether the split scheme holds it.
        settings = {**settings, "time.end": MARCH}
        result = harness.run(f"naca0012/{name}", "naca0012/naca0012.ini", settings, steady)
        check_wall(harness, name, result)
        forces = result.table("forces-wall.csv")
        drift = np.abs(forces["cd"] - steady.summary["forces"]["wall"]["cd"]).max()
        harness.check(f"naca0012, {name}: farthest from the steady Cd", drift, 0, 1e-4)

        surface = result.table("surface-wall.csv")
        upper = surface["y"] > 0
        order = np.argsort(surface["x"][upper])
        x, cp, cf = (surface[column][upper][order] for column in ("x", "cp", "cf"))
        pressure.plot(x, cp, line, label=name)
        friction.plot(x, cf, line)
        drag.plot(forces["time"], forces["cd"], line)
    pressure.invert_yaxis()
    friction.plot(0.807, 0, "kx", label="paper: separation")
    drag.axhspan(0.0549, 0.0550, color="0.8", label="paper: $C_d$")
    drag.axhline(0.0556, color="black", linestyle=":", label="Swanson and Langer")
    drag.set_ylim(0.0545, 0.0565)
    plots.legend_above(figure)
    plots.save(figure, harness.images / "validation-naca0012.png")
