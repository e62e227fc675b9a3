import numpy as np
import pytest
import shapely
from framework_voronoi._cells import fitted, power_diagram
from framework_voronoi._generator import Voronoi
from hypothesis import given, settings

from framework.layout import GenerationStrategy, faults
from framework.testing import blueprints, parametrize_with_checks

L_SHAPE = shapely.box(0, 0, 12, 9) - shapely.box(7, 5, 12, 9)
SITES = np.array([(1, 1), (5, 2), (10, 3), (2, 7), (5, 6.5)])


@parametrize_with_checks([Voronoi()])
def test_conformance(component, check):
    check(component, examples=4)


def test_without_weights_each_cell_is_the_voronoi_cell():
    cells = power_diagram(SITES, np.zeros(len(SITES)), L_SHAPE).cells
    plain = shapely.voronoi_polygons(shapely.multipoints(SITES), extend_to=L_SHAPE, ordered=True)
    for cell, other in zip(cells, plain.geoms, strict=True):
        assert (cell ^ (other & L_SHAPE)).area == pytest.approx(0, abs=1e-6)


def test_cells_are_fitted_to_very_different_areas():
    areas = np.array([30, 4, 20, 9, 25])
    cells = fitted(SITES, np.zeros(len(SITES)), L_SHAPE, areas).cells
    assert shapely.area(cells) == pytest.approx(areas, rel=0.01)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(blueprints(without=Voronoi.unsupported))
def test_plans_can_be_walked_through_real_doors(blueprint):
    (plan,) = GenerationStrategy(generators=[Voronoi()]).run(blueprint, count=1).plans
    assert faults(plan.floors[0]) == []
