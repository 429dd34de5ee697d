"""The banded elimination against Dijkstra."""

from dataclasses import astuple

import numpy as np
import pytest
from scipy.sparse import random_array
from scipy.sparse.csgraph import dijkstra

from designer.plan.build import build_plan
from designer.plan.distances import ignore_progress, node_table
from designer.plan.elimination import Band
from designer.travel import exact
from tests.layouts import layout
from tests.sites import SITES


@pytest.mark.parametrize("two_way", [True, False])
@pytest.mark.parametrize("density", [0.01, 0.03, 0.3])
def test_any_graph_connected_or_not(two_way, density):
    graph = random_array((70, 70), density=density, format="csr", rng=1)
    graph.setdiag(0)
    graph.eliminate_zeros()
    graph = graph.maximum(graph.T) if two_way else graph
    band = Band(graph, two_way)
    found = band.table(ignore_progress)[np.ix_(band.place, band.place)]
    assert found == pytest.approx(dijkstra(graph), rel=1e-12)


@pytest.mark.parametrize("one_way", [True, False])
def test_a_table_is_in_the_order_of_the_nodes(one_way):
    network = build_plan(layout(30, 60, (0.3, 0.6), aisles={"one_way": one_way})).network
    assert node_table(network) == pytest.approx(dijkstra(network.graph))


@pytest.mark.parametrize("rows", [1, 7, 500])
@pytest.mark.parametrize("name", SITES)
def test_strips_give_the_travel_of_the_whole_table(name, rows, monkeypatch):
    plan = build_plan(SITES[name]())
    whole = astuple(exact.expected_distance(plan))[:4]
    monkeypatch.setattr(exact, "MOST_NODES_IN_A_TABLE", 0)
    monkeypatch.setattr(exact, "_ROWS_IN_A_STRIP", rows)
    assert astuple(exact.expected_distance(plan))[:4] == pytest.approx(whole, rel=1e-12)
