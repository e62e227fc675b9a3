"""PNG, PDF, HTML and GeoJSON."""

import io
import json
import re
import shutil
import subprocess
from html.parser import HTMLParser

import attrs
import matplotlib
import pytest
from PIL import Image
from shapely.geometry import shape

from framework.layout import Exporter
from support import missing


class Page(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), []
        self.feed(result.export(["html"])["report.html"].decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text.append(data)


def first_plan(result):
    return attrs.evolve(result, plans=result.plans[:1])


def page_sizes(pdf):
    boxes = re.findall(rb"/MediaBox \[ 0 0 ([\d.]+) ([\d.]+) \]", pdf)
    return [tuple(round(float(side) * 25.4 / 72) for side in box) for box in boxes]


def test_the_png_is_the_drawing_at_the_wanted_resolution(house):
    image = Image.open(io.BytesIO(house.export([Exporter.named("png", dpi=127)])["plan-1.png"]))
    assert image.width == pytest.approx(214 * 5, abs=1)
    pixels = {colour: count for count, colour in image.convert("RGB").getcolors(2**24)}
    assert pixels[0xF1, 0xEB, 0xF3] > 0.6 * (40 * 5) * (50 * 5)  # the bedroom's floor


def test_the_pdf_has_a_standard_page_for_each_storey_whatever_matplotlibs_settings(tower):
    with matplotlib.rc_context({"savefig.bbox": "tight", "text.usetex": True}):
        assert page_sizes(first_plan(tower).export(["pdf"])["plan-1.pdf"]) == [(420, 297)] * 2


def test_the_pdf_is_to_the_wanted_scale_and_its_names_stay_text(house, tmp_path):
    if not shutil.which("pdftotext"):
        missing("needs pdftotext")
    house.save(tmp_path, [Exporter.named("pdf", scale=50)])
    assert page_sizes((tmp_path / "plan-1.pdf").read_bytes()) == [(594, 420)]
    command = ["pdftotext", "-bbox", tmp_path / "plan-1.pdf", "-"]
    words = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    middles = {
        word: (float(left) + float(right)) / 2 * 25.4 / 72
        for left, right, word in re.findall(r'xMin="([\d.]+)".*xMax="([\d.]+)".*">(.*)<', words)
    }
    assert middles["16.00"] - middles["6.00"] == pytest.approx((8000 - 3000) / 50, abs=0.3)
    assert {"1:50", "Кабинет"} <= set(middles)
    assert any("$x^2$" in word for word in middles)


def test_a_character_that_no_font_has_is_reported_once(house, caplog):
    renamed = attrs.evolve(house, blueprint=attrs.evolve(house.blueprint, name="\U000f0000"))
    renamed.export([Exporter.named("png", dpi=20)])
    assert ["\U000f0000" in record.message for record in caplog.records] == [True]


def test_the_report_shows_every_plan_and_needs_nothing_else(tower):
    page = Page(tower)
    assert (page.tags.count("article"), page.tags.count("svg")) == (2, 4)
    assert not {"src", "href"} & page.attributes
    assert {"Plan 1", "Plan 2", "1.000", "2.000", "Sizes met"} <= set(page.text)


def test_names_in_the_report_stay_text(house):
    page = Page(house)
    assert {room.name for room in house.blueprint.rooms} | {"Tom & <Jerry>"} <= set(page.text)
    assert not {"b", "jerry", "script"} & set(page.tags)


def test_geojson_has_the_rooms_of_the_result(any_house):
    features = json.loads(any_house.export(["geojson"])["plan-1.geojson"])["features"]
    kinds = {feature["properties"]["kind"] for feature in features}
    assert kinds == {
        "boundary",
        "room",
        "corridor",
        "fixed",
        "walls",
        "door",
        "window",
        "furniture",
    }
    assert all(shape(feature["geometry"]).is_valid for feature in features)
    rooms = {f["properties"].get("id"): shape(f["geometry"]) for f in features}
    for room_id, room in any_house.plans[0].floors[0].rooms.items():
        assert rooms[room_id].hausdorff_distance(room) < 1e-5
        assert rooms[room_id].exterior.is_ccw
