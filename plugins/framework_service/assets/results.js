// The finished plans: side by side, and one of them large with its wishes.

import { button, fill, html, icon, iconButton, plural, pressable, rounded, switcher } from "./dom.js";
import { downloadMenu } from "./downloads.js";
import { badge, DIMENSIONED, showFloor, THUMBNAIL } from "./drawing.js";
import { isKept, keptCount, releaseAll, rowOf, toggleKept } from "./keeping.js";
import { habitsOf, tallies, unmetRooms, wishesOf, wishList } from "./wishes.js";

const HOW_TO_KEEP = "Like where a room is? Click it to keep it there.";

export class Results {
  #plan = 0;
  #level = 0;
  #isEnlarged = false;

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
    thumbnails.forEach((holder, index) => showFloor(holder, drawings[index], this.#level, THUMBNAIL));
    const shapes = showFloor(large, drawings[this.#plan], this.#level, DIMENSIONED);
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
      tallies(wishes, habitsOf(this.session.solution.layouts[index])),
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
    const enlarge = (isEnlarged) => { this.#isEnlarged = isEnlarged; this.show(); };
    return html("div", {
      class: this.#isEnlarged ? "detail enlarged" : "detail",
      onkeydown: ({ key }) => key === "Escape" && this.#isEnlarged && enlarge(false),
    },
      html("header", {},
        html("h2", {}, `Plan ${this.#plan + 1}`),
        html("p", {}, facts.filter(Boolean).join(" · ")),
        floors.length > 1 &&
          switcher("Floor shown", floors.map(({ name }, level) => [level, name]), this.#level, chooseFloor),
        downloadMenu(this.session, this.#plan + 1, this.formats),
        iconButton(...this.#isEnlarged ? ["cross", "Close"] : ["enlarge", "Enlarge"],
          () => enlarge(!this.#isEnlarged), { "data-path": "enlarge" })),
      large,
      wishList(floor, warnings.map((warning) => warning.replace("Warning: ", ""))),
      this.#keepingBar());
  }

  #keepingBar() {
    const count = keptCount();
    return html("footer", {},
      icon("pin"),
      html("p", {}, count ? `${plural(count, "room")} will stay in place.` : HOW_TO_KEEP),
      count > 0 && button("Release all", releaseAll, { class: "quiet" }),
      button(count ? "Keep and generate again" : "Generate again", this.generate, {
        class: count > 0 && "primary",
      }));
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
  pressable(shape, `Keep ${room.id}`, () => toggleKept(room, level));
  shape.setAttribute("aria-pressed", isKept(room, level));
}
