// Dwellings and departments: those of the whole building, and those of the floor in view.

import { brief, changed, edited, floorName, undoably } from "./brief.js";
import { atPath, button, byId, field, fill, html, iconButton, select } from "./dom.js";
import { Keys, NUMBER, TEXT } from "./keys.js";
import { showRooms } from "./rooms.js";

export function showZones() {
  const floor = brief.floors[brief.level];
  const rows = (owner) => (owner?.zones ?? []).map((zone, index) => row(zone, index, owner));
  fill(byId("zones"),
    html("ul", { class: "records" }, rows(brief), rows(floor)),
    html("p", { class: "about" }, button("Add a zone", add, { class: "link" }),
      "A dwelling lies behind its own front door, and a department keeps together. Give each room its zone in the table."));
}

function add() {
  const taken = [brief, ...brief.floors].flatMap(({ zones }) => zones.map(({ name }) => name));
  let number = 1;
  while (taken.includes(`Zone ${number}`)) number += 1;
  brief.zones.push({ name: `Zone ${number}` });
  changed();
  atPath(`zones/${brief.zones.length - 1}/name`).select();
}

function row(zone, index, owner) {
  const path = owner === brief ? ["zones", index] : ["floor", "zones", index];
  const rooms = (owner === brief ? brief.floors : [owner]).flatMap((floor) => floor.rooms);
  // Looked up again on each change, except while the name being typed equals another zone's.
  let known = zone.name;
  const members = () => rooms.filter((room) => room.others.zone === known);
  const followName = () => {
    const others = [...brief.zones, ...owner.zones].filter((other) => other !== zone);
    if (zone.name && others.every(({ name }) => name !== zone.name)) {
      for (const room of members()) room.others.zone = zone.name;
      known = zone.name;
      showRooms();
    }
    edited();
  };
  const remove = () => undoably(`Removed ${zone.name ?? "the zone"}`, () => {
    for (const room of members()) delete room.others.zone;
    owner.zones.splice(index, 1);
  });
  const keys = new Keys(zone, "Zone", path, followName);
  return html("li", { "data-path": path.join("/") },
    keys.input("name", "Zone name", TEXT),
    keys.choice("kind", "Zone kind", "Department", [["dwelling", "Dwelling"]]),
    keys.input("quantity", "Copies", NUMBER, "1"),
    brief.floors.length > 1 && brief.floors[brief.level] && scope(index, owner),
    iconButton("cross", `Remove zone ${zone.name ?? ""}`, remove));
}

function scope(index, owner) {
  const onchange = () => {
    (owner === brief ? brief.floors[brief.level] : brief).zones.push(...owner.zones.splice(index, 1));
    changed();
  };
  const choices = [["all", "Any floor"], ["own", floorName(brief.level)]];
  return field("Used on", select(choices, owner === brief ? "all" : "own", { onchange }));
}
