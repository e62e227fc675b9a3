"""The measures of `framework.layout`, compiled. A miss is graded, so that getting nearer pays."""

from framework_slicing._boxes import (
    FAR,
    Box,
    graded,
    leg_of,
    main_box_of,
    overlap,
    row,
    wall_gap,
)
from framework_slicing._compiling import compiled
from framework_slicing._departments import score_department
from framework_slicing._records import (
    APART,
    AREA,
    DOORWAY,
    EPSILON,
    FILL,
    FRONT_DOOR,
    FRONTAGE,
    NEARNESS,
    NONE,
    OVERLAP,
    PROPORTION,
    TOGETHER,
    WIDTH,
    WITHIN,
    AimRow,
    FloorProblem,
    Node,
    Tree,
)
from framework_slicing._shapes import gap_between, width_of

_MIN_SHARED_WALL = 0.8  # metres of shared wall, a little over what the rules ask


@compiled
def score_aim(problem: FloorProblem, tree: Tree, index: int) -> tuple[float, bool]:
    """An aim's miss, and whether it is met."""
    least, is_met = FAR, False
    for option in range(index, index + problem.aims[index].options):
        aim = problem.aims[option]
        if aim.measure <= FILL:
            miss, holds = score_size(aim, tree.nodes[aim.room], tree.trial.growth)
        elif aim.measure == TOGETHER:
            miss, holds = score_department(problem, tree, aim)
        else:
            miss = _miss(problem, tree, aim)
            holds = miss <= aim.tolerance + EPSILON or (aim.measure == APART and miss < 1)
        least, is_met = min(least, miss), is_met or holds
    return least, is_met


@compiled
def score_size(aim: AimRow, node: Node, growth: float) -> tuple[float, bool]:
    if aim.measure == AREA:
        growth = growth if aim.grows else 1.0
        miss = _outside(node.sized, growth * aim.low, growth * aim.high)
        return miss, _outside(node.sized, aim.low, growth * aim.high) <= aim.tolerance + EPSILON
    if aim.measure == PROPORTION:
        miss = _outside(node.proportion, aim.low, aim.high)
    elif aim.measure == WIDTH:
        miss = max(0.0, 1 - width_of(node) / aim.low)
    else:
        miss = max(0.0, aim.low - node.filled)
    return miss, miss <= aim.tolerance + EPSILON


@compiled
def _outside(value: float, low: float, high: float) -> float:
    return 1 - value / low if value < low else max(0.0, value / high - 1)


@compiled
def _miss(problem: FloorProblem, tree: Tree, aim: AimRow) -> float:
    node = tree.nodes[aim.room]
    if aim.measure == FRONTAGE:
        places = aim.places
        distance = wall_gap(problem.places, places.first, places.end, node, aim.low, aim.high)
        return graded(distance, 2.0)
    if aim.measure == NEARNESS:
        distance = _distance(problem, tree, aim)
        return distance / (distance + aim.low)
    if aim.measure == OVERLAP:
        return graded(_overlap_gap(problem, aim, node), 2.0)
    if aim.measure == WITHIN:
        alcove = node if node.partner == NONE else tree.nodes[node.partner]
        return graded(_overhang(problem, aim, node) + _overhang(problem, aim, alcove), 2.0)
    if aim.measure == FRONT_DOOR:
        least = tree.trial.corridor_entrance_gap if aim.takes_corridors else FAR
        for link in range(aim.rooms.first, aim.rooms.end):
            least = min(least, tree.nodes[problem.lists[link]].entrance_gap)
        return graded(least, 3.0)
    distance = _least_gap(
        problem, tree, aim, problem.door_width if aim.measure == DOORWAY else _MIN_SHARED_WALL
    )
    if aim.measure == APART:
        return 1.0 if distance < 0.1 else 0.2 / (1.0 + distance)
    # The miss grows with the distance, so that the search moves the rooms together.
    return 0.0 if distance < EPSILON else 0.75 + 0.8 * distance / (distance + 5.0)


@compiled
def _least_gap(problem: FloorProblem, tree: Tree, aim: AimRow, length: float) -> float:
    least = FAR
    for link in range(aim.rooms.first, aim.rooms.end):
        index = problem.lists[link]
        node = tree.nodes[index]
        if aim.takes_corridors:
            least = min(least, node.corridor_gap)
        for other in range(aim.others.first, aim.others.end):
            if least < EPSILON:
                return 0.0
            if problem.lists[other] != index:
                least = min(least, gap_between(node, tree.nodes[problem.lists[other]], length))
    return least


@compiled
def _distance(problem: FloorProblem, tree: Tree, aim: AimRow) -> float:
    """The distance from a room to a point, or else to another room."""
    node = tree.nodes[aim.room]
    if aim.places.end > aim.places.first:
        return _distance_to(node, row(problem.places, aim.places.first))
    other = tree.nodes[problem.lists[aim.others.first]]
    distance = _distance_to(node, main_box_of(other))
    return min(distance, _distance_to(node, leg_of(other))) if other.has_leg else distance


@compiled
def _distance_to(node: Node, box: Box) -> float:
    least = FAR
    for part in range(1 + node.has_leg):
        shared = overlap(leg_of(node) if part else main_box_of(node), box)
        across, up = max(shared.x0 - shared.x1, 0.0), max(shared.y0 - shared.y1, 0.0)
        least = min(least, (across * across + up * up) ** 0.5)
    return least


@compiled
def _overhang(problem: FloorProblem, aim: AimRow, box: Node) -> float:
    least = FAR
    for index in range(aim.places.first, aim.places.end):
        allowed = row(problem.places, index)
        across = max(allowed.x0 - box.x0, box.x1 - allowed.x1, 0.0)
        least = min(least, across + max(allowed.y0 - box.y0, box.y1 - allowed.y1, 0.0))
    return least


@compiled
def _overlap_gap(problem: FloorProblem, aim: AimRow, node: Node) -> float:
    least = FAR
    for index in range(aim.places.first, aim.places.end):
        shared = overlap(row(problem.places, index), main_box_of(node))
        across, up = shared.x1 - shared.x0, shared.y1 - shared.y0
        if across > 0 and across * up >= aim.low:
            return 0.0
        side = aim.low**0.5
        least = min(least, max(side - across, 0.0) + max(side - up, 0.0))
    return least
