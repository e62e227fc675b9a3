// Measures and pictures of the outline.

import { number } from "./blueprint.js";
import { brief, filled, pointOf, zonesOn } from "./brief.js";
import { svg } from "./dom.js";
import { area, bounds, viewport } from "./geometry.js";

const [WIDTH, HEIGHT, MARGIN] = [168, 116, 14];

const sum = (numbers) => numbers.reduce((total, value) => total + value, 0);

/** The outline's corners: none where the service is to choose them. */
export function corners({ mode, length, width, polygon }) {
  if (mode === "shape") return polygon;
  const [x, y] = [number(length), number(width)];
  return mode === "size" && x > 0 && y > 0 ? [[0, 0], [x, 0], [x, y], [0, y]] : [];
}

/** 0 where it is not known. */
export function floorArea(level) {
  const { outline, fixed, floors } = brief;
  if (floors[level].others.boundary) return 0;
  const taken = [...outline.holes, ...fixed.map(({ polygon }) => polygon)];
  return corners(outline).length ? area(corners(outline)) - sum(taken.map(area)) : 0;
}

/** How many rooms there are on a floor, and the area that they want. */
export function demand(level) {
  const rooms = filled([...brief.floors[level].rooms, ...brief.cores]);
  const copies = (room) => Number(zonesOn(level).find(({ name }) => name === room.others.zone)?.quantity) || 1;
  const quantity = (room) => (Number(number(room.quantity)) || 1) * copies(room);
  const size = (room) => number(room.length) * number(room.width) || Number(number(room.area)) ||
    Number(room.others.min_area ?? room.others.max_area) || 0;
  return {
    count: sum(rooms.map(quantity)),
    area: sum(rooms.map((room) => quantity(room) * size(room))),
  };
}

export function sitePicture({ outline, entrance, fixed, others }) {
  const ring = corners(outline);
  const shown = ring.length ? ring : [[0, 0], [7, 0], [7, 5], [0, 5]];
  const view = viewport(bounds(shown), WIDTH, HEIGHT, MARGIN);
  const picture = svg("svg", { class: "site", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": "true" });
  if (ring.length) picture.append(...siteShapes(view, ring, outline.holes, fixed, entrance));
  else picture.append(svg("path", { class: "undecided", d: view.path(shown) }));
  if (others.north) picture.append(northArrow(others.north, [WIDTH - 11, 12], 0.5));
  return picture;
}

export const northArrow = (north, at, scale) =>
  svg("g", { class: "north", transform: `translate(${at}) scale(${scale}) rotate(${Number(north) || 0})` },
    svg("path", { d: "M0 -9l6 20l-6 -5l-6 5z" }), svg("text", { y: -12 }, "N"));

export function siteShapes(view, ring, holes, fixed, entrance) {
  const [cx, cy] = pointOf(entrance) ? view.toPixels(entrance) : [];
  return [
    svg("path", { class: "floor", d: [ring, ...holes].map((part) => view.path(part)).join("") }),
    ...fixed.map(({ polygon }) => svg("path", { class: "fixed", d: view.path(polygon) })),
    ...(pointOf(entrance) ? [svg("circle", { class: "entrance", cx, cy, r: 5 })] : []),
  ];
}
