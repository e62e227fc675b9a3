// Which wishes a plan meets, and which habits it keeps.

import { html, icon, sentence } from "./dom.js";

const GROUPS = {
  size: "Sizes", adjacent: "Adjacencies", apart: "Adjacencies", daylight: "Daylight", stacked: "Stacking",
  facing: "Outlook", door: "Doors", entrance: "Doors", together: "Zones", escape: "Ways out",
};

const BROKEN_RULE_PREFIX = "Breaks a hard rule: "; // how the service begins the note of a fault

/** Only an edited plan has any. */
export const faultsOf = ({ floors }) => [...new Set(floors.flatMap(({ name, notes }) => notes
  .filter((note) => note.startsWith(BROKEN_RULE_PREFIX))
  .map((note) => (floors.length > 1 ? `${name}: ` : "") + note.slice(BROKEN_RULE_PREFIX.length))))];

export const wishesOf = (layout) => layout.floors.flatMap((floor) => floor.wishes);

/** A stored result may have none. */
export const habitsOf = (layout) => layout.floors.flatMap((floor) => floor.habits ?? []);

/** An adjacency is about names, and any other wish about one id. */
export function unmetRooms({ rooms, wishes }) {
  const isAbout = (wish, room) =>
    (GROUPS[wish.kind] === "Adjacencies" ? wish.about.includes(room.name) : wish.about[0] === room.id);
  return new Set(rooms.filter((room) => wishes.some((wish) => !wish.met && isAbout(wish, room))));
}

export function tallies(wishes, habits) {
  const verdicts = [...wishes, ...habits];
  const groupOf = (wish) => (habits.includes(wish) ? "Habits" : GROUPS[wish.kind] ?? sentence(wish.kind));
  return html("span", { class: "tallies" }, [...new Set(verdicts.map(groupOf))].map((group) => {
    const all = verdicts.filter((wish) => groupOf(wish) === group);
    const met = all.filter((wish) => wish.met).length;
    return html("span", { class: met === all.length ? "met" : "unmet" }, `${group} ${met}/${all.length}`);
  }));
}

/** "4 × 3 m" stays on one line. */
const unbroken = (line) => line.replace(/(?<=[\d×]) (?=×|\d|(m|ft)\b)/g, "\u00a0");

export function wishList({ wishes, habits = [], notes }, faults, warnings) {
  const sizesLast = wishes.toSorted((a, b) => (a.kind === "size") - (b.kind === "size"));
  const texts = (met) => sizesLast.filter((wish) => wish.met === met).map((wish) => wish.text);
  const usual = (met) => habits.filter((habit) => habit.met === met).map((habit) => habit.text);
  const group = (heading, kind, glyph, lines) => lines.length > 0 && [
    html("h3", {}, heading, html("span", {}, lines.length)),
    html("ul", { class: kind }, lines.map((line) => html("li", {}, glyph && icon(glyph), html("span", {}, unbroken(line))))),
  ];
  return html("div", { class: "wishes", tabindex: 0, role: "group", "aria-label": "Wishes" },
    group("Hard rules broken", "broken", "cross", faults),
    group("Not met", "unmet", "warning", texts(false)),
    group("Habits not kept", "unkept", "warning", usual(false)),
    group("Met", "met", "check", texts(true)),
    group("Habits kept", "met", "check", usual(true)),
    group("Notes", "notes", null, [...warnings.map(sentence), ...notes.filter((note) => !note.startsWith(BROKEN_RULE_PREFIX))]));
}
