// The outline: left to the service, a rectangle, or any shape.

import { bound, brief, changed, sideOf, undoably } from "./brief.js";
import { showBuilding } from "./building.js";
import { button, byId, chip, field, fill, html, plural, sentence, switcher } from "./dom.js";
import { corners, sitePicture } from "./site.js";
import { openSketch } from "./sketch.js";

const MODES = [["fit", "Fit the rooms"], ["size", "Rectangle"], ["shape", "Any shape"]];

export function showOutline() {
  const { outline } = brief;
  const picture = html("div", { class: "picture" }, sitePicture(brief));
  const parts = html("div", { class: "chips" }, chips());
  const resized = () => {
    brief.entrance = sideOf(brief.entrance); // a point was on the old walls
    fill(picture, sitePicture(brief));
    fill(parts, chips());
    showBuilding();
  };
  const length = (label, attributes) =>
    field(`${label} (${brief.units})`, html("input", { inputmode: "decimal", ...attributes }));
  const side = (label, key) =>
    length(label, { ...bound(outline, key, resized), "data-path": `boundary/${key}` });
  fill(byId("outline"),
    html("div", { class: "controls" },
      switcher("Outline", MODES, outline.mode, choose),
      html("div", { class: "fields" },
        outline.mode === "size" && [side("Length", "length"), side("Width", "width")],
        length("Corridor", {
          ...bound(brief, "corridor"),
          "data-path": "corridor/width",
          placeholder: brief.units === "m" ? "1" : "3.3",
        })),
      parts),
    html("div", { class: "figure" }, picture,
      button(corners(outline).length ? "Edit the drawing…" : "Draw…", openSketch, {
        class: "link", "data-path": "draw",
      })));
}

function choose(mode) {
  if (mode === brief.outline.mode) return;
  if (mode === "shape" && !brief.outline.polygon.length) openSketch();
  else changed({ outline: { ...brief.outline, mode }, entrance: sideOf(brief.entrance) });
}

function chips() {
  const { outline, entrance, fixed } = brief;
  const removable = (label, remove) => chip(label, () => undoably(`Removed: ${label}`, remove));
  return [
    entrance && removable(sideOf(entrance) ? `Entrance: ${entrance}` : "Entrance", () => { brief.entrance = null; }),
    outline.mode !== "fit" && outline.holes.length > 0 &&
      removable(plural(outline.holes.length, "courtyard"), () => { outline.holes = []; }),
    fixed.length > 0 && removable(plural(fixed.length, "fixed structure"), () => { brief.fixed = []; }),
    Object.entries(brief.others).map(([key, value]) =>
      value != null && removable(labelOf(key, value), () => { delete brief.others[key]; })),
  ];
}

/** A key's name, with its value where that is a word, a number or a list of words. */
function labelOf(key, value) {
  const name = sentence(key.replace("_", " "));
  const words = [value].flat().map((item) => (typeof item === "boolean" ? (item ? "on" : "off") : item));
  return words.some((item) => typeof item === "object") ? name : `${name}: ${words.join(", ") || "none"}`;
}
