// The keys of the whole building that most briefs leave out.

import { brief, changed, edited, pointOf, undoably } from "./brief.js";
import { atPath, button, byId, fill, html, iconButton, sentence } from "./dom.js";
import { showFacades } from "./facades.js";
import { choicesOf, CORNERS, DATA, Keys, NUMBER, POLYGONS, TEXT } from "./keys.js";
import { showOutline } from "./outline.js";

const HABITS = { ...DATA, show: (value) => (typeof value === "boolean" ? "" : DATA.show(value)) };

function redrawn() {
  showOutline();
  showFacades();
  edited();
}

/** The keys inside `brief.others[key]`, which is there only while it has any. */
function inner(key, record) {
  const holder = { ...brief.others[key] };
  return new Keys(holder, record, [key], () =>
    new Keys(brief.others, "Blueprint", [], redrawn).set(key, Object.keys(holder).length ? holder : undefined));
}

export function showBuilding() {
  const { units, others } = brief;
  const keys = new Keys(others, "Blueprint", [], redrawn);
  const [walls, escape] = [inner("walls", "Walls"), inner("escape", "Escape")];
  fill(byId("site-keys"),
    keys.input("north", "North (° clockwise from up)", NUMBER, "0"),
    new Keys(brief, "Blueprint", [], redrawn).choice("entrance", "Entrance", "Anywhere", entrances()));
  fill(byId("escape"),
    escape.input("exits", "Exits", NUMBER, "By area"),
    escape.input("max_walk", `Longest walk (${units})`, NUMBER, "By area"),
    escape.input("max_dead_end", `Longest dead end (${units})`, NUMBER, "By area"));
  fill(byId("structure"),
    html("div", { class: "fields" },
      walls.input("inner", `Inner walls (${units})`, NUMBER, "Usual"),
      walls.input("outer", `Outer walls (${units})`, NUMBER, "Usual"),
      keys.choice("measure", "Sizes are between", "Centre lines", [["clear", "Wall faces"]])),
    brief.outline.mode !== "fit" && new Keys(brief.outline, "Boundary", ["boundary"], redrawn)
      .input("holes", "Corners of courtyards", POLYGONS, "4,4 6,4 6,6 4,6; and the next"),
    html("ul", { class: "records" }, brief.fixed.map(structure)),
    html("p", {}, button("Add a fixed structure", addStructure, { class: "link" })));
  fill(byId("habits"),
    new Keys(others, "Blueprint", ["use"], () => changed())
      .choice("habits", "Habits", "The usual ones", [[false, "Off"]]),
    keys.input("habits", "Changes to the habits", HABITS, '{"bedroom": {"width": 3}}'),
    keys.input("data", "Data for plugins", DATA, "JSON"));
  showFacades();
}

function entrances() {
  const point = pointOf(brief.entrance);
  const names = brief.floors.length > 1 ? [] : brief.floors[0].rooms
    .filter(({ name, others }) => /stair|lift|elevator/i.test(others.kind ?? name))
    .map(({ name }) => name.trim());
  return [
    ...(point ? [[point, `At ${point.map((value) => +value.toFixed(2)).join(", ")}`]] : []),
    ...choicesOf("Blueprint", "entrance").map((side) => [side, `${sentence(side)} side`]),
    ...names.map((name) => [name, `By ${name}, from below`]),
  ];
}

function structure(item, index) {
  const keys = new Keys(item, "Structure", ["fixed", index], redrawn);
  const remove = () => undoably(`Removed ${item.name}`, () => brief.fixed.splice(index, 1));
  return html("li", { "data-path": `fixed/${index}` },
    keys.input("name", "Structure name", { ...TEXT, empty: () => "" }),
    keys.choice("kind", "Structure kind", "By its name"),
    keys.input("polygon", "Corners", { ...CORNERS, empty: () => [] }),
    iconButton("cross", `Remove structure ${index + 1}`, remove));
}

function addStructure() {
  changed({ fixed: [...brief.fixed, { name: "Shaft", polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] }] });
  atPath(`fixed/${brief.fixed.length - 1}/name`).select();
}
