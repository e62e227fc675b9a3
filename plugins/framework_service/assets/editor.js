// Changing a plan: sends each edit, and has the controls to undo it.

import { json } from "./api.js";
import { button, html, sentence } from "./dom.js";
import { Handles } from "./handles.js";
import { showError, dismiss, notify } from "./notices.js";

const HOW_TO_EDIT = "Drag a wall or a door, or click two rooms to swap them. With Shift, only one stretch of a wall moves.";

export class Editor {
  isOn = false;
  #isBusy = false;
  #hint = html("p", { "aria-live": "polite" });
  #walls = {}; // {path, reply}, for the floor in view

  /** `onStep` is called after each edit, undo and redo, with the `{plan, level}` that it changed. */
  constructor(history, onStep) {
    Object.assign(this, { history, onStep });
  }

  controls(leave) {
    const step = (label, by) => button(label, () => this.go(by), {
      disabled: !this.history.canGo(by), "data-path": label, title: by < 0 ? "Ctrl+Z" : "Ctrl+Shift+Z",
    });
    this.#say();
    return [this.#hint, step("Undo", -1), step("Redo", 1), button("Done", leave, { class: "primary", "data-path": "edit" })];
  }

  go(by) {
    if (this.history.canGo(by)) this.#attempt(() => this.history.go(by));
  }

  /** Puts handles on the floor that is drawn in `holder`, once the service has listed its walls. */
  async attach(holder, shapes, plan, level) {
    const { id, solution: { layouts, units } } = this.history.session;
    const path = `session/${id}/walls?plan=${plan + 1}&floor=${level}`;
    const change = (edit) => this.#attempt(async () => {
      await this.history.edit(plan, level, edit);
      return { plan, level };
    });
    try {
      if (this.#walls.path !== path) this.#walls = { path, reply: await json(path) };
    } catch (error) {
      return showError(error);
    }
    if (!holder.isConnected) return;
    const say = (text) => this.#say(text);
    new Handles(shapes, layouts[plan].floors[level], this.#walls.reply, { units, change, say });
  }

  #say(text) {
    this.#hint.textContent = text || HOW_TO_EDIT;
  }

  async #attempt(work) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#say("Checking the plan…");
    this.#hint.closest(".detail")?.setAttribute("aria-busy", "true");
    dismiss();
    const changed = await work().catch((error) =>
      notify(`The plan is as it was. ${sentence(String(error.cause ?? error.message))}`, { isError: true }));
    this.#isBusy = false;
    this.onStep(changed);
  }
}
