"""One look for all the plots."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def panels(*labels: tuple[str, str]) -> tuple[Figure, list[Axes]]:
    """A row of panels, one for each pair of x and y labels."""
    figure = Figure(figsize=(9.6, 3.8), layout="constrained")
    row = list(figure.subplots(1, len(labels), squeeze=False)[0])
    for axes, (x, y) in zip(row, labels, strict=True):
        axes.set(xlabel=x, ylabel=y)
        axes.grid(color="0.9")
    return figure, row


def save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None})


def legend_above(figure: Figure) -> None:
    figure.get_layout_engine().set(rect=(0, 0, 1, 0.91))
    figure.legend(loc="upper center", ncols=8, frameon=False)
