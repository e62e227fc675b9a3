"""Hypothesis strategies for what readers and exporters are given."""

from __future__ import annotations

from typing import NamedTuple

import attrs
from hypothesis import strategies as st

from framework.layout import Blueprint, Floor, Layout, Plan, Result, Step

_TITLES = ("", "Flat", 'R&D <b>"wing"</b> 5/8 \\ 100% $x$', "Büro 会議室")
_FIRST_BYTES = (b"", b"\xef\xbb\xbf", b"\xff\xfe", b"PK\x03\x04", b"<?xml ", b"{", b"0\nSECTION\n")
_HEADINGS = ("name", "length", "width", "quantity")
_CELLS = ("", "Bedroom", "3", "2,5", "-1", "1e999", "nan", '"', "=A1", "é")


class InputFile(NamedTuple):
    """A file whose content need not match its suffix."""

    name: str
    content: bytes
    units: str | None


def input_files(suffixes: tuple[str, ...]) -> st.SearchStrategy[InputFile]:
    noise = st.tuples(st.sampled_from(_FIRST_BYTES), st.binary(max_size=40)).map(b"".join)
    rows = st.lists(st.lists(st.sampled_from(_CELLS), max_size=5), max_size=4)
    tables = st.builds(_table, rows, st.sampled_from(",;\t"), st.sampled_from(["utf-8", "cp1252"]))
    names = st.sampled_from([f"rooms{suffix}" for suffix in suffixes or ("",)])
    return st.builds(InputFile, names, noise | tables, st.sampled_from([None, "m", "ft"]))


def _table(rows: list[list[str]], separator: str, encoding: str) -> bytes:
    return "\n".join(separator.join(row) for row in (_HEADINGS, *rows)).encode(encoding)


@st.composite
def results(draw: st.DrawFn, top_floors: st.SearchStrategy[Layout]) -> Result:
    """Results of one plan or two, with and without a history, under titles that need escaping."""
    top, title = draw(top_floors), draw(st.sampled_from(_TITLES))
    building = attrs.evolve(building_of(top.blueprint), name=title)
    below = top.blueprint.below
    floors = (below, top) if below else (attrs.evolve(top, blueprint=building),)
    plans = [Plan(floors, {"shape": cost}) for cost in (1.0, 2.0)[: draw(st.integers(1, 2))]]
    history = (Step(3.0, None), Step(1.0, 2.0)) if draw(st.booleans()) else ()
    return Result(building, tuple(plans), history=history)


def building_of(storey: Blueprint) -> Blueprint:
    """A blueprint that a file can hold: an upper storey comes with the floor below it."""
    if storey.below is None:
        return storey
    floor = Floor(storey.rooms, storey.adjacencies)
    ground = storey.below.blueprint
    return attrs.evolve(ground, name="", rooms=(), adjacencies=(), floors=(floor, floor))
