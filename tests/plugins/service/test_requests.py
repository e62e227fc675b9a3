"""Bad input gets its cause, and the path to the value at fault."""

import json

import pytest

pytestmark = pytest.mark.slow

ROOM = {"name": "Hall", "area": 9}
SMALL = {"rooms": [ROOM]}


def refusal(reply, status=422):
    assert reply.status_code == status, reply.text
    return reply.json()


@pytest.mark.parametrize(
    ("request_", "path", "cause"),
    [
        ([], [], "expected an object"),
        ({}, [], "'blueprint' is missing"),
        ({"blueprint": "flat.yaml"}, ["blueprint"], "expected keys and values"),
        ({"blueprint": SMALL, "boundary": "site.dxf"}, ["boundary"], "unknown key"),
        ({"blueprint": SMALL, "scheduler": "x"}, ["scheduler"], "unknown key"),
        ({"blueprint": SMALL, "strategy": "os.path"}, ["strategy"], "unknown strategy"),
        ({"blueprint": SMALL, "strategy": {"atuo": {}}}, ["strategy"], "did you mean 'auto'"),
        (
            {"blueprint": SMALL, "strategy": {"strips": {"patience": 10}}},
            ["strategy", "strips", "patience"],
            "at most 9",
        ),
        (
            {"blueprint": SMALL, "strategy": {"generators": ["nothing"]}},
            ["strategy", "generators", 0],
            "unknown generator",
        ),
        (
            {"blueprint": SMALL, "strategy": {"tuners": [], "blueprint": "flat.yaml"}},
            ["strategy", "blueprint"],
            "unknown key",
        ),
        (
            {"blueprint": SMALL, "strategy": {"generators": ["strips"] * 501}},
            ["strategy"],
            "limit of 500",
        ),
        ({"blueprint": SMALL, "seed": -1}, ["seed"], "at least 0"),
        ({"blueprint": SMALL, "seed": 10**400}, ["seed"], "at most"),
        ({"blueprint": SMALL, "time_limit": 301}, ["time_limit"], "limit is 300 s"),
        (
            {"blueprint": {"rooms": [ROOM, {"name": "Den", "length": 3, "width": "wide"}]}},
            ["blueprint", "rooms", 1, "width"],
            "expected a number",
        ),
        (
            {"blueprint": {"rooms": [ROOM | {"quantity": 201}]}},
            ["blueprint", "rooms"],
            "limit is 200",
        ),
        (
            {"blueprint": {"floors": [{"rooms": [ROOM | {"quantity": 101}]}] * 2}},
            ["blueprint", "floors"],
            "there are 202 rooms",
        ),
    ],
)
def test_a_bad_request_names_the_value(service, request_, path, cause):
    problem = refusal(service.post("/session/new", json=request_))
    assert problem["path"] == path
    assert cause in problem["cause"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not JSON"),
        (b'{"blueprint": ', "line 1, column 15"),
        (b'{"name": "\xe9"}', "not UTF-8"),
        (b'{"seed": NaN}', "seed: expected a finite number"),
        (b'{"seed": 1e999}', "seed: expected a finite number"),
        (b'{"seed": ' + b"9" * 5000 + b"}", "thousands of digits"),
        (b'{"blueprint": {"name": "\\ud800"}}', "blueprint.name: the text holds half"),
        (b'{"\\udc00": 1}', "half of a surrogate pair"),
        (b'{"seed": 1, "seed": 2}', "'seed' is given twice"),
        (b"[" * 40 + b"]" * 40, "nested more than 32"),
        (b"[" * 100_000, "nested more than 32"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_body_that_is_not_sound_json_is_refused(service, body, cause):
    assert cause in refusal(service.post("/session/new", content=body))["detail"]


def test_components_cannot_nest_without_bound(service):
    kernel = "highs"
    for _ in range(50):
        kernel = {"multipath": {"kernels": [kernel]}}
    request = {"blueprint": SMALL, "strategy": {"tuners": [{"walls": {"kernel": kernel}}]}}
    assert "nested" in refusal(service.post("/session/new", json=request))["detail"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_windows_saves_it_is_accepted(service, flat, encoding):
    reply = service.post("/backwards/new/strips", content=json.dumps(flat).encode(encoding))
    assert service.ended(reply.json()["id"])["state"] == "done"


def test_an_unknown_kernel_is_answered_with_the_nearest(service):
    assert "'auto'" in refusal(service.post("/backwards/new/atuo", json=SMALL))["detail"]


@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_large_body_is_refused_with_the_limit(service, is_chunked):
    chunks = [b" " * 2**16] * 17
    reply = service.post("/session/new", content=iter(chunks) if is_chunked else b"".join(chunks))
    assert "1,048,576 bytes" in refusal(reply, 413)["detail"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("rooms.xlsx", b"not a workbook", "rooms.xlsx"),
        ("rooms.exe", b"MZ", "no reader knows"),
        ("flat.yaml", b"- 1", "not a blueprint"),
        ("flat.yaml", b"name: .nan", "flat.yaml, line 1"),
    ],
)
def test_a_bad_upload_is_refused(service, name, content, cause):
    reply = service.post("/blueprint/read", params={"name": name}, content=content)
    assert cause in refusal(reply)["detail"]


@pytest.mark.parametrize(("area", "width"), [("9", 2.5), ("large", "2500 mm")])
def test_values_with_units_come_back_as_numbers_from_a_sound_upload(service, area, width):
    content = f"corridor: {{width: 2500 mm}}\nrooms: [{{name: 2 m, area: {area}}}]"
    read = service.post("/blueprint/read", params={"name": "a.yaml"}, content=content).json()
    assert read["blueprint"]["corridor"] == {"width": width}
    assert read["blueprint"]["rooms"][0]["name"] == "2 m"


def test_the_name_of_an_upload_is_never_opened(service, tmp_path):
    (path := tmp_path / "flat.yaml").write_text("name: On disk")
    reply = service.post("/blueprint/read", params={"name": str(path)}, content=b"name: Sent")
    assert reply.json()["blueprint"] == {"name": "Sent"}


def test_an_inspected_file_is_read_with_the_given_options(service):
    query = {"name": "rooms.csv", "read": ["csv.skip_rows=3"]}
    reply = service.post("/blueprint/inspect", params=query, content="Name,Area\nDen,9\nLoft,big")
    assert reply.json()["blueprint"]["rooms"] == [{"name": "Den", "area": 9}]
    assert "Outline, chosen to fit the rooms" in reply.json()["summary"]


@pytest.mark.parametrize(
    ("option", "cause"),
    [("outline", "READER.OPTION=VALUE"), ("dxf.outlin=A", "'outline'"), ("os.path=A", "unknown")],
)
def test_a_bad_reader_option_is_refused(service, option, cause):
    reply = service.post("/blueprint/inspect", params={"name": "a.dxf", "read": option})
    assert refusal(reply)["path"] == ["read"]
    assert cause in refusal(reply)["cause"]


@pytest.mark.parametrize(
    ("site", "path"),
    [
        ({}, []),
        ({"boundary": "9 x 9", "rooms": []}, ["rooms"]),
        ({"boundary": "9 x 9", "party_walls": [[[1, 1], [5, 5]]]}, ["party_walls", 0]),
    ],
)
def test_a_bad_site_is_refused(service, site, path):
    assert refusal(service.post("/blueprint/walls", json=site))["path"] == path
