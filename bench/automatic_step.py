"""The automatic step as a share of the bisected limit, and the split on a uniform mesh."""

from collections.abc import Iterator
from itertools import product

from runner import PROJECT, Bench, Case, Json

# Reynolds number on the box's side, so about 10 and 1000 on a cell.
FLOWS = {"inviscid": "", "Re 6000": 6000, "Re 60": 60}
SHAPES = ("quad", "triangle")
ORDERS = range(1, 6)


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for shape, (flow, reynolds) in product(SHAPES, FLOWS.items()):
        shares, implicit = [], []
        for order in ORDERS:
            case = Case(PROJECT / "bench/cases/box.ini").changed(
                mesh={"shape": shape}, freestream={"reynolds": reynolds}, space={"order": order}
            )
            implicit.append(bench.plan(case.changed(mesh={"warp": 0}))["implicit_elements"])
            case = case.changed(split={"implicit": "none"})
            limit = bench.stable_step(f"box-{shape}-{order}", case)
            shares.append(bench.plan(case)["step"] / limit)
        listed = " ".join(f"{share:.0%}" for share in shares)
        print(f"  {shape}, {flow}: {listed}; {sum(implicit)} implicit when uniform", flush=True)
        yield f"{shape}, {flow}", {"shares": shares, "implicit_when_uniform": implicit}
