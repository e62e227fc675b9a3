// The keys of a room that have no column in the table.

import { list, setFlag, viaNames } from "./blueprint.js";
import { brief, changed, roomsOn } from "./brief.js";
import { chip, html, sentence } from "./dom.js";
import { DATA, Keys, keysOf, NUMBER, POLYGONS } from "./keys.js";

const YES_OR_NO = [[true, "Yes"], [false, "No"]];
const NAMES = { show: (names) => list(names).join(", "), read: (text) => viaNames(text, roomsOn(brief.level)) };

/** A short summary, such as "Kind: bedroom, facing: south". */
export function summaryOfDetails({ others: { zone, ...others } }) {
  const word = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : list(value).join(", ") || "none");
  return sentence(Object.entries(others).map(([key, value]) =>
    (key === "data" ? key : `${key.replace("_", " ")}: ${word(value)}`)).join(", "));
}

export function roomDetails(room, index) {
  const path = ["rooms", index];
  const { units } = brief;
  const keys = new Keys(room.others, "Room", path);
  const stated = (key, label) => {
    const flag = { [key]: room[key] || room.others[key] };
    const afterwards = () => { setFlag(room, key, flag[key] ?? ""); changed(); };
    return new Keys(flag, "Room", [...path, "stated"], afterwards).choice(key, label, "By its kind", YES_OR_NO);
  };
  const unknown = Object.keys(room.others).filter((key) => !keysOf("Room").includes(key));
  return html("div", { class: "fields room-details", role: "group", "aria-label": `More about row ${index + 1}` },
    keys.choice("kind", "Kind", "By its name"),
    keys.choice("facing", "Window facing", "Any way"),
    keys.choice("outside_door", "Outside door", "By its kind", YES_OR_NO),
    keys.input("opens_to", "Opens to", NAMES, "Room names"),
    keys.input("min_area", `Least area (${units}²)`, NUMBER),
    keys.input("max_area", `Greatest area (${units}²)`, NUMBER),
    keys.input("min_width", `Least width (${units})`, NUMBER),
    keys.input("data", "Data for plugins", DATA, "JSON"),
    stated("daylight", "Has a window"),
    stated("through", "Walked through"),
    new Keys(room.others, "Room", [...path, "stated"]).choice("via", "With no “via”", "By its kind", [[[], "From circulation"]]),
    new Keys(room, "Room", path).input("pinned", "Kept at corners", POLYGONS, "0,0 4,0 4,3 0,3"),
    unknown.map((key) => chip(`Unknown: ${key}`, () => { delete room.others[key]; changed(); })));
}
