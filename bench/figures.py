"""The plots take their look from those of validation/."""

import sys
from pathlib import Path

from matplotlib.axes import Axes

sys.path.append(str(Path(__file__).resolve().parent.parent / "validation"))

from plots import legend_above, panels, save

__all__ = ["legend_above", "panels", "plot_spread", "plain_ticks", "save"]


def plot_spread(axes: Axes, x: list[float], values: list[dict], **style: object) -> None:
    """Medians, with bars from the least to the greatest."""
    medians = [each["median"] for each in values]
    below = [each["median"] - min(each["all"]) for each in values]
    above = [max(each["all"]) - each["median"] for each in values]
    axes.errorbar(x, medians, [below, above], **{"marker": "o", "ms": 4, "capsize": 2} | style)


def plain_ticks(axes: Axes, x: list[float]) -> None:
    axes.set_xticks(x, [f"{value:.4g}" for value in x])
    axes.set_xticks([], minor=True)
