// Turns the brief into a blueprint, and a blueprint into the brief.

import { blankRoom, blankSite, brief, filled, isStacked, OTHER_KEYS, sideOf } from "./brief.js";

const NUMBERS = ["quantity", "length", "width", "area"];
const FEET_AND_INCHES = /^(\d+) ?['′’][ -]*(?:(\d+(?:\.\d+)?) ?["″”]?)?$/;

/** A cell's number. Other text is sent as it is, for the service to say what is wrong with it. */
export function number(cell) {
  const text = cell.trim();
  if (!text) return undefined;
  const [, feet, inches = 0] = (brief.units === "ft" && text.match(FEET_AND_INCHES)) || [];
  if (feet) return Number(feet) + inches / 12;
  const bare = text.replace(new RegExp(`(?<=\\d) ?${brief.units}[²2]?$`), "");
  // "4,5" has a decimal comma. "1,200" could be either, so it is not guessed at.
  const value = Number(bare.replace(/^(\d+),(\d\d?)$/, "$1.$2"));
  return Number.isFinite(value) ? value : text;
}

/** Set `daylight` or `through` from a file's value or a pasted cell. */
export function setFlag(room, key, value) {
  const word = String(value).trim();
  room[key] = /^(true|yes|y|x|1|on|✓|✔)$/i.test(word);
  if (/^(false|no|n|0|off)$/i.test(word)) room.others[key] = false;
  else delete room.others[key];
}

/** The names in a "via" cell. One that holds a comma itself is kept whole. */
export function viaNames(cell, rooms) {
  const names = rooms.some((room) => room.name.trim() === cell.trim()) ? [cell] : cell.split(/[,;]/);
  return names.map((name) => name.trim()).filter(Boolean);
}

export function toBlueprint() {
  const floors = brief.floors.map(({ name, rooms, adjacencies, zones, others }) => ({
    ...others,
    name,
    zones,
    rooms: toRooms(rooms),
    adjacencies: adjacencies.map(({ first, second, weight }) => ({
      between: [first, second], weight: Number(weight),
    })),
  }));
  return {
    ...brief.others,
    ...(isStacked() ? { floors, cores: toRooms(brief.cores) } : floors[0]),
    zones: isStacked() ? brief.zones : [...brief.zones, ...floors[0].zones],
    name: brief.name,
    units: brief.units,
    boundary: toBoundary(brief.outline),
    entrance: brief.entrance ?? null,
    fixed: brief.fixed,
    corridor: { width: number(brief.corridor) },
  };
}

const toRooms = (rooms) => filled(rooms).map((room) => ({
  ...room.others,
  ...Object.fromEntries(NUMBERS.map((key) => [key, number(room[key])])),
  name: room.name.trim(),
  ...(room.daylight && { daylight: true }),
  ...(room.through && { through: true }),
  ...(room.via.trim() && { via: viaNames(room.via, rooms) }),
  pinned: room.pinned,
}));

function toBoundary({ mode, length, width, polygon, holes }) {
  if (mode === "fit") return null;
  if (mode === "shape") return { polygon, holes };
  if (!width.trim() && /\d.*[x×*].*\d/i.test(length)) return length; // a whole size, such as 8 x 15
  return { length: number(length) ?? null, width: number(width) ?? null, holes };
}

// A file's keys have not been checked, so they may hold anything.
export const list = (value) => (Array.isArray(value) ? value : value == null ? [] : [value]);
const isPoint = (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
const cell = (value) => String(typeof value === "number" ? +value.toFixed(4) : value ?? "");

function ring(value) {
  if (!list(value).every(isPoint)) throw new Error("A polygon in the file is not a list of points.");
  return list(value);
}

export function storeysFrom(blueprint) {
  const { rooms, adjacencies, floors, cores, zones } = blueprint;
  return {
    floors: (list(floors).length ? list(floors) : [{ rooms, adjacencies }]).map(floorFrom),
    cores: list(cores).map(roomFrom),
    zones: list(zones).map(named),
    level: 0,
  };
}

export function siteFrom({ boundary, entrance, fixed }) {
  const polygon = ring(boundary?.polygon);
  const outline = boundary && {
    mode: polygon.length ? "shape" : "size",
    length: cell(typeof boundary === "string" ? boundary : boundary.length),
    width: cell(boundary.width),
    polygon,
    holes: list(boundary.holes).map(ring),
  };
  return {
    outline: outline || blankSite().outline,
    entrance: sideOf(entrance) ?? (entrance ? ring([entrance])[0] : null),
    fixed: list(fixed).map((item) => ({ ...item, polygon: ring(item?.polygon) })),
  };
}

export const othersFrom = (blueprint) =>
  Object.fromEntries(Object.entries(blueprint).filter(([key]) => OTHER_KEYS.includes(key)));

export const projectFrom = (blueprint) => ({
  name: cell(blueprint.name),
  units: blueprint.units === "ft" ? "ft" : "m",
  corridor: cell(blueprint.corridor?.width),
  others: othersFrom(blueprint),
  ...storeysFrom(blueprint),
  ...siteFrom(blueprint),
});

const named = (item) => (item && typeof item === "object" ? item : { name: item });

function floorFrom(floor) {
  const { name, rooms, adjacencies, zones, ...others } = named(floor);
  return {
    name: cell(name),
    rooms: list(rooms).map(roomFrom),
    adjacencies: list(adjacencies).map((wish) => {
      const [first, second] = list(wish?.between);
      return { first: cell(first), second: cell(second), weight: cell(wish?.weight ?? 1) };
    }),
    zones: list(zones).map(named),
    others,
  };
}

function roomFrom(room) {
  const given = named(room);
  const { name, quantity, length, width, area, daylight, through, via, pinned, ...others } = given;
  if (Array.isArray(via) && !via.length) others.via = via;
  const row = {
    ...blankRoom(),
    ...Object.fromEntries(["name", ...NUMBERS].map((key) => [key, cell(given[key])])),
    via: list(via).join(", "),
    pinned: (isPoint(list(pinned)[0]) ? [pinned] : list(pinned)).map(ring),
    others,
  };
  setFlag(row, "daylight", daylight);
  setFlag(row, "through", through);
  return row;
}
