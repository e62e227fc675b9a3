"""What a room is for, guessed from its English name where the brief does not say."""

import re
from functools import lru_cache
from typing import Literal

Kind = Literal[
    "balcony", "bathroom", "bedroom", "classroom", "clinical", "dining", "garage", "hall",
    "kitchen", "laundry", "lift", "living", "meeting", "office", "other", "plant", "reception",
    "shaft", "staff", "stair", "storage", "toilet",
]  # fmt: skip

Variant = Literal["ensuite", "entry", "pantry", "wardrobe"]
"""Rooms that have habits of their own, on top of their kind's."""

WET: tuple[Kind, ...] = ("bathroom", "kitchen", "laundry", "toilet")
WAYS_UP: tuple[Kind, ...] = ("stair", "lift")
VERTICAL: tuple[Kind, ...] = (*WAYS_UP, "shaft")

# The first match wins, so "Bedroom closet" is storage and "Office toilet" a toilet.
_WORDS: tuple[tuple[Kind, str], ...] = (
    ("other", "pump|machine|(main|sports?|assembly|school|exam|concert|lecture|great) hall"),
    ("hall", "(lift|elevator|stair|bedroom) (lobby|hall|landing)"),
    ("toilet", "toilets?|wcs?|restrooms?|rest room|lavatory|powder|washroom|half bath"),
    ("bathroom", "bath|bathrooms?|showers?|ensuite|en suite"),
    ("storage", "storage|store|storeroom|closet|pantry|larder|archive|wardrobe"),
    ("stair", "stairs?|staircase|stairwell|stairway"),
    ("lift", "lifts?|elevators?"),
    ("shaft", "shafts?|risers?|ducts?"),
    ("balcony", "balcony|balconies|loggia|terrace|veranda|verandah"),
    ("garage", "garage"),
    ("laundry", "laundry|utility"),
    ("living", "living|livingroom|lounge|sitting|family"),
    ("kitchen", "kitchen|kitchenette"),
    ("dining", "dining|lunch|canteen|cafe|cafeteria|break|seating|restaurant"),
    ("bedroom", "bed|bedrooms?|guest|guestroom|nursery"),
    ("meeting", "meeting|conference|boardroom"),
    ("office", "offices?|study"),
    ("classroom", "class|classrooms?"),
    ("reception", "reception|lobby|waiting"),
    ("hall", "hall|hallway|landing|foyer|vestibule|entry|entryway|entrance|corridor|passage"),
    ("clinical", "surgery|consulting|treatment"),
    ("staff", "staff ?room"),
    ("plant", "plant|boiler"),
)
_VARIANTS: dict[Variant, tuple[tuple[Kind, ...], str]] = {
    "ensuite": (("bathroom", "toilet"), "ensuite|en suite|(master|primary) bath(room)?"),
    "entry": (("hall", "reception"), "entry|entryway|entrance|foyer|vestibule"),
    "pantry": (("storage",), "pantry|larder"),
    "wardrobe": (("storage",), "walk in (closet|wardrobe)|wardrobe"),
}


@lru_cache(maxsize=4096)
def kind_of(name: str) -> Kind:
    return next((kind for kind, words in _WORDS if _says(name, words)), "other")


def variant_of(name: str, kind: Kind) -> Variant | None:
    found = (v for v, (kinds, words) in _VARIANTS.items() if kind in kinds and _says(name, words))
    return next(found, None)


def _says(name: str, pattern: str) -> bool:
    words = " ".join(re.findall(r"[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+", name)).lower()
    return bool(re.search(rf"\b({pattern})\b", words))
