// Chooses which floor's rooms and wishes are in view.

import { blankFloor, brief, changed, CORES, floorName, undoably } from "./brief.js";
import { button, byId, fill, icon, switcher } from "./dom.js";

export function showFloors() {
  const hasSeveral = brief.floors.length > 1;
  const levels = [...brief.floors.map((_, level) => [level, floorName(level)]), [CORES, "Stairs and lifts"]];
  fill(byId("floors"),
    hasSeveral && switcher("Floor", levels, brief.level, (level) => changed({ level })),
    button([icon("plus"), "Add a floor"], add, { class: "quiet", "data-path": "add-floor" }),
    hasSeveral && brief.level !== CORES && button("Remove this floor", remove, { class: "quiet" }));
}

const add = () => changed({ floors: [...brief.floors, blankFloor()], level: brief.floors.length });

const remove = () => undoably(`Removed ${floorName(brief.level)}`, () => {
  brief.floors.splice(brief.level, 1);
  brief.level = 0;
  if (brief.floors.length === 1) brief.floors[0].rooms.unshift(...brief.cores.splice(0).filter(({ name }) => name));
});
