"""The measures of `framework.layout`, compiled. A miss is graded, so that getting nearer pays."""

from framework_slicing._boxes import (
    FAR,
    Box,
    core_of,
    graded,
    leg_of,
    overlap,
    row,
    wall_gap,
)
from framework_slicing._compiling import compiled
from framework_slicing._departments import judge_department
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
    Node,
    Site,
    Tree,
)
from framework_slicing._shapes import gap_between, width_of

_NEIGHBOURLY = 0.8  # metres of shared wall, a little over what the rules ask


@compiled
def judge(site: Site, tree: Tree, index: int) -> tuple[float, bool]:
    """An aim's miss, and whether it is met."""
    least, is_met = FAR, False
    for option in range(index, index + site.aims[index].options):
        aim = site.aims[option]
        if aim.measure <= FILL:
            miss, holds = judge_size(aim, tree.nodes[aim.room], tree.trial.growth)
        elif aim.measure == TOGETHER:
            miss, holds = judge_department(site, tree, aim)
        else:
            miss = _miss(site, tree, aim)
            holds = miss <= aim.tolerance + EPSILON or (aim.measure == APART and miss < 1)
        least, is_met = min(least, miss), is_met or holds
    return least, is_met


@compiled
def judge_size(aim: AimRow, node: Node, growth: float) -> tuple[float, bool]:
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
def _miss(site: Site, tree: Tree, aim: AimRow) -> float:
    node = tree.nodes[aim.room]
    if aim.measure == FRONTAGE:
        places = aim.places
        return graded(wall_gap(site.places, places.first, places.end, node, aim.low, aim.high), 2.0)
    if aim.measure == NEARNESS:
        distance = _distance(site, tree, aim)
        return distance / (distance + aim.low)
    if aim.measure == OVERLAP:
        return graded(_overlap_gap(site, aim, node), 2.0)
    if aim.measure == WITHIN:
        alcove = node if node.partner == NONE else tree.nodes[node.partner]
        return graded(_overhang(site, aim, node) + _overhang(site, aim, alcove), 2.0)
    if aim.measure == FRONT_DOOR:
        least = tree.trial.corridor_entrance_gap if aim.takes_corridors else FAR
        for link in range(aim.rooms.first, aim.rooms.end):
            least = min(least, tree.nodes[site.lists[link]].entrance_gap)
        return graded(least, 3.0)
    distance = _least_gap(
        site, tree, aim, site.door_width if aim.measure == DOORWAY else _NEIGHBOURLY
    )
    if aim.measure == APART:
        return 1.0 if distance < 0.1 else 0.2 / (1.0 + distance)
    # A near miss pulls, and a far one more.
    return 0.0 if distance < EPSILON else 0.75 + 0.8 * distance / (distance + 5.0)


@compiled
def _least_gap(site: Site, tree: Tree, aim: AimRow, length: float) -> float:
    least = FAR
    for link in range(aim.rooms.first, aim.rooms.end):
        index = site.lists[link]
        node = tree.nodes[index]
        if aim.takes_corridors:
            least = min(least, node.corridor_gap)
        for other in range(aim.others.first, aim.others.end):
            if least < EPSILON:
                return 0.0
            if site.lists[other] != index:
                least = min(least, gap_between(node, tree.nodes[site.lists[other]], length))
    return least


@compiled
def _distance(site: Site, tree: Tree, aim: AimRow) -> float:
    """To a point, or else to another room."""
    node = tree.nodes[aim.room]
    if aim.places.end > aim.places.first:
        return _distance_to(node, row(site.places, aim.places.first))
    other = tree.nodes[site.lists[aim.others.first]]
    distance = _distance_to(node, core_of(other))
    return min(distance, _distance_to(node, leg_of(other))) if other.has_leg else distance


@compiled
def _distance_to(node: Node, box: Box) -> float:
    least = FAR
    for part in range(1 + node.has_leg):
        shared = overlap(leg_of(node) if part else core_of(node), box)
        across, up = max(shared.x0 - shared.x1, 0.0), max(shared.y0 - shared.y1, 0.0)
        least = min(least, (across * across + up * up) ** 0.5)
    return least


@compiled
def _overhang(site: Site, aim: AimRow, box: Node) -> float:
    least = FAR
    for index in range(aim.places.first, aim.places.end):
        bay = row(site.places, index)
        across = max(bay.x0 - box.x0, box.x1 - bay.x1, 0.0)
        least = min(least, across + max(bay.y0 - box.y0, box.y1 - bay.y1, 0.0))
    return least


@compiled
def _overlap_gap(site: Site, aim: AimRow, node: Node) -> float:
    least = FAR
    for index in range(aim.places.first, aim.places.end):
        shared = overlap(row(site.places, index), core_of(node))
        across, up = shared.x1 - shared.x0, shared.y1 - shared.y0
        if across > 0 and across * up >= aim.low:
            return 0.0
        side = aim.low**0.5
        least = min(least, max(side - across, 0.0) + max(side - up, 0.0))
    return least
