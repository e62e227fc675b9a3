// Shows one floor of the service's SVG sheet, without the paper around it.

import { svg } from "./dom.js";

// Millimetres on the sheet.
const TITLE_BLOCK = 30;
export const THUMBNAIL = { margin: 1.5, isLabelled: false };
export const LABELLED = { margin: 1.5, isLabelled: true };
export const DIMENSIONED = { margin: 19, isLabelled: true };

const LABEL_PIXELS = 12.5;

/** Puts the floor in `holder`, which must be on the page. Returns its rooms' shapes by id. */
export function showFloor(holder, source, level, { margin, isLabelled }) {
  const sheet = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const frame = svg("svg", { class: "drawing" }, sheet);
  sheet.querySelector(":scope > title")?.remove();
  holder.replaceChildren(frame);
  const rooms = [...sheet.querySelectorAll(`[data-floor="${level}"]`)];
  if (rooms.length) crop(frame, sheet, building(sheet, rooms), margin);
  if (isLabelled) enlargeLabels(sheet, rooms, frame.getScreenCTM().a);
  else for (const text of sheet.querySelectorAll("text")) text.remove();
  return new Map(rooms.map((shape) => [shape.dataset.room, shape]));
}

/** Walls and corridors may reach beyond every room. */
function building(sheet, rooms) {
  const inner = union(rooms.map(box));
  const touches = (other) => other.left <= inner.right && other.right >= inner.left &&
    other.top <= inner.bottom && other.bottom >= inner.top;
  return union([...sheet.querySelectorAll('path:not([fill="none"])')].map(box).filter(touches));
}

function crop(frame, sheet, { left, top, right, bottom }, margin) {
  const [x, y] = [left - margin, top - margin];
  const width = right + margin - x;
  const height = Math.min(bottom + margin, sheet.viewBox.baseVal.height - TITLE_BLOCK) - y;
  const viewBox = `${x} ${y} ${width} ${height}`;
  frame.setAttribute("viewBox", viewBox);
  // As a nested picture of the same extent, the sheet is clipped to it.
  for (const [name, value] of Object.entries({ x, y, width, height, viewBox })) sheet.setAttribute(name, value);
}

/** Labels are sized for paper. On a screen they grow, as far as their rooms allow. */
function enlargeLabels(sheet, rooms, pixelsPerMillimetre) {
  const texts = [...sheet.querySelectorAll("text:not([transform])")];
  const anchor = (text) => new DOMPoint(Number(text.getAttribute("x")), Number(text.getAttribute("y")));
  for (const room of rooms) {
    const label = texts.filter((text) => room.isPointInFill(anchor(text)));
    if (!label.length) continue;
    const { left, top, right, bottom } = union(label.map(box));
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const corners = [[left, top], [right, top], [left, bottom], [right, bottom]];
    const fits = (scale) => corners.every(([across, down]) =>
      room.isPointInFill(new DOMPoint(x + (across - x) * scale, y + (down - y) * scale)));
    let scale = Math.min(4, LABEL_PIXELS / pixelsPerMillimetre / label[0].getAttribute("font-size"));
    while (scale > 1 && !fits(1.25 * scale)) scale -= 0.1;
    const transform = `translate(${x} ${y}) scale(${scale}) translate(${-x} ${-y})`;
    if (scale > 1) for (const text of label) text.setAttribute("transform", transform);
  }
}

function box(shape) {
  const { x, y, width, height } = shape.getBBox();
  return { left: x, top: y, right: x + width, bottom: y + height };
}

const union = (boxes) => boxes.reduce((a, b) => ({
  left: Math.min(a.left, b.left), top: Math.min(a.top, b.top),
  right: Math.max(a.right, b.right), bottom: Math.max(a.bottom, b.bottom),
}));

/** A round mark just inside the top corner of a room, on the "left" or the "right". */
export function badge(shape, kind, side, glyph) {
  const { left, top, right } = box(shape);
  const radius = Math.max(2, shape.ownerSVGElement.viewBox.baseVal.width / 75);
  const inset = radius + 4;
  const inwards = side === "left" ? 1 : -1;
  let x = (side === "left" ? left : right) + inwards * inset;
  const isInside = () => shape.isPointInFill(new DOMPoint(x - inwards * radius, top + inset));
  while (!isInside() && x > left && x < right) x += inwards; // an L-shaped room may lack this corner
  const transform = `translate(${x} ${top + inset}) scale(${radius / 10})`;
  glyph.firstChild.setAttribute("transform", "translate(-8 -8)");
  shape.ownerSVGElement.append(
    svg("g", { class: `badge ${kind}`, transform }, svg("circle", { r: 10 }), glyph.firstChild));
}
