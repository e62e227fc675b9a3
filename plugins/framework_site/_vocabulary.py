"""What a layer is for, told from the words in its name."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from framework.layout import Room

Role = Literal[
    "annotation", "fixed", "site", "other", "hole", "infill", "outline", "wall",
    "building", "unknown",
]  # fmt: skip

# The first match wins, so SITE-BOUNDARY is the site's and A-WALL-DIMS is annotation.
# Words are in lower case, without accents, and a star stands for any letters.
_WORDS: dict[Role, str] = {
    "annotation": "anno text iden dims? dimensions grid patt",
    "fixed": """fixed cores? columns? cols shafts? pillars? stue?tzen? poteaux? pilar(es)?
        pilastr[oi] kolom(men)? 柱子?""",
    "site": """site plot lot property prop parcel* land setbacks? fenc* garden retaining compound
        topo* contour* landscap* works roads? trees? plants? grundstue?ck* terrain terreno lotto
        perceel kavel red.?line *grenze""",
    "other": """furn* chairs? desks? fixtures? fittings? equip* eqpm sanita* plumbing elec* lighting
        roof* ceilings? clng flooring tiles? stairs? demo demoli* footings? footer foundations? stem
        above below overhead elevations? borders? borderline sheet title* defpoints viewports?
        ax[ei]s notes? annot* texts txt labels? dimension moe?bel* mobili* arred* meubel* bemass*
        cotas? quote""",
    "hole": "holes? courtyards? voids?",
    "outline": "boundary outline perimeter footprint bndy otln",
    "infill": """doors? *windows? win glaz* glass? cr[iy]stal curtain openings? fenster tue?r(en)?
        portes? fenetres? puertas? ventanas? finestr[ae] vetrate deur(en)? ramen kozijn* *[门窗]*
        окна двери""",
    "wall": """*walls? partitions? masonry structure poche? exterior external envelope shell
        facades? fassade *wand(en?)? *waende mauer* murs? cloisons? muros? muri muratur[ae]
        pared(es)? paret[ei] *mu(ur|ren) gevels? *[墙壁]* стен*""",
    "building": "buildings? bldg house gebae?ude batiment edificio gebouw",
}
_CORES = {  # English names are left to `Room.use`
    "stair": "treppe* escaliers? escaleras? scal[ae] trap(penhuis)?",
    "lift": "aufzug* ascenseurs? ascensor(e|es|i)?",
    "shaft": "*schacht gaine cavedio",
}
_COURTYARD = "courtyard light.?well innenhof lichthof cortile binnenplaats"
MAX_NAME_LENGTH = 100


@lru_cache(maxsize=4096)
def role_of(layer: str) -> Role:
    own = re.split(r"\$\d+\$|\|", layer)[-1]  # a bound reference puts its file's name first
    return next((role for role, words in _WORDS.items() if _has_word(own, words)), "unknown")


def marks_entrance(layer: str) -> bool:
    return _has_word(layer, "entrance entry") and role_of(layer) != "annotation"


def names_courtyard(label: str) -> bool:
    return _has_word(label, _COURTYARD)


def core_kind(name: str) -> str | None:
    """Whether the space called `name` is a stair, a lift or a shaft."""
    kind = Room(name[:MAX_NAME_LENGTH], area=1).use
    if kind == "other":
        return next((kind for kind, words in _CORES.items() if _has_word(name, words)), None)
    return kind if kind in _CORES else None


def _has_word(name: str, words: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[-MAX_NAME_LENGTH:])
    plain = "".join(
        c for c in unicodedata.normalize("NFD", spaced.casefold()) if not unicodedata.combining(c)
    )
    pattern = "|".join(words.replace("*", r"\w*").split())
    return bool(re.search(rf"\b({pattern})\b", " ".join(re.findall(r"[^\W\d_]+", plain))))
