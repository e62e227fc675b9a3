"""Plans keep the hard rules in the user's own coordinates, and not only in the working ones."""

import attrs
import pytest
from shapely import box

from framework.cli._scaffold import scaffold
from framework.layout import (
    Blueprint,
    Boundary,
    GenerationStrategy,
    Generator,
    NoValidPlanError,
    Room,
    faults,
)
from rows import FLAT, row, strategy, with_doors


def test_a_hairline_of_corridor_along_a_slanted_wall_comes_back_valid():
    module = {}
    exec(scaffold("generator", "bars")["src/bars_generator/generator.py"], module)
    blueprint = Blueprint(
        boundary=Boundary(polygon=[(0, 5.3), (0, 0), (12.2, 0), (11.2, 5.3)]),
        entrance=(0, 0.7),
        rooms=[Room("Study", 3.7, 4, quantity=2)],
    )
    plans = GenerationStrategy(generators=[module["BarsGenerator"]()]).run(blueprint).plans
    assert plans
    assert [fault for plan in plans for fault in faults(plan.floors[0])] == []


class HairWideEnough(Generator):
    """Its bedroom is over half as wide as it should be, by less than rounding takes."""

    name = "hair"

    def generate(self, blueprint, context):
        edge = 1.5 + 4e-7
        layout = row(blueprint)
        rooms = layout.rooms | {"Bedroom": box(0, 1, edge, 4), "Study": box(edge, 1, 7, 4)}
        return [attrs.evolve(layout, rooms=rooms)]


def test_a_layout_that_rounding_breaks_is_not_returned():
    (layout,) = HairWideEnough().generate(FLAT, None)
    assert faults(with_doors(layout)) == []
    with pytest.raises(NoValidPlanError, match=r"Bedroom is under 1\.5 m wide"):
        strategy(generators=[HairWideEnough()]).run(FLAT)
