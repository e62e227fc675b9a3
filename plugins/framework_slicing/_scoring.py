"""The search's estimate of the `brief` cost, graded by distance and updated leaf by leaf."""

from framework_slicing._boxes import (
    FAR,
    area_of,
    box_of,
    clear_of,
    core_of,
    facade_gap,
    facade_length,
    gap,
    largest_box,
    long_side,
    overlap,
    row,
    short_side,
)
from framework_slicing._records import (
    EPSILON,
    HALL,
    ROOM,
    Boxes,
    Need,
    Node,
    Site,
    Tally,
    Tree,
    Wish,
    compiled,
)
from framework_slicing._weights import EXCESS_SHARE, FACADE_METRE, RECEPTION_REACH, USUAL_SHARE

_NEIGHBOURLY = 0.8  # metres of shared wall, a little over what the rules ask
_CORNERS_OF_A_HALL = 4
_PIPE_ROOM = 0.75  # metres square that two wet rooms must share in plan


@compiled
def graded(distance: float, scale: float) -> float:
    """0 for a wish that is met; otherwise from a half to 1, so that getting nearer pays."""
    return 0.0 if distance < EPSILON else 1.0 - 0.5 * scale / (scale + distance)


@compiled
def soft_cost(site: Site, tally: Tally) -> float:
    share = tally.hall_area / site.floor_area
    circulation = share + EXCESS_SHARE * max(0.0, share - USUAL_SHARE)
    return tally.cost + tally.wishes + site.weights.circulation * site.rooms * circulation


@compiled
def score_leaves(site: Site, tree: Tree) -> None:
    """Measure each leaf that a move touched, and update the totals."""
    tally = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        node, old = tree.nodes[index], tree.saved[index]
        if node.kind == ROOM:
            _score_room(site, node, site.needs[index], tally.growth)
        elif node.kind == HALL:
            _score_hall(site, node)
            tally.hall_area += node.area * node.active - old.area * old.active
        tally.cost += node.cost - old.cost
        tally.flaw += node.flaw - old.flaw


@compiled
def _score_room(site: Site, node: Node, need: Need, growth: float) -> None:
    box = box_of(node)
    core = box if node.solid else largest_box(site.bays, box)
    clear = core if node.solid else clear_of(site.columns, core)
    node.core_x0, node.core_y0, node.core_x1, node.core_y1 = core
    node.has_columns = area_of(clear) < area_of(core)
    node.rigid = max(node.area, 0.1 * need.area)
    node.flaw = graded(need.least_width - short_side(clear), 0.5)

    aspect = long_side(box) / max(short_side(box), 0.05) / need.aspect
    cost = site.weights.area * abs(
        node.area / (growth * need.area) - 1
    ) + site.weights.aspect * abs(aspect - 1)
    if not node.solid:
        # What lies outside the core is a leg at best, and at worst a piece cut off from the room.
        whole = max(area_of(box), EPSILON)
        cost += site.weights.fill * 0.75 * (2 - (node.area + area_of(core)) / whole)
    if need.daylight:
        cost += site.weights.daylight * graded(facade_gap(site.facades, node, site.door_width), 2.0)
    if need.wet:
        cost += site.weights.stacking * graded(_plumbing_gap(site.plumbing, node), 2.0)
    if need.receives:
        distance = facade_gap(site.entrances, node, 0.0)
        cost += site.weights.reception * distance / (distance + RECEPTION_REACH)
    node.cost = cost


@compiled
def _score_hall(site: Site, node: Node) -> None:
    if not node.active:
        node.cost = node.flaw = 0.0
        return
    box = box_of(node)
    core = box if node.solid else clear_of(site.columns, largest_box(site.bays, box))
    node.core_x0, node.core_y0, node.core_x1, node.core_y1 = core
    claim = max(node.area, site.corridor_width**2)
    node.rigid, node.elastic = (claim, 0.0) if node.slim else (0.0, claim)
    node.flaw = graded(site.corridor_width - short_side(core), 0.5)
    wasted = (node.area - area_of(core)) * site.rooms / site.floor_area
    weights = site.weights
    node.cost = weights.bends * _CORNERS_OF_A_HALL + weights.waste * wasted
    node.cost += weights.circulation * FACADE_METRE * facade_length(site.facades, core)


@compiled
def _plumbing_gap(plumbing: Boxes, node: Node) -> float:
    least = FAR
    for index in range(plumbing.count):
        shared = overlap(row(plumbing, index), core_of(node))
        across, up = shared.x1 - shared.x0, shared.y1 - shared.y0
        least = min(least, max(_PIPE_ROOM - across, 0.0) + max(_PIPE_ROOM - up, 0.0))
    return least


@compiled
def score_wishes(site: Site, tree: Tree) -> None:
    """Cost anew, in the trial row, the adjacencies of each room that a move touched."""
    tally = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        if tree.nodes[index].kind == ROOM:
            for link in range(site.needs[index].first_wish, site.needs[index].end_wish):
                wish = site.lists[link]
                cost = site.weights.adjacency * _unmet(site, tree, site.wishes[wish])
                tally.wishes += cost - tree.wish_costs[0, wish]
                tree.wish_costs[0, wish] = cost


@compiled
def settle_wishes(site: Site, tree: Tree, kept_row: int) -> None:
    """Make both rows of wish costs agree again, before a move is accepted or undone."""
    for entry in range(tree.touched):
        index = tree.journal[entry]
        if tree.nodes[index].kind == ROOM:
            for link in range(site.needs[index].first_wish, site.needs[index].end_wish):
                wish = site.lists[link]
                tree.wish_costs[1 - kept_row, wish] = tree.wish_costs[kept_row, wish]


@compiled
def _unmet(site: Site, tree: Tree, wish: Wish) -> float:
    least = FAR
    for link_a in range(wish.first_a, wish.end_a):
        for link_b in range(wish.first_b, wish.end_b):
            a, b = site.lists[link_a], site.lists[link_b]
            if a != b:
                least = min(
                    least, gap(core_of(tree.nodes[a]), core_of(tree.nodes[b]), _NEIGHBOURLY)
                )
        if least < EPSILON:
            break
    if wish.weight < 0:
        return -wish.weight * (1.0 if least < 0.1 else 0.2 / (1.0 + least))
    if least < EPSILON:
        return 0.0
    return wish.weight * (0.75 + 0.8 * least / (least + 5.0))  # a near miss pulls, a far one more
