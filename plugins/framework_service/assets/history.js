// A search's plans and their edits. Each edit is a session of its own, so undo just shows an earlier session.

import { json, text } from "./api.js";
import { recall, remember } from "./storage.js";

const MAX_STEPS_HELD = 20; // in memory; the others are fetched again

const idOf = (trail) => trail?.steps[trail.at].id;

/** The session that was in view before the present search. */
export const earlierSession = () => idOf(recall("earlier"));

export function forgetHistory() {
  for (const key of ["plans", "history", "earlier"]) remember(key, null);
}

export class History {
  #trail; // {steps: [{id, plan, level}], at}; the first step is the search itself
  #held = new Map();

  /** `{id, solution, drawings}` of the present step */
  session;

  static async of(id) {
    const history = new History();
    history.session = await history.#fetch(id);
    return history;
  }

  /** Restores the stored steps that lead to this session. Any others are kept as the earlier search. */
  resume() {
    const [last, earlier] = [recall("history"), recall("earlier")];
    const { id } = this.session;
    this.#trail = [last, earlier].find((trail) => idOf(trail) === id) ?? { steps: [{ id }], at: 0 };
    if (this.#trail !== last) remember("earlier", last);
    this.store();
  }

  /** The plan and the level that were changed last, if any were. */
  get step() {
    return this.#trail.steps[this.#trail.at];
  }

  canGo(by) {
    return Boolean(this.#trail.steps[this.#trail.at + by]);
  }

  isEdited(plan) {
    return this.#trail.steps.slice(0, this.#trail.at + 1).some((step) => step.plan === plan);
  }

  /** -1 undoes, and 1 redoes. Returns the step that was undone or redone. */
  async go(by) {
    const { steps, at } = this.#trail;
    this.session = await this.#fetch(steps[at + by].id);
    this.#trail.at += by;
    return steps[Math.max(at, at + by)];
  }

  async edit(plan, level, change) {
    const body = JSON.stringify({ plan: plan + 1, floor: level, ...change });
    const { id, drawing } = await json(`session/${this.session.id}/edit`, { method: "POST", body });
    this.session = await this.#fetch(id, this.session.drawings.with(plan, drawing));
    const { steps, at } = this.#trail;
    this.#trail = { steps: [...steps.slice(0, at + 1), { id, plan, level }], at: at + 1 };
  }

  /** Makes the present step the one that a reload finds. */
  store() {
    remember("history", this.#trail);
    for (const key of ["session", "plans"]) remember(key, this.session.id);
  }

  async #fetch(id, known) {
    if (this.#held.has(id)) return this.#held.get(id);
    const solution = await json(`session/${id}/solution`);
    const drawings = known ?? [];
    while (drawings.length < solution.layouts.length) {
      drawings.push(await text(`session/${id}/download/svg?plan=${drawings.length + 1}`));
    }
    this.#held.set(id, { id, solution, drawings });
    if (this.#held.size > MAX_STEPS_HELD) this.#held.delete(this.#held.keys().next().value);
    return this.#held.get(id);
  }
}
