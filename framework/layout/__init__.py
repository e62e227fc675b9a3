"""Floor plans: the brief, the layouts that answer it, and the interfaces that plugins implement."""

from framework.layout._access import access_graph, walkways
from framework.layout._blueprint import Blueprint
from framework.layout._brief import Adjacency, Boundary, Corridor, Floor, Room, Structure
from framework.layout._interfaces import (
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
from framework.layout._names import CORRIDOR, COURTYARD, DOOR_WIDTH, OUTSIDE
from framework.layout._raster import Raster, distinct, rasterize
from framework.layout._reading import parse_blueprint, read_blueprint
from framework.layout._result import Plan, Result, Step
from framework.layout._rules import Fault, faults
from framework.layout._search import Driver, Objective
from framework.layout._strategy import GenerationStrategy, NoValidPlanError, Strategy
from framework.layout._walking import longest_walk
from framework.layout._walls import Wall, walls
from framework.layout._wishes import Wish, wishes

__all__ = [
    "CORRIDOR",
    "COURTYARD",
    "DOOR_WIDTH",
    "OUTSIDE",
    "Adjacency",
    "Blueprint",
    "Boundary",
    "Corridor",
    "Cost",
    "Door",
    "Driver",
    "Exporter",
    "Fault",
    "Floor",
    "Furniture",
    "GenerationStrategy",
    "Generator",
    "KeyedGenerator",
    "Layout",
    "LayoutJob",
    "NoValidPlanError",
    "Objective",
    "Optimizer",
    "Plan",
    "Raster",
    "Reader",
    "Result",
    "Room",
    "Step",
    "Strategy",
    "Structure",
    "Tuner",
    "Wall",
    "Window",
    "Wish",
    "access_graph",
    "distinct",
    "faults",
    "longest_walk",
    "parse_blueprint",
    "rasterize",
    "read_blueprint",
    "walkways",
    "walls",
    "wishes",
]
