"""The records that the compiled search works on.

A problem is one record and a chain's state another, both of fixed capacity, so that a call passes
two pointers. Tuples of arrays in their place take several times as long to compile and to run.
"""

from typing import TYPE_CHECKING, Annotated

import numpy as np
from numpy.typing import NDArray

from framework_slicing._compiling import Struct

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Nodes = np.recarray
if TYPE_CHECKING:
    Rough = float
    Small = int
else:
    # These keep a node within 256 bytes, which are copied without a call.
    Rough, Small = np.float32, np.int8

NONE = -1
ROOM, STATIONARY, CORRIDOR, ALCOVE, CUT = range(5)
(
    AREA,
    PROPORTION,
    WIDTH,
    FILL,
    FRONTAGE,
    NEARNESS,
    OVERLAP,
    ADJOINING,
    APART,
    DOORWAY,
    FRONT_DOOR,
    WITHIN,
    TOGETHER,
) = range(13)
X, Y = range(2)
EPSILON = 1e-6
STEP = 0.3  # metres: the size of the steps that stand for a slanted wall

MAX_NODES = 2600  # 500 rooms, as many structures and blocks, and their corridors and cuts
MAX_AIMS = 16_000
MAX_BOXES = 16_000
MAX_LISTED = 2**17
MAX_STAGES = 24  # in one call of `anneal`


class Node(Struct):
    """A node of the slicing tree: a cut, or a leaf that is a room, an alcove or a corridor."""

    # Its cell is the free floor within this box, and is `solid` if that is the whole box.
    x0: float
    y0: float
    x1: float
    y1: float
    area: float
    # Contacts and widths are measured on the largest rectangle of a leaf, and in an L on the other
    # one too. That errs on the safe side.
    main_x0: float
    main_y0: float
    main_x1: float
    main_y1: float
    leg_x0: float
    leg_y0: float
    leg_x1: float
    leg_y1: float
    # A cut divides its cell `at` a coordinate on `axis`, in proportion to the area that each side
    # claims. Where floor is short, `elastic` claims shrink before `rigid` ones.
    at: float
    rigid: float
    elastic: float
    # What the leaf has added to the tree's totals.
    cost: float
    violation: float
    forfeit: float
    counted_area: float
    # The area of a room with its alcove, in the blueprint's measure, and its other sizes.
    sized: float
    under_walls: Rough
    proportion: Rough
    filled: Rough
    # How far it is from a door to any circulation, to a corridor, and to the entrance.
    door_gap: Rough
    corridor_gap: Rough
    entrance_gap: Rough
    parent: int
    low: int
    high: int
    axis: int
    partner: int  # a room's alcove, or an alcove's room
    spare_cut: int  # the cut that an inactive leaf will use when it is put back
    kind: Small
    active: bool
    anchored: bool  # a cut that goes to the nearest corner of the outline, however far
    slim: bool  # a corridor of just the usual width
    solid: bool
    has_leg: bool
    has_columns: bool
    passable: bool
    reached: bool
    touched: bool


class Span(Struct):
    """A range of indices."""

    first: int
    end: int


class RoomNeeds(Struct):
    """What a room or structure asks for."""

    area: float
    min_area: float
    max_area: float
    least_width: float
    facade: float  # the length of facade that a dwelling's rooms will want
    own_aims: Span  # of `FloorProblem.aims`: those that its own shape and place decide
    # Ranges of `FloorProblem.lists`: the aims that it shares with other rooms, those that depend on
    # corridors, the rooms that it wants beside it, and those that it may be entered from.
    shared_aims: Span
    door_aims: Span
    neighbours: Span
    via: Span
    alcove_chance: float
    grows: bool
    needs_door: bool


class AimRow(Struct):
    """An `Aim` with one measure. The further measures of an `AnyOf` are in the rows after it."""

    measure: int
    options: int
    weight: float
    forfeit: float
    tolerance: float
    room: int
    low: float
    high: float
    rooms: Span  # of `FloorProblem.lists`
    others: Span
    places: Span  # of `FloorProblem.places`
    grows: bool
    takes_corridors: bool


class Boxes(Struct):
    """Rows of x0, y0, x1, y1: a straight wall is a flat box, and a slanted one is its ends."""

    count: int
    rows: Annotated[Floats, MAX_BOXES, 4]


