// Shows an error from the service at the cell that caused it.

import { brief, changed, CORES, filled, isStacked, roomsOn } from "./brief.js";
import { atPath, html, sentence, unfold } from "./dom.js";
import { showError } from "./notices.js";
import { openRow } from "./rooms.js";

const IN_THE_TABLE = ["name", "length", "width", "area", "quantity", "daylight", "through", "via", "zone"];

export function clearFault() {
  for (const message of document.querySelectorAll(".fault")) message.remove();
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

export function showFault(refusal) {
  const { level, steps } = inTheForm(refusal.path);
  if (level !== undefined) changed({ level });
  if (steps[0] === "rooms" && steps[2] && !IN_THE_TABLE.includes(steps[2])) openRow(steps[1]);
  const target = steps.map((_, index) => atPath(steps.slice(0, index + 1).join("/"))).findLast(Boolean);
  if (!target) return showError(refusal);
  const message = html("p", { id: "fault", role: "alert" }, sentence(refusal.cause));
  unfold(target);
  place(message, target);
  if (target.matches("input, select")) {
    target.setAttribute("aria-invalid", "true");
    target.setAttribute("aria-describedby", "fault");
    target.focus({ preventScroll: true });
  }
  message.scrollIntoView({ block: "center" });
}

function place(message, target) {
  const row = target.closest("tr");
  const holder = html(row ? "tr" : "div", { class: "fault" },
    row ? html("td", { colspan: row.cells.length }, message) : message);
  if (target.matches("section")) target.firstElementChild.after(holder);
  else if (row) row.after(holder);
  else if (target.matches("fieldset, li")) target.append(holder);
  else target.closest("li, .fields, .field, .actions").append(holder);
}

/** A path in the request as steps of a `data-path`, with the floor that must be in view. */
function inTheForm(path) {
  let steps = path[0] === "blueprint" ? path.slice(1) : [...path];
  let level;
  if (steps[0] === "floors") {
    [level, steps] = [steps[1], steps.length > 2 ? steps.slice(2) : ["rooms"]];
    if (!["rooms", "adjacencies"].includes(steps[0])) steps.unshift("floor");
  }
  if (steps[0] === "zones" && !isStacked() && steps[1] >= brief.zones.length) {
    steps = ["floor", ...steps.with(1, steps[1] - brief.zones.length)];
  }
  if (steps[0] === "cores") [level, steps] = [CORES, steps.with(0, "rooms")];
  if (steps[0] === "facades") steps = ["party_walls"];
  if (steps[0] === "adjacencies" && steps[2] === "between" && steps.length === 3) steps.push(1);
  if (steps[0] === "rooms" && steps.length > 1) steps = cellOf(roomsOn(level ?? brief.level), steps);
  return { level, steps };
}

/** Blank rows are not sent, so the service counts differently. */
function cellOf(rooms, [, index, key]) {
  const room = filled(rooms)[index];
  const lacking = ["length", "width"].find((size) => !room?.[size].trim() && !room?.area.trim());
  return ["rooms", rooms.indexOf(room), key ?? lacking ?? "name"];
}
