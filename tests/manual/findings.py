"""Prints the tables of docs/reference/layouts.md. All use a = 5 and 2v = 3."""

import sys

import numpy as np

from designer import evaluate
from designer.advice.curves.sweeps import best_count
from designer.advice.search.best_designs import search
from designer.advice.search.spec import FAMILIES, SearchSpec
from designer.model.patterns import FANS
from designer.travel.paper import best_position
from tests.layouts import layout, preset

SIZES = (300, 1000, 3000)


def best(name, total):
    count = best_count(name, "dual_command", total, 5, 3)
    return evaluate(preset(name, count, total / count))


def every_count(name, total):
    return [
        evaluate(preset(name, count, total / count)) for count in range(1, total // 10 + 1)[:80]
    ]


def span(values, form=".1%"):
    values = list(values)
    return f"{min(values):{form}} to {max(values):{form}}"


def paper():
    shapes = {(name, total): every_count(name, total) for name in "ABC" for total in SIZES}
    for name in "AB":
        yield (
            f"Dual cycle saves, {name}",
            span(m.dual_saving for t in SIZES for m in shapes[name, t]),
        )
    totals = np.arange(100, 4501, 10)
    optima = {name: [best(name, total) for total in totals] for name in "ABC"}
    dual = {name: np.array([m.dual_command for m in optima[name]]) for name in "ABC"}
    for name in "ABC":
        yield (
            f"Mean best shape, {name}",
            f"{np.mean([m.depth / m.width for m in optima[name]]):.2f}",
        )
    for name in "ABC":
        for label, low, high in [("0.4 to 1", 0.4, 1), ("0.1 to 3", 0.1, 3)]:
            excess = [
                m.dual_command / best(name, total).dual_command - 1
                for total in SIZES
                for m in shapes[name, total]
                if low <= m.depth / m.width <= high
            ]
            yield f"Most above the best with shape {label}, {name}", f"{max(excess):.1%}"
    for name in "BC":
        yield f"{name} better than A, T from 500", span((1 - dual[name] / dual["A"])[totals >= 500])
    gap = dual["B"] / dual["C"] - 1
    yield "B first beats C; C last beats B", f"T = {totals[gap < 0][0]}; {totals[gap > 0][-1]}"
    yield "B and C last differ by over 1%", f"T = {totals[abs(gap) > 0.01][-1]}"
    yield "Most that they differ, T above 500", f"{abs(gap[totals > 500]).max():.2%}"
    for length in (10, 20, 50, 100):
        gains = [
            1
            - evaluate(preset("B", n, length, alpha)).dual_command
            / evaluate(preset("B", n, length)).dual_command
            for n in range(2, 41)
            if (alpha := best_position(n, length, 1.5))
        ]
        yield f"Best middle aisle gains, L = {length}", span(gains, ".2%")


def angled():
    totals = (*SIZES, 10_000)

    def found(family, total, dual_share):
        spec = SearchSpec(total, dual_share=dual_share, families=(family,))
        return search(layout(), spec).candidates[0].metrics

    for key, dual_share in [("single_command", 0), ("dual_command", 1)]:
        yield key, *(f"T = {total:,}" for total in totals)
        plain = [found("A", total, dual_share) for total in totals]
        for family in ("B", *FANS):
            cells = []
            for total, a in zip(totals, plain, strict=True):
                design = found(family, total, dual_share)
                saving = 1 - getattr(design, key) / getattr(a, key)
                cells.append(f"{saving:.1%} ({design.floor_area / a.floor_area - 1:+.0%})")
            yield FAMILIES[family], *cells


if __name__ == "__main__":
    tables = {"paper": paper, "angled": angled}
    if set(sys.argv[1:]) - set(tables):
        sys.exit(f"Choose from {', '.join(tables)}.")
    for name in sys.argv[1:] or tables:
        for row in tables[name]():
            print("|", " | ".join(row), "|", flush=True)
