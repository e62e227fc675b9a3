// Opens sheets, drawings and blueprints through the service's readers.

import { json } from "./api.js";
import { othersFrom, projectFrom, siteFrom, storeysFrom } from "./blueprint.js";
import { blankSite, brief, OTHER_KEYS, sideOf, undoably } from "./brief.js";
import { html } from "./dom.js";
import { complain } from "./notices.js";

const IS_BLUEPRINT = /\.(ya?ml|json)$/i;
const IS_DRAWING = /\.(dxf|ifc)$/i;
const KEYS = ["name", "units", "boundary", "entrance", "corridor", "rooms", "adjacencies", "fixed",
  "floors", "cores", ...OTHER_KEYS];

export function chooseFile(suffixes) {
  const onchange = ({ target }) => openFile(target.files[0]);
  html("input", { type: "file", accept: suffixes.join(), onchange }).click();
}

export const openFile = (file) => read(file, file.name, `Read ${file.name}`).catch(complain);

export const readPasted = (text) => read(text, "pasted.tsv", "Read the pasted table").catch(complain);

async function read(body, name, report) {
  // A drawing takes the units of the rooms that it joins. A sheet may overrule metres, which are
  // only the default, but not a choice of feet.
  const hasUnits = IS_DRAWING.test(name) || brief.units === "ft";
  const query = new URLSearchParams(hasUnits ? { name, units: brief.units } : { name });
  const { blueprint, messages } = await json(`blueprint/read?${query}`, { method: "POST", body });
  const unknown = Object.keys(blueprint).filter((key) => !KEYS.includes(key));
  if (unknown.length) messages.push(`Left out, as no part of a blueprint: ${unknown.join(", ")}`);
  const changes = IS_BLUEPRINT.test(name) ? projectFrom(blueprint) : partsFrom(blueprint, messages);
  undoably(report, () => Object.assign(brief, changes), messages);
}

/** A sheet or a drawing replaces only the parts of the brief that it has. */
function partsFrom(blueprint, messages) {
  const changes = { name: brief.name || blueprint.name || "", units: blueprint.units ?? brief.units };
  if (changes.units !== brief.units) {
    Object.assign(changes, blankSite(), { corridor: "", others: {} });
    messages.push(`Lengths are now in ${changes.units}, so the outline starts afresh`);
  }
  if (blueprint.rooms || blueprint.floors) Object.assign(changes, storeysOver(blueprint));
  if (blueprint.boundary) Object.assign(changes, siteFrom({ entrance: sideOf(brief.entrance), ...blueprint }));
  else if (sideOf(blueprint.entrance)) changes.entrance = blueprint.entrance;
  const { facades, party_walls, ...kept } = changes.others ?? brief.others;
  const sides = blueprint.facades || blueprint.party_walls ? {} : { facades, party_walls };
  changes.others = { ...kept, ...sides, ...othersFrom(blueprint) };
  if (blueprint.corridor?.width) changes.corridor = String(blueprint.corridor.width);
  return changes;
}

/** One floor's table replaces the floor in view, and keeps the wishes that still apply. */
function storeysOver(blueprint) {
  const storeys = storeysFrom(blueprint);
  const current = brief.floors[brief.level];
  if (storeys.floors.length > 1) return storeys;
  const [{ rooms, adjacencies }] = storeys.floors;
  if (!current) return { cores: rooms };
  const names = [...rooms, ...brief.cores, ...brief.fixed].map(({ name }) => name);
  const kept = current.adjacencies.filter((wish) => names.includes(wish.first) && names.includes(wish.second));
  const floor = { ...current, rooms, adjacencies: adjacencies.length ? adjacencies : kept };
  return { floors: brief.floors.with(brief.level, floor) };
}
