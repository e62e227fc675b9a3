// Opens sheets, drawings and blueprints through the service's readers.

import { json } from "./api.js";
import { othersFrom, projectFrom, siteFrom, storeysFrom } from "./blueprint.js";
import { blankSite, brief, sideOf, undoably } from "./brief.js";
import { html } from "./dom.js";
import { keysOf } from "./keys.js";
import { notify } from "./notices.js";
import { optionsIn, showReading } from "./reading.js";
import { demand } from "./site.js";

const IS_BLUEPRINT = /\.(ya?ml|json)$/i;
const IS_DRAWING = /\.(dxf|ifc)$/i;
const SQUARE_FOOT = 0.3048 ** 2; // in square metres

export function chooseFile(suffixes) {
  const onchange = ({ target }) => openFile(target.files[0]);
  html("input", { type: "file", accept: suffixes.join(), onchange }).click();
}

export const openFile = (file) => read(file, file.name, `Read ${file.name}`);

export const readPasted = (text) => read(text, "pasted.tsv", "Read the pasted table");

async function read(body, name, report, options = []) {
  const show = (reading) => showReading(name, reading, options, (chosen) => read(body, name, report, chosen));
  try {
    const reading = await json(`blueprint/inspect?${query(name, options)}`, { method: "POST", body });
    const { blueprint, warnings } = reading;
    const unknown = Object.keys(blueprint).filter((key) => !keysOf("Blueprint").includes(key));
    if (unknown.length) warnings.push(`Left out, as no part of a blueprint: ${unknown.join(", ")}`);
    const changes = IS_BLUEPRINT.test(name) ? projectFrom(blueprint) : partsFrom(blueprint, warnings);
    const more = { label: "What was read", run: () => show(reading) };
    undoably(report, () => Object.assign(brief, changes), { details: warnings, more });
  } catch (error) {
    const problems = error.message.split("\n");
    const mayHelp = error.status === 422 && !IS_BLUEPRINT.test(name);
    notify(error.message, { isError: true, more: mayHelp && { label: "Options…", run: () => show({ problems }) } });
    if (options.length || optionsIn(problems).length) show({ problems });
  }
}

function query(name, options) {
  const { units } = brief;
  const parts = new URLSearchParams([["name", name], ...options.map((option) => ["read", option])]);
  // A drawing takes the units of the rooms that it joins. A sheet may overrule metres, which are
  // only the default, but not a choice of feet.
  if (IS_DRAWING.test(name) || units === "ft") parts.set("units", units);
  const area = Math.max(...brief.floors.map(({ others }, level) => (others.boundary ? 0 : demand(level).area)));
  if (IS_DRAWING.test(name) && area > 0) parts.set("area", units === "ft" ? area * SQUARE_FOOT : area);
  return parts;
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
  if (blueprint.floors) return storeys;
  const [{ rooms, adjacencies }] = storeys.floors;
  if (!current) return { cores: rooms };
  const names = [...rooms, ...brief.cores, ...brief.fixed].map(({ name }) => name);
  const kept = current.adjacencies.filter((wish) => names.includes(wish.first) && names.includes(wish.second));
  const isStillNeeded = (floors) => ({ name }) => storeys.zones.every((zone) => zone.name !== name) &&
    floors.some((other) => other.rooms.some((room) => room.others.zone === name));
  const floor = { ...current, rooms, adjacencies: adjacencies.length ? adjacencies : kept };
  const floors = brief.floors.with(brief.level, { ...floor, zones: floor.zones.filter(isStillNeeded([floor])) });
  return { floors, zones: [...brief.zones.filter(isStillNeeded(floors)), ...storeys.zones] };
}
