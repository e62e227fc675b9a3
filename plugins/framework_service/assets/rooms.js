// The room table, which behaves like a small spreadsheet.

import { list, setFlag, viaNames } from "./blueprint.js";
import { blankRoom, bound, brief, changed, CORES, edited, isBlank, roomsOn, undoably, zonesOn } from "./brief.js";
import { atPath, byId, fill, html, iconButton, plural, select } from "./dom.js";
import { readPasted } from "./files.js";
import { roomDetails, summaryOfDetails } from "./room-details.js";
import { hasHeadings, parseCells } from "./pasting.js";

const COLUMNS = [
  { key: "name", label: "Name", kind: "text" },
  { key: "length", label: "Length", kind: "number", help: "The room may lie either way round" },
  { key: "width", label: "Width", kind: "number" },
  { key: "area", label: "Area", kind: "number", help: "In place of a length and a width" },
  { key: "quantity", label: "Qty", kind: "number", help: "How many there are" },
  { key: "daylight", label: "Daylight", kind: "flag", help: "It wants a window. Unticked, its kind decides" },
  { key: "through", label: "Through", kind: "flag", help: "People may walk through it. Unticked, its kind decides" },
  { key: "via", label: "Entered via", kind: "text", help: "Rooms that it should be entered from" },
];
const MIN_ROWS = 4;

let opened = null; // the room whose details are in view

const zones = () => (brief.level === CORES ? [] : zonesOn(brief.level));
const rooms = () => roomsOn(brief.level);
const lacksSpareRow = () => rooms().length < MIN_ROWS || !isBlank(rooms().at(-1));

export function showRooms() {
  while (lacksSpareRow()) rooms().push(blankRoom());
  const headings = COLUMNS.map(({ key, label, kind, help }) =>
    html("th", { scope: "col", class: `${kind} ${key}`, title: help }, label));
  fill(byId("rooms"),
    html("thead", {}, html("tr", {}, headings,
      zones().length > 0 && html("th", { scope: "col", class: "zone" }, "Zone"),
      html("th", { scope: "col", class: "more", "aria-label": "More" }),
      html("td", { class: "tools" }))),
    html("tbody", {}, rooms().map((room, index) => [row(room, index), room === opened && openedRow(room, index)])));
}

export function openRow(index) {
  opened = rooms()[index];
  showRooms();
}

const openedRow = (room, index) => html("tr", { class: "opened" },
  html("td", { colspan: COLUMNS.length + 1 + Math.sign(zones().length) }, roomDetails(room, index)));

function zoneCell(room, index) {
  const { zone = "" } = room.others;
  const names = new Set(["", ...zones().map(({ name }) => name ?? ""), zone]);
  const onchange = ({ target }) => {
    if (target.value) room.others.zone = target.value;
    else delete room.others.zone;
    edited();
  };
  return html("td", { class: "zone" }, select([...names].map((name) => [name, name]), zone, {
    onchange, "data-path": `rooms/${index}/zone`, "aria-label": `Zone, row ${index + 1}`,
  }));
}

function moreCell(room, index) {
  const said = summaryOfDetails(room);
  return html("td", { class: "more" }, iconButton("more", `More, row ${index + 1}`, () => openRow(room === opened ? -1 : index), {
    class: said ? "icon said" : "icon",
    title: said || "Kind, doors, outlook and more",
    "aria-expanded": String(room === opened),
    "data-path": `rooms/${index}/more`,
  }));
}

function row(room, index) {
  const release = () => { room.pinned = []; changed(); };
  const kept = room.pinned.length > 0 &&
    iconButton("pin", "Kept in place. Click to release", release, { class: "icon kept" });
  return html("tr", {},
    COLUMNS.map(({ kind, key }, column) =>
      html("td", { class: `${kind} ${key}` }, input(room, index, column), key === "name" && kept)),
    zones().length > 0 && zoneCell(room, index),
    moreCell(room, index),
    html("td", { class: "tools" }, iconButton("cross", `Remove row ${index + 1}`, () => remove(room), {
      "data-path": `rooms/${index}/remove`,
    })));
}

