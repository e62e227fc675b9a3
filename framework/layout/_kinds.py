"""What a room is for, guessed from its English name where the brief does not say."""

import re
from functools import lru_cache
from typing import Literal

Kind = Literal[
    "bathroom", "bedroom", "classroom", "dining", "kitchen", "laundry", "lift", "living", "meeting",
    "office", "other", "reception", "shaft", "stair", "storage", "toilet",
]  # fmt: skip

WET: tuple[Kind, ...] = ("bathroom", "kitchen", "laundry", "toilet")
VERTICAL: tuple[Kind, ...] = ("stair", "lift", "shaft")

# The first match wins, so "Bedroom closet" is storage and "Office toilet" a toilet.
_WORDS: dict[Kind, str] = {
    "other": "pump|machine|(lift|elevator|stair) (lobby|hall)",
    "toilet": "toilets?|wc|restrooms?|rest room|lavatory|powder|washroom|half bath",
    "bathroom": "bath|bathrooms?|showers?|ensuite|en suite",
    "storage": "storage|store|storeroom|closet|pantry|archive|wardrobe",
    "stair": "stairs?|staircase|stairwell|stairway",
    "lift": "lifts?|elevators?",
    "shaft": "shafts?|risers?|ducts?",
    "laundry": "laundry",
    "living": "living|livingroom|lounge|sitting|family",
    "kitchen": "kitchen|kitchenette",
    "dining": "dining|lunch|canteen|cafe|cafeteria|break",
    "bedroom": "bed|bedrooms?|guest|guestroom|nursery",
    "meeting": "meeting|conference|boardroom",
    "office": "offices?|study",
    "reception": "reception|lobby|waiting",
    "classroom": "class|classrooms?",
}


@lru_cache(maxsize=4096)
def kind_of(name: str) -> Kind:
    words = " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)).lower()
    matches = (kind for kind, pattern in _WORDS.items() if re.search(rf"\b({pattern})\b", words))
    return next(matches, "other")
