"""How lengths, areas and scales are written, in metric and in imperial practice."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

_TIE_BREAK = 0.02  # so that the two sides of a wall round alike


class Paper(NamedTuple):
    name: str
    long: float
    short: float


class Metric:
    """Every method takes metres."""

    name = "metres"
    symbol = "m"
    per_metre = 1.0
    precision = 0.01
    scales: tuple[int, ...] = (20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000)
    papers = (
        Paper("A4", 297, 210),
        Paper("A3", 420, 297),
        Paper("A2", 594, 420),
        Paper("A1", 841, 594),
        Paper("A0", 1189, 841),
    )

    def span(self, start: float, end: float) -> str:
        """The length between two coordinates. Each is rounded first, so that chains add up."""
        first, last = (round(x / self.precision + _TIE_BREAK) for x in (start, end))
        return self._written(last - first)

    def _written(self, centimetres: int, /) -> str:
        return f"{centimetres / 100:.2f}"

    def area(self, square_metres: float) -> str:
        return f"{square_metres:,.1f} m²"

    def scale(self, ratio: int) -> str:
        return f"1:{ratio}"


class Imperial(Metric):
    name = "feet and inches"
    symbol = "ft"
    per_metre = 1 / 0.3048
    precision = 0.0254
    scales = (24, 48, 64, 96, 192, 384, 600, 1200, 2400, 6000, 12_000)
    papers = (
        Paper("Letter", 279.4, 215.9),
        Paper("Tabloid", 431.8, 279.4),
        Paper("Arch C", 609.6, 457.2),
        Paper("Arch D", 914.4, 609.6),
        Paper("Arch E", 1219.2, 914.4),
    )

    def _written(self, inches: int, /) -> str:
        feet, inches = divmod(inches, 12)
        return f"{feet}'-{inches}\""

    def area(self, square_metres: float) -> str:
        return f"{square_metres * self.per_metre**2:,.0f} ft²"

    def scale(self, ratio: int) -> str:
        inches = Fraction(12, ratio)
        return f'{inches}" = 1\'-0"' if 32 % inches.denominator == 0 else f"1:{ratio}"


Units = Metric
UNITS: dict[str, Units] = {"m": Metric(), "ft": Imperial()}
