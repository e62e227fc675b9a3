"""Which layers hold the outline and the fixed structures."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from framework import InputError, suggestion
from framework_site._drawing import Drawing
from framework_site._strokes import has_lines

Choice = str | tuple[str, ...] | None

_OUTLINE = {"boundary", "outline", "perimeter", "footprint", "bndy", "otln"}
_HOLES = {"hole", "holes", "courtyard", "courtyards", "void", "voids"}
_FIXED = {"fixed", "core", "cores", "column", "columns", "cols", "shaft", "shafts"}
_ENTRANCE = {"entrance", "entry"}
_ANNOTATION = {"anno", "text", "iden", "dim", "dims", "dimensions", "grid", "patt"}
_MOST_LISTED = 40


class Layers(NamedTuple):
    outline: list[str]
    fixed: list[str]
    entrance: list[str]

    def __str__(self) -> str:
        fixed = f", and fixed structures from {', '.join(self.fixed)}" if self.fixed else ""
        return f"taking the outline from layer {', '.join(self.outline)}{fixed}"

    @classmethod
    def choose(cls, drawing: Drawing, outline: Choice, fixed: Choice) -> Layers:
        """The layers that the user names, and for the rest those that their names suggest."""
        drawn = sorted(
            layer for layer, items in drawing.layers.items() if any(map(has_lines, items))
        )
        if not drawn:
            raise InputError("has no lines or polylines in its model space")
        of_outline, of_fixed = _named(outline, drawn), _named(fixed, drawn)
        if fixed is None:
            of_fixed = [layer for layer in _called(_FIXED, drawn) if layer not in of_outline]
        if not of_outline:
            rest = [layer for layer in drawn if layer not in of_fixed + _called(_FIXED, drawn)]
            holes = _called(_HOLES, rest)
            of_outline = [_outline([layer for layer in rest if layer not in holes], drawn), *holes]
        return cls(of_outline, of_fixed, _called(_ENTRANCE, drawing.layers))


def _named(choice: Choice, drawn: list[str]) -> list[str]:
    names = choice.split(",") if isinstance(choice, str) else choice or ()
    spellings = {layer.casefold(): layer for layer in drawn}
    for name in filter(None, map(str.strip, names)):
        if name.casefold() not in spellings:
            raise InputError(f"no layer called {name!r} has lines{suggestion(name, drawn)}")
    return [spellings[name.strip().casefold()] for name in names if name.strip()]


def _called(words: set[str], layers: Iterable[str]) -> list[str]:
    by_layer = {layer: set(re.findall("[a-z]+", layer.casefold())) for layer in layers}
    return [layer for layer, own in by_layer.items() if own & words and not own & _ANNOTATION]


def _outline(candidates: list[str], drawn: list[str]) -> str:
    exact = [layer for layer in candidates if layer.casefold() == "boundary"]
    likely = exact or _called(_OUTLINE, candidates) or candidates
    if len(likely) == 1:
        return likely[0]
    listed = ", ".join(drawn[:_MOST_LISTED]) + ", …" * (len(drawn) > _MOST_LISTED)
    example = (likely or drawn)[0]
    raise InputError(
        f"which layer holds the outline? Those with lines are {listed}. Call it BOUNDARY, or "
        f'choose it with --read "dxf.outline={example}", or in a config with '
        f"readers: [dxf: {{outline: {example}}}]"
    )
