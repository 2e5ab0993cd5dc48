"""Vortex shedding behind a cylinder at Ma 0.2 and Re 150."""

from math import nan

import plots
from harness import Harness, Result, Settings

CASE = "cylinder/paper.ini"
DEVELOPED, SETTLED, END = 80, 82, 111.5

# Shedding takes most of the time to develop, and does so as well on a cheap mesh.
CHEAP: Settings = {
    "mesh.cells": "36, 24",
    "mesh.layers": 3,
    "mesh.wall_size": 0.03,
    "mesh.outer_size": 0.15,
    "mesh.wake_angle": "pi/22",
    "space.order": 2,
    "time.end": DEVELOPED,
}


def validate(harness: Harness) -> None:
    start = harness.run("cylinder/start", CASE, CHEAP)
    settings: Settings = {"time.end": END, "output.average_from": SETTLED}
    result = harness.run("cylinder/paper", CASE, settings, start)
    wall = result.summary["forces"]["wall"]
    harness.check("cylinder: whole periods measured", wall.get("periods", 0), 5, 7)
    harness.check("cylinder: Strouhal number", wall.get("strouhal", nan), 0.180, 0.187)
    harness.check("cylinder: mean Cd", wall.get("cd_mean", nan), 1.31, 1.36)
    harness.check("cylinder: Cl amplitude", wall.get("cl_amplitude", nan), 0.50, 0.55)
    draw(harness, result)


def draw(harness: Harness, result: Result) -> None:
    forces = result.table("forces-wall.csv")
    time = forces["time"]
    figure, row = plots.panels(("time", "$C_l$"), ("time", "$C_d$"))
    for axes, name in zip(row, ("cl", "cd"), strict=True):
        cheap, real = (time > 1) & (time <= DEVELOPED), time > DEVELOPED
        axes.plot(time[cheap], forces[name][cheap], color="0.6", label="36×24, order 2")
        axes.plot(time[real], forces[name][real], label="128×32, order 3")
    row[0].set_ylim(-0.8, 0.8)
    row[1].axhline(1.338, color="black", linestyle="--", linewidth=1, label="published mean")
    row[1].set_ylim(1.0, 1.5)
    row[1].legend(loc="lower right")
    plots.save(figure, harness.images / "validation-cylinder.png")
