// Chooses which floor's rooms and wishes are in view, and edits that floor's own keys.

import { blankFloor, brief, changed, CORES, edited, filled, floorName, isStacked, undoably } from "./brief.js";
import { button, byId, fill, html, switcher } from "./dom.js";
import { CORNERS, Keys, NUMBER, POLYGONS, TEXT } from "./keys.js";

/** A floor's own outline: a size such as 8 x 9, or its corners and then those of its courtyards. */
const OUTLINE = {
  show(boundary) {
    if (Array.isArray(boundary.polygon)) return POLYGONS.show([boundary.polygon, ...boundary.holes ?? []]);
    return typeof boundary === "string" ? boundary : `${boundary.length} x ${boundary.width}`;
  },
  read(text) {
    if (/[x×*]/i.test(text)) return text.trim();
    const [polygon, ...holes] = text.split(";").map(CORNERS.read);
    return { polygon, holes };
  },
};

export function showFloors() {
  const floor = isStacked() && brief.floors[brief.level];
  showSwitcher();
  fill(byId("floor-keys"), floor && floorKeys(floor));
}

function showSwitcher() {
  const levels = [...brief.floors.map((_, level) => [level, floorName(level)]), [CORES, "Stairs and lifts"]];
  fill(byId("floors"), isStacked() && [
    switcher("Floor", levels, brief.level, (level) => changed({ level })),
    brief.level !== CORES && brief.floors.length > 1 && button("Remove this floor", remove, { class: "quiet" }),
  ]);
}

function floorKeys(floor) {
  const renamed = () => { showSwitcher(); edited(); };
  const keys = new Keys(floor.others, "Floor", ["floor"], renamed);
  return html("div", { class: "fields" },
    new Keys(floor, "Floor", ["floor"], renamed).input("name", "Floor name", { ...TEXT, empty: () => "" }, "By its level"),
    keys.input("quantity", "Floors alike", NUMBER, "1"),
    keys.input("level", "Level", NUMBER, "In order"),
    keys.input("boundary", "Its own outline", OUTLINE, "8 x 9, or corners"));
}

export const addFloor = () =>
  changed({ floors: [...brief.floors, blankFloor()], level: brief.floors.length });

const remove = () => undoably(`Removed ${floorName(brief.level)}`, () => {
  brief.floors.splice(brief.level, 1);
  brief.level = 0;
  if (brief.floors.length > 1 || brief.floors[0].others.quantity > 1) return;
  brief.floors[0].rooms.unshift(...filled(brief.cores)); // one floor has no cores, only rooms
  brief.cores = [];
});
