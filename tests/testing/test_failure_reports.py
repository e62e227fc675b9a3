import math
import re
from pathlib import Path
from unittest import SkipTest
from xml.etree import ElementTree

import pytest
import scipy
import shapely

from framework import lp
from framework.layout import Cost, Generator, Layout, read_blueprint
from framework.testing import ConformanceError, check_component, checks_for


def failure_of(component, name, out):
    (check,) = (check for check in checks_for(component) if check.name == name)
    with pytest.raises(ConformanceError) as failure:
        check(component, out=out)
    return str(failure.value)


class Allergic(Cost):
    name = "allergic"
    feature = "holes"

    def terms(self, layout):
        return {"share": 1 / (self.feature not in layout.blueprint.features)}


def test_a_failure_prints_the_smallest_blueprint_and_saves_it_with_a_drawing(tmp_path):
    message = failure_of(Allergic(), "gives_finite_terms", tmp_path)
    saved, drawing = map(Path, re.search("Saved as (.*), and drawn in (.*)", message).groups())
    assert saved.read_text() in message
    smallest = read_blueprint(saved)
    assert (smallest.features, len(smallest.wanted)) == ({"holes"}, 1)
    assert "Living Room" in ElementTree.parse(drawing).getroot().itertext()


def test_an_upper_storey_is_saved_as_a_building_of_two_floors(tmp_path):
    class Giddy(Allergic):
        feature = "storeys"

    failure_of(Giddy(), "gives_finite_terms", tmp_path)
    assert len(read_blueprint(next(tmp_path.glob("*.yaml"))).floors) == 2


class Careful(Allergic):
    unsupported = ("holes",)


def test_a_feature_that_is_declared_unsupported_is_never_offered():
    check_component(Careful())


def test_without_pytest_the_first_failure_is_raised():
    class Local(Careful):
        pass

    with pytest.raises(ConformanceError, match="survives_pickling"):
        check_component(Local())


@pytest.mark.parametrize(
    "shape",
    [
        None,
        shapely.Polygon(),
        shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)]),
        shapely.Point(1, 1),
    ],
    ids=str,
)
def test_any_wreck_can_be_drawn(shape, tmp_path):
    class Wrecker(Generator):
        name = "../wrecker"

        def generate(self, blueprint, context):
            yield Layout(blueprint, dict.fromkeys(blueprint.wanted, shape))

    assert "not one valid polygon" in failure_of(Wrecker(), "tiles_the_floor", tmp_path)
    assert ElementTree.parse(next(tmp_path.glob("*.svg"))).getroot().tag.endswith("svg")


def test_a_folder_that_cannot_be_written_does_not_hide_the_failure(tmp_path):
    class Fragile(Allergic):
        def terms(self, layout):
            return {"share": 1 / 0}

    (tmp_path / "file").touch()
    message = failure_of(Fragile(), "gives_finite_terms", tmp_path / "file")
    assert "ZeroDivisionError" in message
    assert "No drawing was saved" in message


def test_a_failing_program_is_printed_as_python_that_runs(tmp_path):
    class GivesUp(lp.LPKernel):
        name = "gives-up"

        def solve(self, problem, context):
            return lp.Solution("failed")

    source = failure_of(GivesUp(), "answers_rightly", tmp_path).partition("input:")[2]
    assert eval(source.strip(), {"lp": lp, "math": math, "scipy": scipy}).shape == (1, 1)


def test_a_check_with_nothing_to_check_is_skipped():
    device = lp.Device.named("numpy")
    (check,) = (check for check in checks_for(device) if check.name == "built_in_pricers_agree")
    with pytest.raises(SkipTest, match="no iterate"):
        check(device)


def test_a_class_in_place_of_a_component_is_refused():
    with pytest.raises(TypeError, match=r"such as MyGenerator\(\)"):
        checks_for(Allergic)
