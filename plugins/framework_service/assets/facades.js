// Party walls: chosen by their side, or clicked on a picture of the outline.

import { json } from "./api.js";
import { list, toBlueprint } from "./blueprint.js";
import { brief, changed } from "./brief.js";
import { byId, fill, html, pressable, sentence, svg } from "./dom.js";
import { bounds, viewport } from "./geometry.js";
import { choicesOf } from "./keys.js";
import { corners, northArrow, siteShapes } from "./site.js";

const [WIDTH, HEIGHT, MARGIN] = [520, 220, 22];
let asked; // the request that the picture answers, or soon will

export function showFacades() {
  const isInverse = brief.others.facades != null;
  const key = isInverse ? "facades" : "party_walls";
  const stretches = list(brief.others[key]);
  const toggle = (side) =>
    choose(key, stretches.includes(side) ? stretches.filter((other) => other !== side) : [...stretches, side]);
  fill(byId("sides"),
    html("legend", {}, isInverse ? "Only these sides may have windows" : "Party walls, which have no windows"),
    choicesOf("Room", "facing").map((side) => html("label", {},
      html("input", {
        type: "checkbox", checked: stretches.includes(side), onchange: () => toggle(side), "data-path": `side/${side}`,
      }), sentence(side))));
  if (byId("site").open) showPicture();
}

function choose(key, stretches) {
  const { facades, party_walls, ...rest } = brief.others;
  changed({ others: stretches.length ? { ...rest, [key]: stretches } : rest });
}

/** The service says which walls a compass word picks, so that the picture and the search agree. */
async function showPicture() {
  const { units, boundary, north, facades, party_walls } = toBlueprint();
  const ring = corners(brief.outline);
  const body = JSON.stringify({ units, boundary, north, facades, party_walls });
  const say = (text) => fill(byId("facades"), html("p", { class: "about" }, text));
  asked = body;
  if (!ring.length) return say("Give an outline to mark single walls on it.");
  try {
    const walls = await json("blueprint/walls", { method: "POST", body });
    if (asked === body) fill(byId("facades"), picture(ring, walls), html("small", {}, "Click a wall to make it a party wall, or a facade again."));
  } catch (error) {
    if (asked === body) say(sentence(error.message));
  }
}

function picture(ring, { facades, party_walls: blind }) {
  const view = viewport(bounds(ring), WIDTH, HEIGHT, MARGIN);
  const wall = (segment) => {
    const isBlind = blind.includes(segment);
    const [from, to] = segment.map((point) => point.map((value) => +value.toFixed(2)).join(", "));
    const d = view.path(segment, false);
    const toggle = () => choose("party_walls", isBlind ? blind.filter((other) => other !== segment) : [...blind, segment]);
    const group = svg("g", { class: "wall", "aria-pressed": String(isBlind), "data-path": `wall/${from}/${to}` },
      svg("path", { class: "reach", d }), svg("path", { d }));
    return pressable(group, `Party wall from ${from} to ${to}`, toggle);
  };
  return svg("svg", { class: "site", viewBox: `0 0 ${WIDTH} ${HEIGHT}` },
    siteShapes(view, ring, brief.outline.holes, brief.fixed, brief.entrance),
    [...facades, ...blind].map(wall),
    northArrow(brief.others.north, [WIDTH - 26, 30], 1));
}