function input(room, index, column) {
  const { key, label, kind } = COLUMNS[column];
  const common = {
    "data-path": `rooms/${index}/${key}`,
    "aria-label": `${label}, row ${index + 1}`,
    onkeydown: (event) => move(event, index, column),
    onpaste: (event) => paste(event, index, column),
  };
  if (kind === "flag") {
    const onchange = ({ target }) => { setFlag(room, key, target.checked || ""); target.title = ""; edited(); };
    const isRefused = room.others[key] === false;
    const box = html("input", { ...common, type: "checkbox", checked: room[key], title: isRefused && "No", onchange });
    return Object.assign(box, { indeterminate: isRefused });
  }
  const followName = key === "name" ? nameFollower(room) : () => {};
  return html("input", {
    ...common,
    ...bound(room, key, () => { followName(); addSpareRow(); }),
    inputmode: kind === "number" && "decimal",
    placeholder: { name: "Add a room", quantity: "1", area: rangeOf(room) }[key],
    title: key === "area" && rangeOf(room),
    spellcheck: "false",
  });
}

const rangeOf = ({ others: { min_area: least, max_area: most } }) =>
  (least && most ? `${least}–${most}` : least ? `≥ ${least}` : most && `≤ ${most}`);

function addSpareRow() {
  if (!lacksSpareRow()) return;
  rooms().push(blankRoom());
  byId("rooms").tBodies[0].append(row(rooms().at(-1), rooms().length - 1));
}

/** Updates references to a room as its name is typed, except while that equals another room's name. */
function nameFollower(room) {
  const isShared = (name) => rooms().some((other) => other !== room && other.name.trim() === name);
  let known = isShared(room.name.trim()) ? "" : room.name.trim();
  return () => {
    const name = room.name.trim();
    if (!name || isShared(name)) return;
    if (known) replaceName(known, name);
    known = name;
    rooms().forEach((other, index) => { atPath(`rooms/${index}/via`).value = other.via; });
    byId("rooms").querySelector(".opened")?.replaceWith(openedRow(opened, rooms().indexOf(opened)));
  };
}

/** With no `name`, references to the room are removed. */
function replaceName(old, name) {
  const swap = (other) => (other === old ? name : other);
  for (const floor of brief.level === CORES ? brief.floors : [brief.floors[brief.level]]) {
    for (const wish of floor.adjacencies) [wish.first, wish.second] = [wish.first, wish.second].map(swap);
    floor.adjacencies = floor.adjacencies.filter((wish) => wish.first !== null && wish.second !== null);
    for (const room of floor.rooms) {
      const names = viaNames(room.via, [{ name: old }, ...floor.rooms]);
      if (names.includes(old)) room.via = names.map(swap).filter(Boolean).join(", ");
      if (room.others.opens_to) room.others.opens_to = list(room.others.opens_to).map(swap).filter(Boolean);
    }
  }
}

function remove(room) {
  const name = room.name.trim();
  undoably(`Removed ${name || "the row"}`, () => {
    rooms().splice(rooms().indexOf(room), 1);
    if (name && !rooms().some((other) => other.name.trim() === name)) replaceName(name, null);
  });
}

function move(event, index, column) {
  const { selectionStart, selectionEnd, value, type } = event.target;
  const isFlag = type === "checkbox";
  const step = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    Enter: [event.shiftKey ? -1 : 1, 0],
    ArrowLeft: (isFlag || selectionStart === 0) && !event.shiftKey && [0, -1],
    ArrowRight: (isFlag || selectionEnd === value.length) && !event.shiftKey && [0, 1],
  }[event.key];
  if (!step || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const next = atPath(`rooms/${index + step[0]}/${COLUMNS[column + step[1]]?.key}`);
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

/** A table with headings replaces the rooms. Bare cells fill in from the cursor, as in Excel. */
function paste(event, index, column) {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const cells = parseCells(text);
  if (hasHeadings(cells)) readPasted(text);
  else undoably(`Pasted ${plural(cells.length, "row")}`, () => overwrite(cells, index, column));
}

function overwrite(cells, top, left) {
  cells.forEach((values, down) => {
    const room = (rooms()[top + down] ??= blankRoom());
    COLUMNS.slice(left, left + values.length).forEach(({ key, kind }, across) => {
      if (kind === "flag") setFlag(room, key, values[across]);
      else room[key] = values[across];
    });
  });
}
