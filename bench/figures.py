"""The plots take their look from those of validation/."""

import sys
from pathlib import Path

from matplotlib.axes import Axes

sys.path.append(str(Path(__file__).resolve().parent.parent / "validation"))

from plots import legend_above, panels, save

__all__ = ["bars_with_spread", "legend_above", "panels", "plot_spread", "plain_ticks", "save"]


def plot_spread(axes: Axes, x: list[float], values: list[dict], **style: object) -> None:
    """Medians, with bars from the least to the greatest."""
    medians = [each["median"] for each in values]
    below = [each["median"] - min(each["all"]) for each in values]
    above = [max(each["all"]) - each["median"] for each in values]
    axes.errorbar(x, medians, [below, above], **{"marker": "o", "ms": 4, "capsize": 2} | style)


def bars_with_spread(axes: Axes, names: list[str], series: dict[str, list[dict]]) -> None:
    """A group of level bars for each name, from the top down."""
    height = 0.8 / len(series)
    for index, (label, values) in enumerate(series.items()):
        medians = [each["median"] for each in values]
        below = [each["median"] - min(each["all"]) for each in values]
        above = [max(each["all"]) - each["median"] for each in values]
        places = [row - 0.4 + (index + 0.5) * height for row in range(len(names))]
        axes.barh(places, medians, height, xerr=[below, above], capsize=2, label=label)
    axes.set_yticks(range(len(names)), names)
    axes.invert_yaxis()


def plain_ticks(axes: Axes, x: list[float]) -> None:
    axes.set_xticks(x, [f"{value:.4g}" for value in x])
    axes.set_xticks([], minor=True)
