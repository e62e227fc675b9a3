"""Which layers hold the outline and the fixed structures."""

from __future__ import annotations

from typing import NamedTuple

from framework import InputError, suggestion
from framework_site._drawing import DxfFile
from framework_site._site import listed
from framework_site._strokes import extent, has_lines, length
from framework_site._vocabulary import Role, marks_entrance, role_of

LayerOption = str | tuple[str, ...] | None

_LIKELIEST_FIRST: tuple[Role, ...] = ("outline", "wall", "building", "unknown", "site")
_COMPARABLE = 0.5  # of the largest layer's extent


class Layers(NamedTuple):
    outline: list[str]
    holes: list[str]
    infill: list[str]
    """Doors and windows, which close the gaps in walls."""
    fixed: list[str]
    entrance: list[str]
    other_outlines: list[str]
    """Layers that may hold the building, if the chosen outline turns out to be the site's."""
    unknown: list[str]
    """Layers whose names are not recognised. They may hold the building too."""
    hidden: list[str]
    """Layers that would have been used, but are frozen or off."""

    def __str__(self) -> str:
        fixed = f", and fixed structures from {listed(self.fixed)}" if self.fixed else ""
        return f"taking the outline from layer {listed(self.outline + self.holes)}{fixed}"

    @classmethod
    def choose(cls, drawing: DxfFile, outline: LayerOption, fixed: LayerOption) -> Layers:
        """The layers that the user names, and for the rest those that their names suggest."""
        drawn = drawn_layers(drawing)
        if not drawn:
            raise InputError("has no lines or polylines in its model space")
        of_outline, of_fixed = _named(outline, drawn), _named(fixed, drawn)
        free = [layer for layer in drawn if layer not in of_outline + of_fixed]
        shown = [layer for layer in free if layer not in drawing.hidden]
        sought: list[Role] = []
        holes, other_outlines, unknown = [], [], []
        if fixed is None:
            of_fixed = _with_role(shown, "fixed")
            sought += ["fixed"]
        if not of_outline:
            of_outline, holes = _outline(shown, drawing), _with_role(shown, "hole")
            sought += ["outline", "hole", role_of(of_outline[0])]
            other_outlines = _with_role(shown, "outline", "wall", "building")
            unknown = _with_role(shown, "unknown")
        return cls(
            of_outline,
            holes,
            [layer for layer in _with_role(shown, "infill") if layer not in of_outline],
            of_fixed,
            [
                name
                for name in drawing.layers
                if marks_entrance(name) and name not in drawing.hidden
            ],
            [layer for layer in other_outlines if layer not in of_outline],
            [layer for layer in unknown if layer not in of_outline],
            _with_role([layer for layer in free if layer in drawing.hidden], *sought),
        )


def outline_option(layers: list[str]) -> str:
    """The flag that selects `layers`, quoted so that a shell leaves an xref's $0$ alone."""
    value = f"dxf.outline={','.join(layers)}"
    return f"--read '{value}'" if "$" in value else f'--read "{value}"'


def drawn_layers(drawing: DxfFile) -> list[str]:
    return sorted(layer for layer, items in drawing.layers.items() if any(map(has_lines, items)))


def _named(choice: LayerOption, drawn: list[str]) -> list[str]:
    spellings = {layer.casefold(): layer for layer in drawn}
    names = choice or ()
    if isinstance(names, str):
        names = (names,) if names.casefold() in spellings else tuple(names.split(","))
    for name in filter(None, map(str.strip, names)):
        if name.casefold() not in spellings:
            raise InputError(f"no layer called {name!r} has lines{suggestion(name, drawn)}")
    return [spellings[name.strip().casefold()] for name in names if name.strip()]


def _with_role(layers: list[str], *roles: Role) -> list[str]:
    return [layer for layer in layers if role_of(layer) in roles]


def _outline(shown: list[str], drawing: DxfFile) -> list[str]:
    candidates = [layer for layer in shown if role_of(layer) not in ("fixed", "hole")]
    exact = [layer for layer in candidates if layer.casefold() == "boundary"]
    by_role = (_with_role(candidates, role) for role in _LIKELIEST_FIRST)
    likely = exact or next(filter(None, by_role), candidates)
    if len(likely) == 1 or (likely and role_of(likely[0]) == "wall"):
        return likely
    drawn = drawn_layers(drawing)
    areas = {layer: extent(drawing.layers[layer]).area for layer in likely or drawn}
    wide = (layer for layer, area in areas.items() if area >= _COMPARABLE * max(areas.values()))
    example = max(wide, key=lambda layer: length(drawing.layers[layer]))
    states = [layer + " (frozen or off)" * (layer in drawing.hidden) for layer in drawn]
    raise InputError(
        f"which layer holds the outline? Those with lines are {listed(states)}. Call it BOUNDARY, "
        f"or choose it with {outline_option([example])}, or in a config with "
        f"readers: [dxf: {{outline: {example}}}]. If its holes or some of its walls are on other "
        "layers, add those after commas"
    )
