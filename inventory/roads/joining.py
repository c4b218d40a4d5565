"""Making one line of a road's parts, which are arrays of x and y in metres."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from inventory.roads.alignment import WIDEST_JOINT_M
from inventory.roads.cleaning import Points, along, between, without_repeats

LONGEST_STUB_M = 60  # The mouth of a side road, or a slip road.
WIDEST_MEDIAN_M = 200  # Between two carriageways that part and meet again.


class BranchError(Exception):
    """Its argument is the place where another road leaves."""


class GapError(Exception):
    """Its arguments are the two ends that don't meet."""


def join(parts: Sequence[Points]) -> tuple[Points, list[Points]]:
    """Return one way from end to end, and the pieces beside it. The first part sets the direction.

    The parts may come in any order and direction.
    """
    chain = _chain(parts)
    return (chain, []) if chain is not None else _Network(parts).one_way_through()


def _chain(parts: Sequence[Points]) -> Points | None:
    """Put the parts end to end, if that uses them all."""
    chain = [parts[0]]
    heads = np.array([part[end] for end in (0, -1) for part in parts])
    heads[[0, len(parts)]] = np.inf
    for _joint in parts[1:]:
        gaps = np.array([np.hypot(*(heads - end).T) for end in (chain[-1][-1], chain[0][0])])
        if gaps.min() > WIDEST_JOINT_M:
            return None
        at_start, head = divmod(int(gaps.argmin()), len(heads))
        is_backwards, index = divmod(head, len(parts))
        heads[[index, index + len(parts)]] = np.inf
        part = parts[index][:: -1 if is_backwards else 1]
        chain.insert(0 if at_start else len(chain), part[::-1] if at_start else part)
    return without_repeats(np.vstack(chain))


class _Network:
    """The parts, cut into pieces wherever another ends on them. A node is a place on a part."""

    def __init__(self, parts: Sequence[Points]) -> None:
        from scipy.sparse import csr_array  # Slow to import.

        self.shapes = [shapely.LineString(part) for part in parts]
        distances = [along(part) for part in parts]
        joints = self._joints([each[-1] for each in distances])
        cuts = defaultdict(set, {index: {0.0, each[-1]} for index, each in enumerate(distances)})
        for index, metres in (place for *places, _gap in joints for place in places):
            cuts[index].add(metres)
        places = [(index, metres) for index in cuts for metres in sorted(cuts[index])]
        nodes = {place: node for node, place in enumerate(places)}
        self.pieces = {
            (node, node + 1): between(parts[index], distances[index], start, end)
            for node, ((index, start), (other, end)) in enumerate(pairwise(places))
            if index == other
        }
        lengths = {(a, b): places[b][1] - places[a][1] for a, b in self.pieces}
        lengths |= {(nodes[one], nodes[other]): gap + 1e-6 for one, other, gap in joints}
        self.joined = {nodes[place] for *places, _gap in joints for place in places}
        edges = tuple(np.array(list(lengths), dtype=np.int32).T)
        self.graph = csr_array((list(lengths.values()), edges), shape=(len(nodes),) * 2)

    def _joints(
        self, lengths: list[float]
    ) -> list[tuple[tuple[int, float], tuple[int, float], float]]:
        """Join each end to the parts nearest to it. To join more would cut across hairpins."""
        tree, joints = shapely.STRtree(self.shapes), []
        for index, shape in enumerate(self.shapes):
            if shape.is_closed:
                joints.append(((index, 0.0), (index, lengths[index]), 0.0))
            for vertex, metres in ((0, 0.0), (-1, lengths[index])):
                end = shapely.get_point(shape, vertex)
                near = tree.query(end, "dwithin", WIDEST_JOINT_M).tolist()
                gaps = {other: end.distance(self.shapes[other]) for other in near if other != index}
                for other in sorted(gaps, key=gaps.__getitem__)[:6]:
                    if gaps[other] <= min(gaps.values()) + 1:
                        met = self.shapes[other].project(end)
                        met = lengths[other] if met > lengths[other] - 0.001 else met
                        joints.append(((index, metres), (other, met), gaps[other]))
        return joints

    def _route(self) -> list[int]:
        """Find the shortest way between the two farthest nodes of the largest connected group."""
        from scipy.sparse.csgraph import connected_components, dijkstra

        groups = connected_components(self.graph, directed=False)[1]
        largest = np.bincount(groups, weights=self.graph.sum(axis=1)).argmax()
        node = int(np.flatnonzero(groups == largest)[0])
        for _sweep in range(2):
            far, before = dijkstra(self.graph, False, node, return_predecessors=True)
            node = int(np.where(np.isfinite(far), far, -1).argmax())
        route = [node]
        while before[route[-1]] >= 0:
            route.append(int(before[route[-1]]))
        return route

    def one_way_through(self) -> tuple[Points, list[Points]]:
        rest, taken = dict(self.pieces), []
        for a, b in pairwise(self._route()):
            if (piece := rest.pop((min(a, b), max(a, b)), None)) is not None:
                taken.append(piece if a < b else piece[::-1])
        line = without_repeats(np.vstack(taken))
        road = shapely.LineString(line)
        shapely.prepare(road)
        strays = []
        for nodes, piece in rest.items():
            reach = WIDEST_MEDIAN_M if self.joined.issuperset(nodes) else LONGEST_STUB_M
            shape = shapely.LineString(piece)
            points = shapely.get_coordinates(shape.segmentize(max(reach, shape.length / 100)))
            if not shapely.dwithin(road, shapely.points(points), reach).all():
                strays.append(piece)
        if strays:
            raise _fault(road, strays)
        first = next((each for each in self.shapes if not each.is_closed), self.shapes[0])
        start, end = road.project(shapely.get_point(first, [0, -1]))
        beside = [piece for piece in rest.values() if along(piece)[-1] > 1]
        return line if start <= end else line[::-1], beside


def _fault(road: shapely.LineString, strays: list[Points]) -> Exception:
    """Say where the nearest of the pieces that lead away from the road leaves it, or fails to."""
    heads = np.array([piece[end] for piece in strays for end in (0, -1)])
    offsets = shapely.distance(road, shapely.points(heads))
    ends = shapely.get_coordinates(road)[[0, -1]]
    gaps = np.array([np.hypot(*(heads - end).T) for end in ends])
    if offsets.min() <= WIDEST_JOINT_M or offsets.min() < min(gaps.min() / 2, WIDEST_MEDIAN_M):
        return BranchError(heads[offsets.argmin()])
    end, head = divmod(int(gaps.argmin()), len(heads))
    return GapError(ends[end], heads[head])
