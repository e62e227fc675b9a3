"""What BIM and energy programs take from the model: its header, zones and space boundaries."""

import re
from collections import Counter

import numpy as np
import pytest
from shapely import Polygon

from framework import InputError
from framework.layout import Exporter

ifcopenshell = pytest.importorskip("ifcopenshell")


def ifc_of(result, exporter="ifc"):
    return ifcopenshell.file.from_string(result.export([exporter])["plan-1.ifc"].decode())


@pytest.fixture(scope="module")
def block(flats):
    return ifc_of(flats)


def face(boundary):
    """Its area, its normal and its centre, in its space's coordinates."""
    from ifcopenshell.util.placement import get_axis2placement

    surface = boundary.ConnectionGeometry.SurfaceOnRelatingElement
    rings = (surface.OuterBoundary, *surface.InnerBoundaries)
    shell, *holes = ([point.Coordinates for point in ring.Points] for ring in rings)
    polygon, axes = Polygon(shell, holes), get_axis2placement(surface.BasisSurface.Position)
    return polygon.area, axes[:3, 2], (axes @ (*polygon.centroid.coords[0], 0, 1))[:3]


def test_the_header_and_the_quantities_are_as_buildingsmart_asks(block):
    assert block.header.file_description.description == ("ViewDefinition [ReferenceView_V1.2]",)
    assert re.fullmatch(r"[^-]+ - [^-]+ - \d[\w.]*", block.header.file_name.originating_system)
    methods = {quantities.MethodOfMeasurement for quantities in block.by_type("IfcElementQuantity")}
    assert methods == {"BaseQuantities"}


def test_a_map_grid_can_be_named(wing):
    model = ifc_of(wing, Exporter.named("ifc", crs="EPSG:27700"))
    (conversion,) = model.by_type("IfcMapConversion")
    assert (conversion.TargetCRS.Name, conversion.Eastings) == ("EPSG:27700", 0)
    assert [zone.Name for zone in model.by_type("IfcZone")] == ["Offices", "Clinic"]
    with pytest.raises(InputError, match="is not a code such as"):
        Exporter.named("ifc", crs="British")


def test_each_flat_is_a_zone_and_the_cellar_is_below_ground(block):
    assert [storey.Elevation for storey in block.by_type("IfcBuildingStorey")] == [-3, 0, 3, 6, 9]
    zones = {zone.LongName: zone.IsGroupedBy[0].RelatedObjects for zone in block.by_type("IfcZone")}
    assert len(zones) == 6
    spaces = zones["Flat 2, level 1"]
    assert [space.LongName for space in spaces] == ["Living", "Bedroom", "Bath", "Hall"]
    assert {space.Decomposes[0].RelatingObject.Elevation for space in spaces} == {3}


@pytest.mark.parametrize("name", ["flats", "surveyed_house", "terrace", "wing"])
def test_boundaries_close_each_indoor_space_and_face_outwards(name, request):
    from ifcopenshell.util.element import get_psets

    model = ifc_of(request.getfixturevalue(name))
    for space in model.by_type("IfcSpace"):
        faces = [face(side) for side in space.BoundedBy if not side.ParentBoundary]
        assert faces
        if space.PredefinedType == "INTERNAL":
            sizes = get_psets(space)["Qto_SpaceBaseQuantities"]
            assert np.abs(sum(area * normal for area, normal, _ in faces)).max() < 0.01
            volume = sum(area * normal @ centre for area, normal, centre in faces) / 3
            assert volume == pytest.approx(sizes["GrossFloorArea"] * sizes["Height"], rel=1e-3)


def test_a_boundary_between_spaces_has_its_twin_on_the_other_side(block):
    for side in block.by_type("IfcRelSpaceBoundary"):
        twins = [*filter(None, [side.CorrespondingBoundary]), *side.Corresponds]
        assert len(twins) == (side.InternalOrExternalBoundary == "INTERNAL")
        for twin in twins:
            assert twin.RelatedBuildingElement == side.RelatedBuildingElement
            assert twin.RelatingSpace != side.RelatingSpace
            (area, normal, _), (twin_area, twin_normal, _) = face(side), face(twin)
            assert area * normal == pytest.approx(-twin_area * twin_normal)


def test_boundaries_say_what_lies_beyond(block):
    def beyond(name, elevation):
        (space,) = (
            space
            for space in block.by_type("IfcSpace")
            if (space.Name, space.Decomposes[0].RelatingObject.Elevation) == (name, elevation)
        )
        areas = Counter()
        for side in space.BoundedBy:
            kind = side.RelatedBuildingElement.is_a(), side.InternalOrExternalBoundary
            areas[kind] += face(side)[0]
        return areas

    assert beyond("Store", -3)["IfcWall", "EXTERNAL_EARTH"] == pytest.approx(19 * 2.8)
    living = beyond("Flat 1 Living", 0)
    assert living["IfcSlab", "EXTERNAL_EARTH"] == pytest.approx(18.2)
    assert living["IfcWindow", "EXTERNAL"] == pytest.approx(2 * 1.2)
    assert living["IfcDoor", "INTERNAL"] == pytest.approx(0.9 * 2.1)
    assert beyond("Flat 2 Living", 6)["IfcRoof", "EXTERNAL"] == pytest.approx(18.2)
    assert beyond("Stair", 3)["IfcVirtualElement", "INTERNAL"] == pytest.approx(2 * 15)
