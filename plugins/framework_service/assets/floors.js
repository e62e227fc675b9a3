// Chooses which floor's rooms and wishes are in view.

import { blankFloor, brief, changed, CORES, filled, floorName, undoably } from "./brief.js";
import { button, byId, fill, switcher } from "./dom.js";

export function showFloors() {
  const levels = [...brief.floors.map((_, level) => [level, floorName(level)]), [CORES, "Stairs and lifts"]];
  fill(byId("floors"), brief.floors.length > 1 && [
    switcher("Floor", levels, brief.level, (level) => changed({ level })),
    brief.level !== CORES && button("Remove this floor", remove, { class: "quiet" }),
  ]);
}

export const addFloor = () =>
  changed({ floors: [...brief.floors, blankFloor()], level: brief.floors.length });

const remove = () => undoably(`Removed ${floorName(brief.level)}`, () => {
  brief.floors.splice(brief.level, 1);
  brief.level = 0;
  if (brief.floors.length > 1) return;
  brief.floors[0].rooms.unshift(...filled(brief.cores)); // one floor has no cores, only rooms
  brief.cores = [];
});
