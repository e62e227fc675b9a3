// The brief as the designer has typed it. Cells hold text until a request is made from them.

import { recall, remember } from "./memory.js";
import { notify } from "./notices.js";

/** The `level` of the stairs and lifts that stand on every floor. */
export const CORES = "cores";

/** The keys of a blueprint that the form has no control for. It keeps them as the file gave them. */
export const OTHER_KEYS = ["north", "facades", "party_walls", "measure", "walls", "habits", "data"];

/** An unticked box says nothing. A stated "no", and keys with no column, are kept in `others`. */
export const blankRoom = () => ({
  name: "", quantity: "", length: "", width: "", area: "",
  daylight: false, through: false, via: "", pinned: [], others: {},
});

export const blankFloor = () => ({ name: "", rooms: [], adjacencies: [] });

export const blankSite = () => ({
  outline: { mode: "fit", length: "", width: "", polygon: [], holes: [] },
  entrance: null, // a point, or a side such as "south"
  fixed: [],
});

export const blankProject = () => ({
  name: "", floors: [blankFloor()], cores: [], level: 0, corridor: "", others: {}, ...blankSite(),
});

export const brief = {
  ...blankProject(),
  units: "m",
  search: { strategy: "", options: {}, count: "3", time_limit: "", seed: "" },
  ...recall("brief"),
};

export const sideOf = (entrance) => (typeof entrance === "string" ? entrance : null);

export const pointOf = (entrance) => (sideOf(entrance) ? null : entrance);

export const isBlank = (room) =>
  ["name", "quantity", "length", "width", "area", "via"].every((key) => !room[key].trim());

export const filled = (rooms) => rooms.filter((room) => !isBlank(room));

export const roomsOn = (level) => (level === CORES ? brief.cores : brief.floors[level].rooms);

export const floorName = (level) =>
  brief.floors[level].name || (level ? `Floor ${level}` : "Ground floor");

const listeners = { edit: [], change: [] };

/** "edit" follows every keystroke. "change" follows what needs the form drawn again. */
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
export function undoably(message, change, details) {
  const before = structuredClone(brief);
  change();
  changed();
  notify(message, { details, undo: () => changed(before) });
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
