"""Splitting a large plant into regions, each for one coordinator."""

from itertools import combinations
from math import ceil
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_matrix

from fuzzy_agents.arrays import Array
from fuzzy_agents.domain import Domain
from mpc_coordinator.settings import CoordinatorSettings

_LANDMARKS = 6


def split_into_regions(
    domain: Domain, settings: CoordinatorSettings
) -> tuple[tuple[str, ...], ...]:
    """The fewest regions of at most `region_size` subsystems, with few couplings between them.

    Only whole numbers are compared, so every machine finds the same regions.
    """
    names = tuple(domain.names)
    count = ceil(len(names) / settings.region_size)
    if count <= 1:
        return (names,)
    position = {name: index for index, name in enumerate(names)}
    links = [
        (position[name], position[coupling.source])
        for name in names
        for coupling in domain.subsystem(name).couplings
        if coupling.source in position
    ]
    rows, columns = np.array(links, dtype=np.int32).reshape(-1, 2).T
    graph = csr_matrix((np.ones(len(links)), (rows, columns)), shape=(len(names), len(names)))
    groups = sorted(group.tolist() for group in _split(graph, np.arange(len(names)), count))
    return tuple(tuple(names[index] for index in group) for group in groups)


def _split(graph: Any, members: Array, count: int) -> list[Array]:
    """Recursive bisection into `count` groups of nearly equal size."""
    if count == 1:
        return [members]
    first = _bisect(graph[members][:, members], len(members) * (count // 2) // count)
    return [
        *_split(graph, members[first], count // 2),
        *_split(graph, members[~first], count - count // 2),
    ]


def _bisect(graph: Any, size: int) -> Array:
    """Marks the `size` nodes that lie nearest one landmark, as against another.

    Of all pairs of landmarks, that which cuts the fewest links wins. Unconnected pieces are
    taken whole, so at most one is cut.
    """
    _, pieces = csgraph.connected_components(graph, directed=False)
    in_cut_piece = pieces == np.sort(pieces)[size]
    hops: list[Array] = []
    nearest = _hops(graph, int(in_cut_piece.argmax()))
    for _ in range(_LANDMARKS):
        hops.append(_hops(graph, int(np.where(in_cut_piece, nearest, -1).argmax())))
        nearest = np.min(hops, axis=0)
    choices = []
    for one, other in combinations(hops, 2):
        first = np.zeros(len(pieces), dtype=bool)
        first[np.lexsort((one, one - other, pieces))[:size]] = True
        choices.append(first)
    rows, columns = graph.nonzero()
    return min(choices, key=lambda first: np.count_nonzero(first[rows] != first[columns]))


def _hops(graph: Any, start: int) -> Array:
    """The links on the shortest way to each node; 0 for one that cannot be reached."""
    distances = csgraph.dijkstra(graph, directed=False, indices=start, unweighted=True)
    return np.nan_to_num(distances, posinf=0.0).astype(int)
