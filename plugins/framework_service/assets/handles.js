// Lays handles over a drawn floor, by which its walls, doors and rooms are moved.

import { pressable, rounded, svg } from "./dom.js";
import { drawnBounds } from "./drawing.js";
import { bounds, distance } from "./geometry.js";

const STEP = { m: 0.05, ft: 0.25 };
const SNAP_PIXELS = 5;
const SLACK_PIXELS = 4; // a pointer that moves less has only clicked
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const leftOf = ([from, to]) => [from[1] - to[1], to[0] - from[0]].map((part) => part / distance(from, to));

export class Handles {
  #layer;
  #origin; // subtracted from coordinates, because a browser draws in single precision
  #preview = svg("g", { class: "preview" });
  #chosen = null; // the room that waits for another to swap with

  /** `shapes` are the drawn rooms by id, and `walls` and `angle` the service's. `change` takes an edit. */
  constructor(shapes, floor, { walls, angle }, { units, say, change }) {
    Object.assign(this, { walls, angle, units, say, change });
    const [first] = shapes.values();
    const drawn = [...floor.rooms, ...floor.fixed].filter(({ id }) => shapes.has(id)).flatMap(({ polygon }) => polygon);
    [this.#origin] = drawn;
    const transform = placement(drawn.map((corner) => minus(corner, this.#origin)), angle, drawnBounds([...shapes.values()]));
    this.#layer = svg("g", { class: "handles", transform },
      walls.map((wall, index) => this.#wall(wall, index)),
      floor.doors.map((door, index) => this.#door(door, index)),
      this.#preview);
    first.ownerSVGElement.append(this.#layer);
    for (const { id } of floor.rooms) this.#room(shapes.get(id), id, shapes);
  }

  /** With Shift, only the stretch between the two rooms moves. */
  #wall(wall, index) {
    const left = leftOf(wall.segment);
    const partOf = ({ shiftKey }) => (shiftKey ? wall.segment : wall.whole);
    const handle = this.#line(wall.segment, { class: "wall", "data-path": `wall/${index}` });
    handle.onpointerenter = (event) => event.buttons || this.#show(partOf(event), [0, 0]);
    handle.onpointerleave = (event) => event.buttons || this.#preview.replaceChildren();
    return this.#movable(handle, `Wall between ${wall.between.join(" and ")}`, (offset, event) => {
      const by = this.#snapped(wall, dot(offset, left), event.pointerId !== undefined);
      this.#show(partOf(event), left.map((part) => part * by));
      this.say(`${rounded(Math.abs(by), 2)} ${this.units}`);
      return by !== 0 && { move_wall: { wall: partOf(event), by } };
    });
  }

  /** Snaps to a round distance or, when dragging with a pointer, into line with another wall. */
  #snapped({ segment }, by, isPointer) {
    const [left, step] = [leftOf(segment), STEP[this.units]];
    const { a, b } = this.#layer.getScreenCTM();
    const inLine = this.walls
      .filter((other) => isPointer && Math.abs(dot(leftOf(other.segment), left)) > 0.9999)
      .map((other) => dot(minus(other.segment[0], segment[0]), left))
      .find((gap) => Math.abs(gap) > step / 10 && Math.abs(gap - by) * Math.hypot(a, b) < SNAP_PIXELS);
    return inLine ?? +(Math.round(by / step) * step).toFixed(2);
  }

  #door({ between, segment }, door) {
    const handle = this.#line(segment, { class: "door", "data-path": `door/${door}` });
    return this.#movable(handle, `Door between ${between.join(" and ")}`, (offset) => {
      this.#show(segment, offset);
      return { move_door: { door, to: offset.map((part, axis) => part + (segment[0][axis] + segment[1][axis]) / 2) } };
    });
  }

  #line(segment, attributes) {
    return svg("path", { d: `M${segment.map((end) => minus(end, this.#origin)).join(" ")}`, ...attributes });
  }

  #show(segment, offset) {
    this.#preview.replaceChildren(this.#line(segment, { transform: `translate(${offset})` }));
  }

  /** `propose` shows where an offset leads, and returns that edit. Arrow keys add up until Enter. */
  #movable(handle, label, propose) {
    let [start, offset, edit] = [null, [0, 0], null]; // `edit` is false after a move that leads nowhere
    const finish = (isWanted) => {
      if (isWanted && edit) this.change(edit);
      else if (edit !== null) {
        this.#preview.replaceChildren();
        this.say();
      }
      [start, offset, edit] = [null, [0, 0], null];
    };
    pressable(handle, label, () => finish(true));
    handle.onpointerdown = (event) => {
      if (event.button) return;
      start = event;
      handle.setPointerCapture(event.pointerId);
    };
    handle.onpointermove = (event) => {
      if (!start || (edit === null && distance([event.x, event.y], [start.x, start.y]) < SLACK_PIXELS)) return;
      edit = propose(minus(this.#pointed(event), this.#pointed(start)), event);
    };
    handle.onpointerup = () => finish(true);
    handle.onpointercancel = handle.onblur = () => finish(false);
    handle.onkeydown = (event) => {
      if (event.key === "Escape" && edit !== null) finish(false);
      else if (ARROWS[event.key]) {
        const { x, y } = new DOMMatrix().rotate(this.angle).transformPoint(new DOMPoint(...ARROWS[event.key]));
        offset = [x, y].map((part, axis) => offset[axis] + part * STEP[this.units]);
        edit = propose(offset, event);
      } else return;
      event.preventDefault();
      event.stopPropagation();
    };
    return handle;
  }

  #pointed({ x, y }) {
    const point = new DOMPoint(x, y).matrixTransform(this.#layer.getScreenCTM().inverse());
    return [point.x, point.y];
  }

  #room(shape, id, shapes) {
    shape.setAttribute("aria-pressed", "false");
    pressable(shape, `Swap ${id}`, () => {
      const other = this.#chosen;
      this.#chosen = other ? null : id;
      shapes.get(other ?? id).setAttribute("aria-pressed", String(!other));
      if (other && other !== id) this.change({ swap: { rooms: [other, id] } });
      else this.say(this.#chosen && `Now click the room to swap ${id} with.`);
    });
  }
}

/** Takes the rooms' corners to their box on the sheet, where the building is turned square and y runs down. */
function placement(points, angle, { left, top, right }) {
  const turn = new DOMMatrix().scale(1, -1).rotate(-angle);
  const corners = points.map((point) => turn.transformPoint(new DOMPoint(...point)));
  const [x0, y0, x1] = bounds(corners.map(({ x, y }) => [x, y]));
  return new DOMMatrix().translate(left, top).scale((right - left) / (x1 - x0)).translate(-x0, -y0).multiply(turn);
}
