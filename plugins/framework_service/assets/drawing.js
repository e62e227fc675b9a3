// Shows one floor of the service's SVG sheet, without the paper around it.

import { svg } from "./dom.js";
import { distance } from "./geometry.js";

// Lengths here are millimetres on the sheet.
const TITLE_BLOCK = 30;
const FILLED = 'path:not([fill="none"])';
export const THUMBNAIL = { parts: FILLED, margin: 1, isLabelled: false };
export const LABELLED = { parts: FILLED, margin: 1, isLabelled: true };
export const DIMENSIONED = { parts: "path", margin: 3.5, isLabelled: true };

const LABEL_PIXELS = 11;

/** Puts the floor in `holder`, which must be on the page. Returns its rooms' shapes by id. */
export function showFloor(holder, source, wanted, { parts, margin, isLabelled }) {
  const sheet = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const frame = svg("svg", { class: "drawing" }, sheet);
  sheet.querySelector(":scope > title")?.remove();
  holder.replaceChildren(frame);
  // A floor that repeats the one below is drawn once, with that one.
  const level = Math.max(...levelsOn(sheet).filter((drawn) => drawn <= wanted));
  const rooms = roomsOn(sheet, level);
  if (rooms.length) crop(frame, sheet, extent(sheet, level, parts), margin);
  if (isLabelled) enlargeLabels(sheet, rooms, frame.getScreenCTM().a);
  else for (const text of sheet.querySelectorAll("text")) text.remove();
  return new Map(rooms.map((shape) => [shape.dataset.room, shape]));
}

const levelsOn = (sheet) =>
  [...new Set([...sheet.querySelectorAll("[data-floor]")].map(({ dataset }) => Number(dataset.floor)))];
const roomsOn = (sheet, level) => [...sheet.querySelectorAll(`[data-floor="${level}"]`)];

/** The box around those `parts` that are nearer to this floor than to any other on the sheet. */
function extent(sheet, level, parts) {
  const middleOf = (floor) => middle(drawnBounds(roomsOn(sheet, floor)));
  const [own, all] = [middleOf(level), levelsOn(sheet).map(middleOf)];
  const isOwn = (part) => all.every((other) => distance(middle(part), own) <= distance(middle(part), other));
  const foot = sheet.viewBox.baseVal.height - TITLE_BLOCK;
  return union([...sheet.querySelectorAll(parts)].map(box).filter((part) => part.top < foot && isOwn(part)));
}

function crop(frame, sheet, { left, top, right, bottom }, margin) {
  const [x, y] = [left - margin, top - margin];
  const [width, height] = [right + margin - x, bottom + margin - y];
  const viewBox = `${x} ${y} ${width} ${height}`;
  frame.setAttribute("viewBox", viewBox);
  // As a nested picture of the same extent, the sheet is clipped to it.
  for (const [name, value] of Object.entries({ x, y, width, height, viewBox })) {
    sheet.setAttribute(name, value);
  }
}

/** Labels are sized for paper. On a screen they grow, as far as their rooms allow. */
function enlargeLabels(sheet, rooms, pixelsPerMillimetre) {
  const texts = [...sheet.querySelectorAll("text:not([transform])")];
  const anchor = (text) => new DOMPoint(text.getAttribute("x"), text.getAttribute("y"));
  for (const room of rooms) {
    const lines = texts.filter((text) => room.isPointInFill(anchor(text)));
    if (!lines.length) continue;
    const wanted = LABEL_PIXELS / pixelsPerMillimetre / lines[0].getAttribute("font-size");
    const transform = enlargement(union(lines.map(box)), room, Math.min(wanted, 4));
    for (const line of transform ? lines : []) {
      line.setAttribute("transform", transform);
      line.setAttribute("stroke", room.getAttribute("fill")); // a halo, against the furniture
      line.classList.add("grown");
    }
  }
}

/** The largest scale at which `label` fits, moved no further towards the middle than it must be. */
function enlargement(label, room, wanted) {
  const [[x0, y0], [x1, y1]] = [middle(label), middle(box(room))];
  for (let scale = wanted; scale > 1; scale -= 0.1) {
    const [across, up] = [label.right - x0, label.bottom - y0].map((half) => half * scale + 2);
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      const [x, y] = [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
      const corners = [-across, across].flatMap((dx) => [-up, up].map((dy) => new DOMPoint(x + dx, y + dy)));
      if (corners.every((corner) => room.isPointInFill(corner))) {
        return `translate(${x} ${y}) scale(${scale}) translate(${-x0} ${-y0})`;
      }
    }
  }
  return null;
}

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

export const drawnBounds = (shapes) => union(shapes.map(box));

function box(shape) {
  const { x, y, width, height } = shape.getBBox();
  return { left: x, top: y, right: x + width, bottom: y + height };
}

const middle = ({ left, top, right, bottom }) => [(left + right) / 2, (top + bottom) / 2];

const union = (boxes) => boxes.reduce((a, b) => ({
  left: Math.min(a.left, b.left), top: Math.min(a.top, b.top),
  right: Math.max(a.right, b.right), bottom: Math.max(a.bottom, b.bottom),
}));
