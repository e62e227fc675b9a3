// The list of rooms that want to be next to each other, or apart.

import { bound, brief, changed } from "./brief.js";
import { atPath, byId, fill, html, iconButton, select } from "./dom.js";

const WEIGHTS = new Map([
  ["3", "right next to"], ["1", "next to"], ["-1", "away from"], ["-3", "well away from"],
]);

const wishes = () => brief.floors[brief.level]?.adjacencies;

function names() {
  const all = [...(brief.floors[brief.level]?.rooms ?? []), ...brief.cores, ...brief.fixed];
  return [...new Set(all.map(({ name }) => String(name).trim()).filter(Boolean))];
}

let shown;

export function showAdjacencies() {
  shown = JSON.stringify(names());
  const canAdd = Boolean(wishes()) && names().length > 0;
  const whyNone = wishes() ? "None yet. Try the kitchen next to the dining room."
    : "Each floor has its own wishes.";
  byId("add-adjacency").disabled = !canAdd;
  fill(byId("adjacencies"), wishes()?.length ? wishes().map(row) : html("li", { class: "none" }, whyNone));
}

/** Drawing the list again would close an open drop-down, so do that only for new names. */
export function followRoomNames() {
  if (JSON.stringify(names()) !== shown) showAdjacencies();
}

export function addAdjacency() {
  const [first, second = first] = names();
  wishes().push({ first, second, weight: "1" });
  changed();
  atPath(`adjacencies/${wishes().length - 1}/between/0`).focus();
}

function row(wish, index) {
  const control = (key, choices, path, label) => select(choices, wish[key], {
    oninput: bound(wish, key).oninput,
    "data-path": `adjacencies/${index}/${path}`,
    "aria-label": `Wish ${index + 1}, ${label}`,
  });
  const rooms = (own) => [...new Set([...names(), own])].map((name) => [name, name]);
  const weights = new Map(WEIGHTS);
  if (!weights.has(wish.weight)) {
    weights.set(wish.weight, `${wish.weight < 0 ? "away from" : "next to"} (×${Math.abs(wish.weight)})`);
  }
  const remove = () => { wishes().splice(index, 1); changed(); byId("add-adjacency").focus(); };
  return html("li", {},
    control("first", rooms(wish.first), "between/0", "first room"),
    control("weight", [...weights], "weight", "relation"),
    control("second", rooms(wish.second), "between/1", "second room"),
    iconButton("cross", `Remove wish ${index + 1}`, remove));
}
