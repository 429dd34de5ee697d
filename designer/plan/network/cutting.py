"""Networks with edges cut, closed or left out."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Flags, Ints
from designer.patterns.aisles import AisleLines
from designer.plan.network.graph import TOUCH, Network, NetworkPoints, Stretches
from designer.plan.network.intervals import distinct_places, overlaps, subtracted


def without_stretches(network: Network, aisles: AisleLines, closed: Stretches) -> Network:
    """The network less the `closed` stretches of aisles. What is left of an edge is a dead end."""
    if not len(closed):
        return network
    _, edge, start, end = overlaps(aisles.length, closed, network.on_aisles)
    lost = Stretches(edge, start - network.start[edge], end - network.start[edge])
    pieces = subtracted(network.length, lost)
    edge = pieces.edge
    stops_short = np.concatenate([pieces.start > TOUCH, pieces.end < network.length[edge] - TOUCH])
    ends = np.concatenate([network.first[edge], network.second[edge]])
    network, ends[stops_short] = network.with_nodes(network.feet(pieces.ends()[stops_short]))
    return _of_pieces(network, pieces, *ends.reshape(2, -1))


def with_nodes_at(network: Network, spots: NetworkPoints) -> tuple[Network, Ints]:
    """The network with a node at each spot, and those nodes."""
    at_first, at_second = spots.offset == 0, spots.offset == network.length[spots.edge]
    if (at_first | at_second).all():
        return network, np.where(at_first, network.first[spots.edge], network.second[spots.edge])
    count = len(network.length)
    each = np.arange(count)
    edge = np.concatenate([each, each, spots.edge])
    offset = np.concatenate([np.zeros(count), network.length, spots.offset])
    stops, stop_of = distinct_places(edge, offset, TOUCH)
    edge, offset = edge[stops], offset[stops]
    node = np.full(len(stops), -1)
    node[stop_of[: 2 * count]] = np.concatenate([network.first, network.second])
    inside = (node < 0).nonzero()[0]
    feet = network.feet(NetworkPoints(edge[inside], offset[inside]))
    network, node[inside] = network.with_nodes(feet)
    head = (edge[:-1] == edge[1:]).nonzero()[0]
    pieces = Stretches(edge[head], offset[head], offset[head + 1])
    return _of_pieces(network, pieces, node[head], node[head + 1]), node[stop_of[2 * count :]]


def _of_pieces(network: Network, pieces: Stretches, first: Ints, second: Ints) -> Network:
    whole = network.edges(pieces.edge)
    return replace(
        whole, first=first, second=second, length=pieces.length, start=whole.start + pieces.start
    )


def within_nodes(network: Network, is_kept: Flags) -> tuple[Network, Ints]:
    """Only the edges between these nodes, and each old node's new number or -1."""
    if not is_kept.all():
        network = network.edges(is_kept[network.first] & is_kept[network.second])
    is_used = np.zeros(len(is_kept), dtype=bool)
    is_used[network.first] = is_used[network.second] = True
    number = np.where(is_used, is_used.cumsum() - 1, -1)
    first, second = number[network.first], number[network.second]
    return replace(network, nodes=network.nodes[is_used], first=first, second=second), number
