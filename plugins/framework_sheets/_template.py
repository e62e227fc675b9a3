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
        ["Entrance", None, "A point on the boundary, such as 6; 0. Left empty: any"],
        [f"Corridor width ({units})", 1 if units == "m" else 3.5, "The least width"],
    ]
    return xlsx_bytes({"Rooms": _rooms(units), "Adjacencies": adjacencies, "Settings": settings})


def _rooms(units: str) -> Rows:
    def size(length: float, width: float) -> list[float]:
        return [
            round(side * _FEET_PER_METRE) if units == "ft" else side for side in (length, width)
        ]

    sizes = [f"Length ({units})", f"Width ({units})", f"Area ({units}²)"]
    store = 3 if units == "m" else 32
    return [
        ["Room", "Quantity", *sizes, "Adjacent to", "Through", "Via", "Daylight", "Notes"],
        ["Living room", 1, *size(6, 4.5), None, "Kitchen", "yes", None, "yes",
         "Through: people may walk through it to other rooms"],
        ["Kitchen", 1, *size(3.6, 3), None, None, None, None, "yes",
         "Daylight: it wants an outside wall"],
        ["Bedroom", 2, *size(4.2, 3), None, None, None, None, "yes",
         "The size is that of each one"],
        ["Bathroom", 1, *size(2.4, 2.1), None, None, None, None, None, None],
        ["Pantry", 1, None, None, store, None, None, "Kitchen", None,
         "An area will do for a size. Via: it may be entered from these rooms"],
    ]  # fmt: skip
