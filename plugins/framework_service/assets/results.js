// The finished plans: side by side, and one of them large with its wishes.

import { atPath, button, fill, html, icon, iconButton, plural, pressable, rounded, switcher } from "./dom.js";
import { downloadMenu } from "./downloads.js";
import { badge, DIMENSIONED, showFloor, THUMBNAIL } from "./drawing.js";
import { Editor } from "./editor.js";
import { earlierSession } from "./history.js";
import { isKept, keptCount, releaseAll, rowOf, toggleKept } from "./pinning.js";
import { faultsOf, habitsOf, tallies, unmetRooms, wishesOf, wishList } from "./wishes.js";

const HOW_TO_KEEP = "Like where a room is? Click it to keep it there.";

export class Results {
  #plan = 0;
  #level = 0;
  #isEnlarged = false;
  #editor;
  #open = new AbortController();

  /** `actions` are `{generate, findSimilar, turnTo}`. */
  constructor(stage, history, messages, formats, actions) {
    Object.assign(this, { stage, history, messages, formats, actions });
    this.#turnTo(history.step);
    this.#editor = new Editor(history, (step) => {
      if (this.#open.signal.aborted) return;
      history.store();
      this.#turnTo(step);
      this.show();
    });
    document.addEventListener("keydown", (event) => this.#undoByKey(event), { signal: this.#open.signal });
  }

  /** Called when the main panel shows something else. */
  close() {
    this.#open.abort();
  }

  get session() {
    return this.history.session;
  }

  #turnTo({ plan = this.#plan, level = this.#level } = {}) {
    [this.#plan, this.#level] = [plan, level];
  }

  #undoByKey(event) {
    const isUndo = event.key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey);
    if (!isUndo || !this.#editor.isOn || event.target.matches("input, textarea")) return;
    event.preventDefault();
    this.#editor.go(event.shiftKey ? 1 : -1);
  }

  show() {
    const { solution, drawings } = this.session;
    const thumbnails = solution.layouts.map(() => html("span", { class: "thumbnail", "aria-hidden": "true" }));
    const large = html("div", { class: "large" });
    const focused = this.stage.contains(document.activeElement) && document.activeElement.dataset;
    const scrolled = this.stage.querySelector(".alternatives")?.scrollLeft ?? 0;
    const alternatives = html("div", { class: "alternatives", role: "group", "aria-label": "Alternatives" },
      thumbnails.map((thumbnail, index) => this.#card(index, thumbnail)));
    fill(this.stage, html("div", { class: "results" }, alternatives, this.#detail(large)));
    alternatives.scrollLeft = scrolled;
    thumbnails.forEach((holder, index) => showFloor(holder, drawings[index], this.#level, THUMBNAIL));
    const shapes = showFloor(large, drawings[this.#plan], this.#level, DIMENSIONED);
    this.#markRooms(shapes);
    const refocus = () => focused && (shapes.get(focused.room) ?? atPath(focused.path, large))?.focus();
    if (this.#editor.isOn) this.#editor.attach(large, shapes, this.#plan, this.#level).then(refocus);
    else refocus();
  }

  get #layout() {
    return this.session.solution.layouts[this.#plan];
  }

  #title(index) {
    return `Plan ${index + 1}${this.history.isEdited(index) ? ", edited" : ""}`;
  }

  #card(index, thumbnail) {
    const wishes = wishesOf(this.session.solution.layouts[index]);
    const choose = () => { this.#plan = index; this.show(); };
    const met = wishes.filter((wish) => wish.met).length;
    return button([
      thumbnail,
      html("span", { class: "caption" }, html("b", {}, this.#title(index)),
        faultsOf(this.session.solution.layouts[index]).length ? html("em", {}, "Breaks a rule") : `${met} of ${wishes.length} wishes`),
      tallies(wishes, habitsOf(this.session.solution.layouts[index])),
    ], choose, { class: "card", "aria-pressed": String(index === this.#plan), "data-path": `plan/${index}` });
  }

  #detail(large) {
    const { solution } = this.session;
    const { floors } = this.#layout;
    const floor = floors[this.#level];
    const chooseFloor = (level) => { this.#level = level; this.show(); };
    const facts = [
      floor.longest_walk != null && `Longest walk ${rounded(floor.longest_walk)} ${solution.units}`,
      `Seed ${solution.seed}`,
      solution.interrupted && "Stopped early",
    ];
    const warnings = this.messages.filter((message) => message.startsWith("Warning: "));
    const earlier = earlierSession();
    const enlarge = (isEnlarged) => { this.#isEnlarged = isEnlarged; this.show(); };
    return html("div", {
      class: this.#isEnlarged ? "detail enlarged" : "detail",
      onkeydown: ({ key }) => key === "Escape" && this.#isEnlarged && enlarge(false),
    },
      html("header", {},
        html("h2", {}, this.#title(this.#plan)),
        html("p", {}, facts.filter(Boolean).join(" · ")),
        floors.length > 1 &&
          switcher("Floor shown", floors.map(({ name }, level) => [level, name]), this.#level, chooseFloor),
        earlier && button("Earlier plans", () => this.actions.turnTo(earlier), { class: "quiet" }),
        downloadMenu(this.session, this.#plan + 1, this.formats),
        iconButton(...this.#isEnlarged ? ["cross", "Close"] : ["enlarge", "Enlarge"],
          () => enlarge(!this.#isEnlarged), { "data-path": "enlarge" })),
      large,
      wishList(floor, faultsOf(this.#layout), warnings.map((warning) => warning.replace("Warning: ", ""))),
      html("footer", {}, this.#editor.isOn ? this.#editor.controls(() => this.#edit(false)) : this.#nextSteps()));
  }

  #edit(isOn) {
    this.#editor.isOn = isOn;
    this.show();
  }

  #nextSteps() {
    const count = keptCount();
    return [
      icon("pin"),
      html("p", {}, count ? `${plural(count, "room")} will stay in place.` : HOW_TO_KEEP),
      count > 0 && button("Release all", releaseAll, { class: "quiet" }),
      button("Edit", () => this.#edit(true), { "data-path": "edit" }),
      button("More like this one", () => this.actions.findSimilar(this.session.id, this.#plan + 1), {
        title: "Searches near this plan, with the brief that it was made from",
      }),
      button(count ? "Keep and generate again" : "Generate again", this.actions.generate, {
        class: count > 0 && "primary",
      }),
    ];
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
      if (!this.#editor.isOn && rowOf(room, level)) makeKeepable(shape, room, level);
    }
  }
}

function makeKeepable(shape, room, level) {
  pressable(shape, `Keep ${room.id}`, () => toggleKept(room, level));
  shape.setAttribute("aria-pressed", isKept(room, level));
}
