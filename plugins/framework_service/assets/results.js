// The finished plans: side by side, and one of them large with its wishes.

import { button, fill, html, icon, menu, plural, rounded, switcher } from "./dom.js";
import { badge, showFloor, WALLS_ONLY, WITH_DIMENSIONS } from "./drawing.js";
import { download, saveJson } from "./files.js";
import { isKept, keptCount, releaseAll, rowOf, toggleKept } from "./keeping.js";
import { complain, dismiss, notify } from "./notices.js";
import { tallies, unmetRooms, wishesOf, wishList } from "./wishes.js";

export class Results {
  #plan = 0;
  #level = 0;

  /** `session` is `{id, solution, drawings, messages}`. */
  constructor(stage, session, formats, generate) {
    Object.assign(this, { stage, session, formats, generate });
  }

  show() {
    const { solution, drawings } = this.session;
    const thumbnails = solution.layouts.map(() => html("span", { class: "thumbnail", "aria-hidden": "true" }));
    const large = html("div", { class: "large" });
    const focused = this.stage.contains(document.activeElement) && document.activeElement.dataset.room;
    const scrolled = this.stage.querySelector(".alternatives")?.scrollLeft ?? 0;
    const alternatives = html("div", { class: "alternatives", role: "group", "aria-label": "Alternatives" },
      thumbnails.map((thumbnail, index) => this.#card(index, thumbnail)));
    fill(this.stage, html("div", { class: "results" }, alternatives, this.#detail(large)));
    alternatives.scrollLeft = scrolled;
    thumbnails.forEach((holder, index) => showFloor(holder, drawings[index], this.#level, WALLS_ONLY));
    const shapes = showFloor(large, drawings[this.#plan], this.#level, WITH_DIMENSIONS);
    this.#markRooms(shapes);
    shapes.get(focused)?.focus();
  }

  get #layout() {
    return this.session.solution.layouts[this.#plan];
  }

  #card(index, thumbnail) {
    const wishes = wishesOf(this.session.solution.layouts[index]);
    const choose = () => { this.#plan = index; this.show(); };
    const met = wishes.filter((wish) => wish.met).length;
    return button([
      thumbnail,
      html("span", { class: "caption" }, html("b", {}, `Plan ${index + 1}`), `${met} of ${wishes.length} wishes`),
      tallies(wishes),
    ], choose, { class: "card", "aria-pressed": String(index === this.#plan), "data-path": `plan/${index}` });
  }

  #detail(large) {
    const { solution, messages } = this.session;
    const { floors } = this.#layout;
    const floor = floors[this.#level];
    const chooseFloor = (level) => { this.#level = level; this.show(); };
    const facts = [
      floor.longest_walk != null && `Longest walk ${rounded(floor.longest_walk)} ${solution.units}`,
      `Seed ${solution.seed}`,
      solution.interrupted && "Stopped early",
    ];
    const warnings = messages.filter((message) => message.startsWith("Warning: "));
    return html("div", { class: "detail" },
      html("header", {},
        html("h2", {}, `Plan ${this.#plan + 1}`),
        html("p", {}, facts.filter(Boolean).join(" · ")),
        floors.length > 1 &&
          switcher("Floor shown", floors.map(({ name }, level) => [level, name]), this.#level, chooseFloor),
        menu("Download", this.#downloads(), { class: "button" })),
      large,
      wishList(floor, warnings.map((warning) => warning.replace("Warning: ", ""))),
      this.#keepingBar());
  }

  #downloads() {
    const { id, solution } = this.session;
    const fetchAs = (name) => {
      notify(`Preparing the ${name.toUpperCase()} file…`);
      download(`session/${id}/download/${name}?plan=${this.#plan + 1}`).then(dismiss, complain);
    };
    return [
      ...this.formats.map(({ name, description }) => ({
        label: name.length > 4 ? name[0].toUpperCase() + name.slice(1) : name.toUpperCase(),
        hint: description,
        run: () => fetchAs(name),
      })),
      { label: "Result", hint: "Every plan, as JSON for programs.", run: () => saveJson(solution, "result.json") },
      {
        label: "Blueprint",
        hint: "The brief behind these plans, to open again later.",
        run: () => saveJson(solution.blueprint, "blueprint.json"),
      },
    ];
  }

  #keepingBar() {
    const count = keptCount();
    return html("footer", {},
      icon("pin"),
      html("p", {}, count ? `${plural(count, "room")} will stay in place.` : "Like where a room is? Click it to keep it there."),
      count > 0 && button("Release all", releaseAll, { class: "quiet" }),
      button(count ? "Keep and generate again" : "Generate again", this.generate, { class: count > 0 && "primary" }));
  }

  #markRooms(shapes) {
    const level = this.#level;
    const floor = this.#layout.floors[level];
    const unmet = unmetRooms(floor);
    for (const room of floor.rooms) {
      const shape = shapes.get(room.id);
      if (!shape) continue;
      if (unmet.has(room)) badge(shape, "unmet", "right", icon("warning"));
      if (isKept(room, level)) badge(shape, "kept", "left", icon("pin"));
      if (rowOf(room, level)) makeKeepable(shape, room, level);
    }
  }
}

function makeKeepable(shape, room, level) {
  const attributes = {
    role: "button", tabindex: 0, "aria-label": `Keep ${room.id}`, "aria-pressed": isKept(room, level),
  };
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.onclick = () => toggleKept(room, level);
  shape.onkeydown = (event) => {
    if (![" ", "Enter"].includes(event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    toggleKept(room, level);
  };
}
