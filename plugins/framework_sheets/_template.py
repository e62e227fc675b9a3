"""`framework template`: a small flat, to be typed over."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework import InputError, write_files
from framework_sheets._writing import Rows, csv_bytes, xlsx_bytes

_FEET_PER_METRE = 10 / 3  # near enough, and gives round figures


def template(
    file: Annotated[Path, Argument(help="An .xlsx or .csv file to make.")] = Path("rooms.xlsx"),
    units: Annotated[str, Option(help="m or ft.")] = "m",
) -> None:
    """Write a spreadsheet to list your rooms in."""
    if units not in ("m", "ft"):
        raise InputError(f"{units!r} is neither m nor ft", place="--units")
    if file.exists():
        raise InputError("exists already; name another file", place=str(file))
    write_files(file.parent, {file.name: _content(file, units)})
    print(f"Wrote {file}. Fill it in, then run: framework layout {file}")


def _content(file: Path, units: str) -> bytes:
    if file.suffix.lower() == ".csv":
        return csv_bytes(_rooms(units))
    if file.suffix.lower() != ".xlsx":
        raise InputError("a template is an .xlsx or a .csv file", place=str(file))
    if find_spec("openpyxl") is None:
        raise InputError(
            'a workbook needs openpyxl: pip install "blueprint-framework[sheets]", or ask for '
            f"{file.with_suffix('.csv')}"
        )
    adjacencies: Rows = [
        ["Room A", "Room B", "Weight"],
        ["Bedroom", "Bathroom", 2],
        ["Kitchen", "Bedroom", -1],
    ]
    settings: Rows = [
        ["Setting", "Value", "Notes"],
        ["Name", "My flat", "The title on drawings"],
        ["Boundary", None, "Such as 12 x 9. Left empty: a rectangle that fits the rooms"],
        ["Entrance", None, "A side, such as South, or a point, such as 6; 0. Left empty: any"],
        [f"Corridor width ({units})", 1 if units == "m" else 3.5, "The least width"],
        ["North", None, "Degrees clockwise from the y axis. Left empty: 0"],
        ["Party walls", None, "Sides that have no windows, such as East, West"],
        ["Measure", "centre-line", "Or clear, for sizes between the faces of walls"],
        ["Inner walls", None, "Their thickness, such as 100 mm or 4 in"],
        ["Outer walls", None, "Their thickness, such as 240 mm or 10 in"],
        ["Habits", "yes", "Whether each kind of room supplies what its row leaves empty"],
    ]
    return xlsx_bytes({"Rooms": _rooms(units), "Adjacencies": adjacencies, "Settings": settings})


def _rooms(units: str) -> Rows:
    def side(metres: float) -> float:
        return round(metres * _FEET_PER_METRE) if units == "ft" else metres

    def area(square_metres: float) -> float:
        return round(square_metres * _FEET_PER_METRE**2) if units == "ft" else square_metres

    length, width = (f"{word} ({units})" for word in ("Length", "Width"))
    exact, least, most = (f"{word} ({units}²)" for word in ("Area", "Min area", "Max area"))
    headings = [
        "Room", "Quantity", length, width, exact, least, most, "Kind", "Adjacent to", "Opens to",
        "Via", "Through", "Window", "Facing", "Outside door", "Zone", "Zone kind", "Zone quantity",
        "Notes",
    ]  # fmt: skip
    rooms: list[dict[str, str | float]] = [
        {"Room": "Living room", length: side(6), width: side(4.5), "Through": "yes",
         "Facing": "South", "Notes": "Through: people may walk through it to other rooms"},
        {"Room": "Kitchen", length: side(3.6), width: side(3), "Opens to": "Living room",
         "Notes": "An empty cell leaves the matter to what is usual for the kind of room"},
        {"Room": "Bedroom", "Quantity": 2, least: area(11), most: area(14), "Window": "yes",
         "Zone": "Night", "Zone kind": "department", "Zone quantity": 1,
         "Notes": "The size is that of each one, and may be a range"},
        {"Room": "Bathroom", length: side(2.4), width: side(2.1), "Zone": "Night",
         "Notes": "Zone: a department keeps together, and a dwelling has its own front door"},
        {"Room": "Pantry", exact: area(3), "Kind": "storage", "Via": "Kitchen", "Window": "no",
         "Notes": "An area will do for a size. Via: it is entered from these rooms"},
    ]  # fmt: skip
    return [headings, *([room.get(heading) for heading in headings] for room in rooms)]
