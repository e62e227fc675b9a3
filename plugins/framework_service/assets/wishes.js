// Which wishes a plan meets.

import { html, icon, sentence } from "./dom.js";

const GROUPS = { size: "Sizes", adjacent: "Adjacencies", apart: "Adjacencies", daylight: "Daylight", stacked: "Stacking" };

export const wishesOf = (layout) => layout.floors.flatMap((floor) => floor.wishes);

/** An adjacency is about names, and any other wish about one id. */
export function unmetRooms({ rooms, wishes }) {
  const isAbout = (wish, room) => wish.about.includes(wish.about.length > 1 ? room.name : room.id);
  return new Set(rooms.filter((room) => wishes.some((wish) => !wish.met && isAbout(wish, room))));
}

export function tallies(wishes) {
  const groupOf = (wish) => GROUPS[wish.kind] ?? sentence(wish.kind);
  return html("span", { class: "tallies" }, [...new Set(wishes.map(groupOf))].map((group) => {
    const all = wishes.filter((wish) => groupOf(wish) === group);
    const met = all.filter((wish) => wish.met).length;
    return html("span", { class: met === all.length ? "met" : "unmet" }, `${group} ${met}/${all.length}`);
  }));
}

/** "4 × 3 m" stays on one line. */
const unbroken = (line) => line.replace(/(?<=[\d×]) (?=×|\d|(m|ft)\b)/g, "\u00a0");

export function wishList({ wishes, notes }, warnings) {
  const sizesLast = wishes.toSorted((a, b) => (a.kind === "size") - (b.kind === "size"));
  const texts = (met) => sizesLast.filter((wish) => wish.met === met).map((wish) => wish.text);
  const group = (heading, kind, glyph, lines) => lines.length > 0 && [
    html("h3", {}, heading, html("span", {}, lines.length)),
    html("ul", { class: kind }, lines.map((line) => html("li", {}, glyph && icon(glyph), html("span", {}, unbroken(line))))),
  ];
  return html("div", { class: "wishes", tabindex: 0, role: "group", "aria-label": "Wishes" },
    group("Not met", "unmet", "warning", texts(false)),
    group("Met", "met", "check", texts(true)),
    group("Notes", "notes", null, [...warnings.map(sentence), ...notes]));
}
