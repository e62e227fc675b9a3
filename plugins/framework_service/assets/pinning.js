// "Keep this room": pins a room of a plan in the brief, for the next search.

import { brief, changed, storeys } from "./brief.js";
import { bounds } from "./geometry.js";

const SAME_PLACE = 0.02;

/** The table's row for a room of a plan: none if it has since gone, or is in one of a zone's several copies. */
export const rowOf = (room, level) => [...(brief.floors[storeys()[level]]?.rooms ?? []), ...brief.cores]
  .find(({ name, others }) => name.trim() === room.name && others.zone === room.zone);

const allRows = () => [...brief.floors.flatMap(({ rooms }) => rooms), ...brief.cores];

function isAt(pin, room) {
  const sides = bounds(room.polygon);
  return bounds(pin).every((side, index) => Math.abs(side - sides[index]) < SAME_PLACE);
}

export const isKept = (room, level) => Boolean(rowOf(room, level)?.pinned.some((pin) => isAt(pin, room)));

export const keptCount = () => allRows().reduce((count, { pinned }) => count + pinned.length, 0);

export function toggleKept(room, level) {
  const row = rowOf(room, level);
  row.pinned = isKept(room, level)
    ? row.pinned.filter((pin) => !isAt(pin, room))
    : [...row.pinned, room.polygon].slice(-(Number(row.quantity) || 1));
  changed();
}

export function releaseAll() {
  for (const row of allRows()) row.pinned = [];
  changed();
}