class Weights(Struct):
    """The weights of the terms that no aim stands for."""

    circulation: float
    waste: float
    bends: float
    stray_floor: float
    tight_corridor: float
    facade: float


class FloorProblem(Struct):
    """One storey, or one dwelling, that is to be divided into rooms."""

    weights: Weights
    corridor_width: float
    usual_width: float  # of a corridor, where habit asks for more than the least
    door_width: float
    floor_area: float
    usual_share: float  # the share of the floor that corridors may take cheaply
    wanted_area: float  # the total of the rooms that grow to share spare floor
    inner_wall: float  # 0, unless sizes are clear
    outer_wall: float
    # Nodes are numbered rooms first, then stationary leaves, spare leaves for corridors and
    # alcoves, cuts, and one above the root of each block's tree.
    rooms: int
    first_spare: int
    first_cut: int
    first_top: int
    node_count: int
    arrival: int  # a stair that may move, and takes the entrance's place
    blind_arrival: int  # the same, if only circulation may open on it
    is_entered: bool  # whether a spine reaches the entrance
    # Of `lists`: the aims about the front door, and the rooms that are `through` or have a `via`.
    entrance_aims: Span
    through_rooms: Span
    via_rooms: Span
    needs: Annotated[list[RoomNeeds], MAX_NODES]
    aims: Annotated[list[AimRow], MAX_AIMS]
    lists: Annotated[list[int], MAX_LISTED]
    tiles: Boxes  # disjoint, and together the free floor with its columns
    maximal_boxes: Boxes  # every box on the free floor that cannot be made larger
    columns: Boxes
    corners: Boxes
    outline: Boxes
    facades: Boxes
    entrances: Boxes
    spines: Boxes  # the main corridors, which stay as they are and are all joined
    places: Boxes  # the walls, points and boxes that aims name


class Totals(Struct):
    """A tree's running totals."""

    cost: float  # of the leaves and their own aims
    forfeits: float
    shared_cost: float  # of the aims that span several leaves
    shared_forfeits: float
    door_cost: float  # the part of `shared_cost` that depends on corridors
    violation: float  # broken hard rules, other than those of access
    breaks: float
    doorless: float  # the graded count of rooms with no door to circulation
    pieces: float  # of corridor
    access: float
    corridor_entrance_gap: float
    corridor_area: float
    grown_area: float
    growth: float  # the factor by which rooms outgrow their wanted areas


class AimScore(Struct):
    """What a shared aim has added to the totals."""

    aim: int
    cost: float
    forfeit: float
    touched: bool


class Tree(Struct):
    """One chain's state. A journal lists what a move changed, so that it can be undone."""

    trial: Totals
    accepted: Totals
    best_cost: float
    best_growth: float
    penalty: float  # for a broken rule
    penalty_factor: float  # it multiplies each stage's penalty, and rises while a rule is broken
    forfeit_share: float  # the share of each forfeit that moves are judged by
    shifted: float  # the area that a move takes from one place to another
    nudged: bool  # whether the move has set the claims itself
    is_copied: bool  # whether rooms keep their shares when the whole tree is laid out again
    random: np.uint64
    touched: int
    touched_aims: int
    schedule: Annotated[Floats, MAX_STAGES, 3]  # each stage's steps, temperature and penalty
    history: Annotated[Floats, MAX_STAGES, 2]  # the best and the present cost after each stage
    nodes: Annotated[list[Node], MAX_NODES]
    saved: Annotated[list[Node], MAX_NODES]
    best: Annotated[list[Node], MAX_NODES]
    journal: Annotated[list[int], MAX_NODES]
    queue: Annotated[list[int], 2 * MAX_NODES]
    aim_scores: Annotated[list[AimScore], MAX_AIMS]
    aim_journal: Annotated[list[AimScore], MAX_AIMS]
    scratch: Annotated[Floats, 7, 2 * MAX_NODES]


class TreeKeys(Struct):
    """The arguments of `grow`, which builds a tree from random keys."""

    order: Annotated[Indices, MAX_NODES]
    choices: Annotated[Floats, MAX_NODES, 4]
    parts: Annotated[Indices, MAX_NODES, 2]
