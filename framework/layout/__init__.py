"""Floor plans: the brief, the layouts that answer it, and the interfaces that plugins implement."""

from framework._notation import Notation
from framework._units import Unit
from framework.layout._access import access_graph, walkways
from framework.layout._aim import Aim, prices
from framework.layout._blueprint import Blueprint
from framework.layout._building import Boundary, Corridor, Escape, Floor, Structure, Walls
from framework.layout._clear import clear_rooms
from framework.layout._floor_measures import Egress, Together, Within
from framework.layout._geometry import grown, polygons
from framework.layout._habits import Habit
from framework.layout._interfaces import (
    BoxMeasures,
    Cost,
    Exporter,
    Generator,
    KeyedGenerator,
    Optimizer,
    Reader,
    Tuner,
)
from framework.layout._job import LayoutJob
from framework.layout._layout import Door, Furniture, Layout, Window
from framework.layout._measures import AnyOf, Measure
from framework.layout._names import (
    CORRIDOR,
    COURTYARD,
    DOOR_WIDTH,
    ENTRANCE_REACH,
    OUTSIDE,
    TOLERANCE,
)
from framework.layout._place_measures import (
    Adjoining,
    Doorway,
    Frontage,
    FrontDoor,
    Nearness,
    Overlap,
)
from framework.layout._raster import Raster, distinct, rasterize
from framework.layout._reader_options import reader_options
from framework.layout._reading import parse_blueprint, read_blueprint
from framework.layout._result import Plan, Result, Step
from framework.layout._rooms import Adjacency, Room, Zone
from framework.layout._rules import Fault, faults
from framework.layout._search import Driver, Objective, steering_aims
from framework.layout._size_measures import Area, Fill, Proportion, Width
from framework.layout._strategy import GenerationStrategy, NoValidPlanError, Strategy
from framework.layout._summary import summarize
from framework.layout._walking import longest_walk
from framework.layout._walls import Wall, walls
from framework.layout._wishes import Wish, aims, habits, wishes

__all__ = [
    "CORRIDOR",
    "COURTYARD",
    "DOOR_WIDTH",
    "ENTRANCE_REACH",
    "OUTSIDE",
    "TOLERANCE",
    "Adjacency",
    "Adjoining",
    "Aim",
    "AnyOf",
    "Area",
    "Blueprint",
    "Boundary",
    "BoxMeasures",
    "Corridor",
    "Cost",
    "Door",
    "Doorway",
    "Driver",
    "Egress",
    "Escape",
    "Exporter",
    "Fault",
    "Fill",
    "Floor",
    "FrontDoor",
    "Frontage",
    "Furniture",
    "GenerationStrategy",
    "Generator",
    "Habit",
    "KeyedGenerator",
    "Layout",
    "LayoutJob",
    "Measure",
    "Nearness",
    "NoValidPlanError",
    "Notation",
    "Objective",
    "Optimizer",
    "Overlap",
    "Plan",
    "Proportion",
    "Raster",
    "Reader",
    "Result",
    "Room",
    "Step",
    "Strategy",
    "Structure",
    "Together",
    "Tuner",
    "Unit",
    "Wall",
    "Walls",
    "Width",
    "Window",
    "Wish",
    "Within",
    "Zone",
    "access_graph",
    "aims",
    "clear_rooms",
    "distinct",
    "faults",
    "grown",
    "habits",
    "longest_walk",
    "parse_blueprint",
    "polygons",
    "prices",
    "rasterize",
    "read_blueprint",
    "reader_options",
    "steering_aims",
    "summarize",
    "walkways",
    "walls",
    "wishes",
]
