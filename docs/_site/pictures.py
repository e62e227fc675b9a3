"""Makes the pictures in docs/pictures again: python docs/_site/pictures.py [NAME ...]

Each picture that a page shows as pictures/NAME.png is the best plan of configs/NAME.yaml.
"""

import io
import re
import sys
from pathlib import Path

import attrs
from PIL import Image

from framework import Document, structure
from framework.layout import Exporter, LayoutJob

DOCS = Path(__file__).parent.parent
CONFIGS = DOCS.parent / "configs"
_DPI = 110
_COLOURS = 48


def draw(name: str) -> None:
    job = structure(Document.load(CONFIGS / f"{name}.yaml").data, LayoutJob, folder=CONFIGS)
    result = job.run()
    best = attrs.evolve(result, plans=result.plans[:1])
    sheet, *_ = best.export([Exporter.named("png", dpi=_DPI)]).values()
    picture = Image.open(io.BytesIO(sheet)).convert("RGB")
    small = picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    small.save(DOCS / f"pictures/{name}.png", optimize=True)


if __name__ == "__main__":
    shown = re.findall(r"pictures/([\w-]+)\.png", (DOCS / "gallery.md").read_text(encoding="utf-8"))
    for name in sys.argv[1:] or shown:
        draw(name)
