// The brief as the designer has typed it. Cells hold text until a request is made from them.

import { recall, remember } from "./storage.js";
import { notify } from "./notices.js";

/** The `level` of the stairs and lifts that stand on every floor. */
export const CORES = "cores";
const MAX_STOREYS = 1000; // whatever is typed

/** The keys of a blueprint that are held in `others`, just as a blueprint has them. */
export const OTHER_KEYS = ["north", "facades", "party_walls", "measure", "walls", "escape", "habits", "data"];

/** An unticked box leaves its key out. A stated "no", and keys with no column, are kept in `others`. */
export const blankRoom = () => ({
  name: "", quantity: "", length: "", width: "", area: "",
  daylight: false, through: false, via: "", pinned: [], others: {},
});

export const blankFloor = () => ({ name: "", rooms: [], adjacencies: [], zones: [], others: {} });

export const blankSite = () => ({
  outline: { mode: "fit", length: "", width: "", polygon: [], holes: [] },
  entrance: null, // a point, or a side such as "south"
  fixed: [],
});

export const blankProject = () => ({
  name: "", floors: [blankFloor()], cores: [], zones: [], level: 0, corridor: "", others: {}, ...blankSite(),
});

export const brief = {
  ...blankProject(),
  units: "m",
  search: { strategy: "", options: {}, count: "3", time_limit: "", seed: "" },
  ...recall("brief"),
};
brief.floors = brief.floors.map((floor) => ({ ...blankFloor(), ...floor })); // an earlier page stored fewer keys

export const sideOf = (entrance) => (typeof entrance === "string" ? entrance : null);

export const pointOf = (entrance) => (sideOf(entrance) ? null : entrance);

export const isBlank = (room) =>
  ["name", "quantity", "length", "width", "area", "via"].every((key) => !room[key].trim());

export const filled = (rooms) => rooms.filter((room) => !isBlank(room));

export const roomsOn = (level) => (level === CORES ? brief.cores : brief.floors[level].rooms);

export const zonesOn = (level) => [...brief.zones, ...brief.floors[level]?.zones ?? []];

/** Whether the blueprint needs `floors`. */
export const isStacked = () => brief.floors.length > 1 || brief.level === CORES ||
  filled(brief.cores).length > 0 || Boolean(brief.floors[0].name) || Object.keys(brief.floors[0].others).length > 0;

/** For each storey from the lowest up, its index in `floors`, where one entry may stand for several. */
export const storeys = () => brief.floors.flatMap(({ others }, index) =>
  Array.from({ length: Math.min(Math.max(1, Number(others.quantity) || 1), MAX_STOREYS) }, () => index));

export function floorName(index) {
  const all = storeys();
  const stated = brief.floors.findIndex(({ others }) => Number.isInteger(others.level));
  const lowest = stated < 0 ? 0 : brief.floors[stated].others.level - all.indexOf(stated);
  const [first, last] = [all.indexOf(index) + lowest, all.lastIndexOf(index) + lowest];
  if (brief.floors[index].name) return brief.floors[index].name;
  if (last > first) return `Floors ${first} to ${last}`;
  return first < 0 ? `Basement ${-first}` : first ? `Floor ${first}` : "Ground floor";
}

const listeners = { edit: [], change: [] };

/** "edit" is sent on every keystroke, and "change" when the form must be drawn again. */
export const on = (event, listener) => listeners[event].push(listener);

export function edited() {
  remember("brief", brief);
  for (const listener of listeners.edit) listener();
}

export function changed(changes = {}) {
  Object.assign(brief, changes);
  for (const listener of listeners.change) listener();
  edited();
}

/** Run `change`, which may overwrite the designer's work, and offer to take it back. */
export function undoably(message, change, extras = {}) {
  const before = structuredClone(brief);
  change();
  changed();
  notify(message, { ...extras, undo: () => changed(before) });
}

/** The attributes of an input that shows and edits `holder[key]`. */
export const bound = (holder, key, afterwards = () => {}) => ({
  value: holder[key] ?? "",
  autocomplete: "off",
  oninput({ target }) {
    holder[key] = target.value;
    afterwards();
    edited();
  },
});
