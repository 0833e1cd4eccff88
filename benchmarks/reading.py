"""How reading grows with the input: each kind of file at a usual size and at ten times that.

A matrix has a hundred times the cells then. Run: python -m benchmarks reading [--orders 500]
"""

import argparse
import csv
import math
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from random import Random

import networkx
import openpyxl

from vrpcoop import InputWarning, load_scenario

SCENARIO = """orders = "{orders}"
[day]
start = "06:00"
end = "20:00"
[travel]
speed = 30
{travel}
[[carriers]]
name = "A"
depot = {{ lat = 52.05, lon = 13.05 }}
vehicles = [{{ capacity = 100, vehicle_cost = 100, distance_cost = 1 }}]
"""
NETWORK_STOPS = 50
NODES_PER_ORDER = 10


def write_csv(path: Path, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def order_rows(count: int) -> list[Sequence[object]]:
    random = Random(0)
    points = ((52 + random.random() / 10, 13 + random.random() / 10) for _ in range(count))
    rows = ((f"o{n}", *point, 5, "08:30", "16:00", 10) for n, point in enumerate(points))
    return [("id", "lat", "lon", "demand", "ready", "due", "service"), *rows]


def streets(folder: Path, size: int) -> networkx.DiGraph:
    """A square grid, with the same stops whatever its size."""
    write_csv(folder / "o.csv", order_rows(NETWORK_STOPS))
    side = math.isqrt(size * NODES_PER_ORDER)
    graph = networkx.DiGraph(networkx.grid_2d_graph(side, side))
    for (i, j), values in graph.nodes(data=True):
        values.update(x=13 + i / side / 10, y=52 + j / side / 10)
    random = Random(0)
    for *_, values in graph.edges(data=True):
        values.update(length=random.uniform(9000, 11000) / side)
    return networkx.convert_node_labels_to_integers(graph)


def orders_csv(folder: Path, size: int) -> str:
    write_csv(folder / "o.csv", order_rows(size))
    return SCENARIO.format(orders="o.csv", travel="")


def orders_xlsx(folder: Path, size: int) -> str:
    book = openpyxl.Workbook()
    for row in order_rows(size):
        book.active.append(row)
    book.save(folder / "o.xlsx")
    return SCENARIO.format(orders="o.xlsx", travel="")


def edge_list(folder: Path, size: int) -> str:
    graph = streets(folder, size)
    write_csv(folder / "e.csv", [("u", "v", "length"), *graph.edges(data="length")])
    write_csv(folder / "n.csv", [("id", "x", "y"), *((n, v["x"], v["y"]) for n, v in graph.nodes(data=True))])
    return SCENARIO.format(orders="o.csv", travel='network = "e.csv"\nnodes = "n.csv"')


def graphml(folder: Path, size: int) -> str:
    networkx.write_graphml(streets(folder, size), folder / "g.graphml")
    return SCENARIO.format(orders="o.csv", travel='network = "g.graphml"')


def matrix(folder: Path, size: int) -> str:
    places, random = range(size // 5 + 1), Random(0)
    write_csv(folder / "o.csv", order_rows(len(places) - 1))
    write_csv(folder / "m.csv", ([(i != j) * random.randint(10, 99) / 10 for j in places] for i in places))
    return SCENARIO.format(orders="o.csv", travel='distances = "m.csv"')


def seconds(write: Callable[[Path, int], str], size: int, repeats: int) -> float:
    with tempfile.TemporaryDirectory() as name:
        path, best = Path(name) / "scenario.toml", math.inf
        path.write_text(write(path.parent, size))
        for _ in range(repeats):
            start = time.process_time()
            load_scenario(path)
            best = min(best, time.process_time() - start)
        return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=500, help="the usual size")
    usual = parser.parse_args().orders
    warnings.simplefilter("ignore", InputWarning)
    print(f"{'input':12} {'usual, s':>9} {'ten times, s':>13} {'ratio':>6}")
    for write in (orders_csv, orders_xlsx, edge_list, graphml, matrix):
        small, large = seconds(write, usual, 3), seconds(write, 10 * usual, 2)
        print(f"{write.__name__:12} {small:9.3f} {large:13.3f} {large / small:6.1f}")


if __name__ == "__main__":
    main()
