import pytest
import shapely

from framework import Context
from framework.layout import Reader, read_blueprint


class SiteDrawing:
    """A drawing to add to, and to read as the boundary of a one-room blueprint."""

    def __init__(self, folder):
        ezdxf = pytest.importorskip("ezdxf")
        self.dxf = ezdxf.new(units=ezdxf.units.M)
        self.model = self.dxf.modelspace()
        self.path, self.brief = folder / "site.dxf", folder / "brief.yaml"
        self.brief.write_text("rooms: [{name: Den, area: 9}]\n")
        self.warnings = []

    def ring(self, points, layer="BOUNDARY", close=True):
        return self.model.add_lwpolyline(points, "xyb", close=close, dxfattribs={"layer": layer})

    def lines(self, points, layer="BOUNDARY"):
        for start, end in zip(points, points[1:] + points[:1], strict=True):
            self.model.add_line(start, end, dxfattribs={"layer": layer})

    def faces(self, solid, layer="WALLS"):
        for ring in shapely.get_rings(shapely.get_parts(solid)):
            self.ring(list(ring.coords[:-1]), layer)

    def wants(self, area):
        self.brief.write_text(f"rooms: [{{name: Den, area: {area}}}]\n")

    def read(self, units=None, resave=bytes, fmt="asc", **options):
        self.warnings.clear()
        self.dxf.saveas(self.path, fmt=fmt)
        self.path.write_bytes(resave(self.path.read_bytes()))
        return read_blueprint(
            self.brief,
            boundary=self.path,
            units=units,
            readers=[Reader.named("dxf", **options)],
            context=Context(
                listener=lambda note: note.warning and self.warnings.append(note.message)
            ),
        )


@pytest.fixture
def drawing(tmp_path):
    return SiteDrawing(tmp_path)
