"""The reader, and its options."""

from __future__ import annotations

from typing import Literal

import attrs

from framework import Context, Document, InputError, option
from framework.layout import Reader


@attrs.frozen
class DxfReader(Reader):
    """The outline, holes and fixed structures of a DXF drawing, chosen by layer."""

    name = "dxf"
    suffixes = (".dxf",)
    requires = ("ezdxf",)
    install_with = "blueprint-framework[cad]"

    outline: str | tuple[str, ...] | None = option(
        None, "The layers of the outline and its holes. Left out: told from the layers' names."
    )
    fixed: str | tuple[str, ...] | None = option(
        None, "The layers of fixed structures. Left out: told from the layers' names."
    )
    units: Literal["mm", "cm", "m", "in", "ft"] | None = option(
        None, "What the drawing is in, where it does not say or is wrong."
    )
    gap: float = option(
        0.002, "Metres within which the ends of two lines meet.", minimum=0, maximum=0.5
    )

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        from framework_site._drawing import Drawing
        from framework_site._layers import Layers
        from framework_site._site import Site

        def warn(message: str) -> None:
            context.warn(f"{name}: {message}")

        try:
            drawing = Drawing.parse(content)
            layers = Layers.choose(drawing, self.outline, self.fixed)
            context.report(f"{name}: {layers}")
            site = Site(drawing, layers, self.units, units, self.gap, warn)
            return Document(site.keys(), name, site.places)
        except InputError as error:
            place = f"{name}, {error.place}" if error.place else name
            raise InputError(error.cause, place=place) from error.__cause__
