"""Our own graph methods against SciPy's."""

from dataclasses import astuple

import numpy as np
import pytest
from scipy.sparse import coo_array, random_array
from scipy.sparse.csgraph import connected_components, dijkstra

from designer.model.progress import ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.distances.elimination import Band
from designer.plan.distances.node_table import node_table
from designer.plan.network.graph import component_labels
from designer.travel import between, exact
from tests.layouts import layout
from tests.sites import SITES


@pytest.mark.parametrize("two_way", [True, False])
@pytest.mark.parametrize("density", [0.01, 0.03, 0.3])
@pytest.mark.parametrize("unsifted", [0, 10**6])
def test_any_graph_connected_or_not(two_way, density, unsifted, monkeypatch):
    monkeypatch.setattr("designer.plan.distances.elimination._MOST_SUMS_UNSIFTED", unsifted)
    graph = random_array((70, 70), density=density, format="csr", random_state=1)
    graph.setdiag(0)
    graph.eliminate_zeros()
    graph = graph.maximum(graph.T) if two_way else graph
    band = Band(graph, two_way)
    found = band.table(ignore_progress)
    assert found == pytest.approx(dijkstra(graph.toarray()), rel=1e-12)


@pytest.mark.parametrize("two_way", [True, False])
def test_a_link_that_is_only_just_shorter_is_not_sifted_out(two_way, monkeypatch):
    monkeypatch.setattr("designer.plan.distances.elimination._MOST_SUMS_UNSIFTED", 0)
    graph = measurable_plan(layout(30, 60, (0.2, 0.45, 0.7))).network.graph.copy()
    graph.data += 1e-8 * np.random.default_rng(1).random(graph.nnz)
    graph = graph.maximum(graph.T) if two_way else graph
    band = Band(graph, two_way)
    found = band.table(ignore_progress)
    assert np.allclose(found, dijkstra(graph), 1e-13, 0)


@pytest.mark.parametrize("links", [0, 150, 280, 900])
def test_a_components_label_is_its_lowest_number(links):
    one, other = np.random.default_rng(links).integers(300, size=(2, links))
    graph = coo_array((np.ones(links), (one, other)), shape=(300, 300))
    part = connected_components(graph, directed=False)[1]
    assert component_labels(300, one, other).tolist() == [
        part.tolist().index(each) for each in part
    ]


@pytest.mark.parametrize("one_way", [True, False])
@pytest.mark.parametrize("count", [10, 45, 90, 130])
@pytest.mark.parametrize("pattern", ["parallel", "flying-v"])
def test_every_method_gives_the_table_in_the_order_of_the_nodes(pattern, count, one_way):
    aisles = {"pattern": pattern, "one_way": one_way and pattern == "parallel"}
    design = layout(count, 60, (0.3, 0.6) if pattern == "parallel" else (), aisles=aisles)
    network = measurable_plan(design).network
    assert np.allclose(node_table(network, ignore_progress), dijkstra(network.graph), 1e-12, 0)


@pytest.mark.parametrize("rows", [1, 7, 500])
@pytest.mark.parametrize("name", SITES)
def test_strips_give_the_travel_of_the_whole_table(name, rows, monkeypatch):
    plan = measurable_plan(SITES[name]())
    whole = astuple(exact.expected_distance(plan))[:4]
    monkeypatch.setattr(exact, "MOST_NODES_IN_A_TABLE", 0)
    monkeypatch.setattr(exact, "narrow_band", lambda network: Band(network.graph, True))
    monkeypatch.setattr("designer.plan.distances.elimination._MOST_SUMS_UNSIFTED", 0)
    monkeypatch.setattr(between, "_ROWS_IN_A_STRIP", rows)
    assert astuple(exact.expected_distance(plan))[:4] == pytest.approx(whole, rel=1e-12)
