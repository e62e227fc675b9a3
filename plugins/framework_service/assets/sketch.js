// The dialog in which an outline is drawn, by pointer or by keyboard.

import { brief, pointOf, sideOf, undoably } from "./brief.js";
import { byId, fill, plural, rounded, svg } from "./dom.js";
import { area, bounds, distance, edges, nearestOn, viewport } from "./geometry.js";
import { corners, demand, siteShapes } from "./site.js";

const [WIDTH, HEIGHT] = [860, 480];
const REACH = 10; // pixels within which the pointer takes hold of a corner
const STEPS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 50, 100, 250, 1000];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const dialog = byId("sketch");
const pad = byId("sketch-pad");
let sketch; // {ring, holes, fixed, entrance, isClosed, cursor, held}
let view;
let step;

export function openSketch() {
  const ring = structuredClone(corners(brief.outline));
  const isClosed = ring.length > 0;
  const { entrance, fixed, outline: { holes } } = brief;
  sketch = { ring, holes, fixed, entrance, isClosed, cursor: ring[0] ?? [0, 0], held: -1 };
  const side = Math.sqrt(demand(0).area * 1.25) || (brief.units === "m" ? 10 : 32);
  look(isClosed ? bounds(ring) : [0, 0, 1.6 * side, 1.1 * side], 70);
  dialog.showModal();
}

function look(box, margin) {
  view = viewport(box, WIDTH, HEIGHT, margin);
  step = STEPS.find((length) => length * view.scale >= 12) ?? STEPS.at(-1);
  draw();
}

function zoom(factor) {
  const [across, up] = [WIDTH / 2 / factor, HEIGHT / 2 / factor];
  const [x, y] = [WIDTH / 2, HEIGHT / 2];
  if (factor > 1 ? step === STEPS[0] : step === STEPS.at(-1)) return;
  look([...view.toPlan([x - across, y + up]), ...view.toPlan([x + across, y - up])], 0);
}

const snapped = (point) => point.map((value) => +(Math.round(value / step) * step).toFixed(2));
const cornerAt = (point) =>
  sketch.ring.findIndex((corner) => distance(corner, point) * view.scale < REACH);

function moveTo(point) {
  sketch.cursor = snapped(point);
  if (sketch.held >= 0) sketch.ring[sketch.held] = sketch.cursor;
  draw();
}

/** A click, or Enter: add a corner, close the ring, take or drop a corner, or put the entrance. */
function act(point) {
  const corner = cornerAt(point) >= 0 ? cornerAt(point) : cornerAt(snapped(point));
  if (sketch.held >= 0) sketch.held = -1;
  else if (sketch.isClosed && corner >= 0) sketch.held = corner;
  else if (sketch.isClosed) sketch.entrance = snapped(point);
  else if (corner === 0 && sketch.ring.length > 2) sketch.isClosed = true;
  else if (corner < 0) sketch.ring.push(snapped(point));
  if (pointOf(sketch.entrance)) sketch.entrance = nearestOn(sketch.ring, sketch.entrance);
  draw();
}

function takeBack() {
  if (!sketch.isClosed) sketch.ring.pop();
  Object.assign(sketch, { isClosed: false, entrance: sideOf(sketch.entrance), held: -1 });
  draw();
}

function use() {
  const { ring: polygon, holes, fixed, entrance } = sketch;
  dialog.close();
  undoably("Drew the outline", () => Object.assign(brief, {
    outline: { ...brief.outline, mode: "shape", polygon, holes }, fixed, entrance,
  }));
}

function draw() {
  const { ring, holes, fixed, entrance, isClosed, cursor } = sketch;
  const line = isClosed ? ring : [...ring, cursor];
  const dot = (point, kind, r) => {
    const [cx, cy] = view.toPixels(point);
    return svg("circle", { class: kind, cx, cy, r });
  };
  fill(pad, grid(),
    isClosed ? siteShapes(view, ring, holes, fixed, entrance)
      : svg("path", { class: "open", d: view.path(line, false) }),
    edges(line).slice(0, isClosed ? undefined : -1).map(measure),
    ring.map((corner) => dot(corner, "corner", 4.5)),
    dot(cursor, "cursor", 8));
  byId("sketch-hint").textContent = isClosed
    ? "Drag a corner to move it. Click a wall to put the entrance there."
    : "Click each corner in turn, then the first again. Or use the arrow keys and Enter.";
  const size = ring.length > 2 ? `${rounded(area(ring))} ${brief.units}²` : plural(ring.length, "corner");
  byId("sketch-facts").textContent = `${size} · grid ${step} ${brief.units}`;
  byId("sketch-use").disabled = ring.length < 3;
}

function grid() {
  const gap = step * view.scale;
  const [x0, y0] = view.toPixels(snapped(view.toPlan([0, 0])));
  const lines = (from, to, line) =>
    Array.from({ length: to / gap + 2 }, (_, index) => line(from + index * gap)).join("");
  const d = lines(x0, WIDTH, (x) => `M${x} 0V${HEIGHT}`) + lines(y0, HEIGHT, (y) => `M0 ${y}H${WIDTH}`);
  return svg("path", { class: "grid", d });
}

function measure([from, to]) {
  const length = distance(from, to);
  const [[x0, y0], [x1, y1]] = [from, to].map(view.toPixels);
  const pixels = length * view.scale;
  const aside = 18 / pixels; // to the right of the wall: outside, when drawn anticlockwise
  const at = { x: (x0 + x1) / 2 - (y1 - y0) * aside, y: (y0 + y1) / 2 + (x1 - x0) * aside + 4 };
  return pixels > 24 && svg("text", at, rounded(length, 2));
}

function pointed({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(pad.getScreenCTM().inverse());
  return view.toPlan([x, y]);
}

pad.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
pad.onpointermove = (event) => moveTo(pointed(event));
pad.onpointerdown = (event) => { pad.setPointerCapture(event.pointerId); act(pointed(event)); };
pad.onpointerup = (event) => { if (sketch.held >= 0) act(pointed(event)); };
pad.onkeydown = (event) => {
  const arrow = ARROWS[event.key];
  const stride = step * (event.shiftKey ? 5 : 1);
  if (arrow) moveTo(sketch.cursor.map((value, axis) => value + arrow[axis] * stride));
  else if (event.key === "Enter" || event.key === " ") act(sketch.cursor);
  else if (event.key === "Backspace") takeBack();
  else return;
  event.preventDefault();
};
byId("sketch-restart").onclick = () => {
  Object.assign(sketch, { ring: [], holes: [], fixed: [] });
  takeBack();
  pad.focus();
};
byId("sketch-in").onclick = () => zoom(1.5);
byId("sketch-out").onclick = () => zoom(1 / 1.5);
byId("sketch-cancel").onclick = () => dialog.close();
byId("sketch-use").onclick = use;
