// The main panel. It follows a session from the request to its plans, and resumes after a reload.

import { call, json, ServiceError, text } from "./api.js";
import { toBlueprint } from "./blueprint.js";
import { byId } from "./dom.js";
import { clearFault, showFault } from "./faults.js";
import { forgetHistory, History } from "./history.js";
import { showUnreadable } from "./keys.js";
import { recall, remember } from "./storage.js";
import { showError, notify } from "./notices.js";
import { Results } from "./results.js";
import { Searching, showFailure, showWelcome } from "./placeholders.js";
import { randomSeed, searchRequest } from "./search.js";

const POLL_MILLISECONDS = 300;
const RETRY_MILLISECONDS = 1500;
const HEADINGS = { queued: "Waiting for a turn", running: "Searching", done: "Drawing the plans" };

const pause = (milliseconds) => new Promise((resolve) => { setTimeout(resolve, milliseconds); });

export class Stage {
  #element = byId("stage");
  #watch = null; // {id, isRunning, previews}; a loop whose watch has been replaced ends quietly
  #results = null;
  #isSending = false;

  constructor(formats, examples, startFrom) {
    Object.assign(this, { formats, examples, startFrom });
    const id = recall("session");
    if (id) this.#follow(id);
    else this.clear();
  }

  clear() {
    this.#leave(null);
    forgetHistory();
    showWelcome(this.#element, this.examples, this.startFrom);
  }

  /** The brief has changed, and with it perhaps the rooms that are kept. */
  refresh() {
    this.#results?.show();
  }

  generate() {
    if (showUnreadable()) return;
    this.#start(() => json("session/new", {
      method: "POST", body: JSON.stringify({ blueprint: toBlueprint(), ...searchRequest() }),
    }));
  }

  /** `request` gives the session to follow. */
  async #start(request) {
    if (this.#isSending) return;
    this.#isSending = true;
    clearFault();
    try {
      const { id } = await request();
      this.#follow(id);
      this.#element.scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (error instanceof ServiceError) showFault(error);
      else showError(error);
    } finally {
      this.#isSending = false;
    }
  }

  /** Turn to another session. A search that nobody will look at is deleted. */
  #leave(id) {
    if (this.#watch?.isRunning) call(`session/${this.#watch.id}/delete`, { method: "DELETE" }).catch(() => {});
    this.#results?.close();
    this.#results = null;
    this.#watch = id && { id, isRunning: false, previews: 0 };
    remember("session", id);
  }

  async #follow(id) {
    this.#leave(id);
    const watch = this.#watch;
    const stop = () => call(`session/${id}/stop`, { method: "POST" }).catch(showError);
    const scene = new Searching(this.#element, stop);
    while (this.#watch === watch) {
      try {
        if (await this.#poll(watch, scene)) return;
        await pause(POLL_MILLISECONDS);
      } catch (error) {
        if (this.#watch !== watch) return;
        if (![0, 429, 502, 503].includes(error.status)) return this.#giveUp(error);
        scene.report("Reconnecting", "The search carries on when the service is back.");
        await pause(RETRY_MILLISECONDS);
      }
    }
  }

  /** Returns whether there is no more to wait for. */
  async #poll(watch, scene) {
    const { state, messages, fraction, previews } = await json(`session/${watch.id}/status`);
    if (this.#watch !== watch) return true;
    watch.isRunning = state === "queued" || state === "running";
    scene.report(HEADINGS[state] ?? "", messages.at(-1), fraction);
    if (state === "done") await this.#present(watch, messages);
    else if (!watch.isRunning) this.#fail(state === "failed" ? "The search gave no plan" : "Stopped", messages.at(-1));
    else if (previews !== watch.previews) {
      watch.previews = previews;
      const drawing = await text(`session/${watch.id}/preview`).catch(() => null); // it may just have ended
      if (drawing && this.#watch === watch) scene.preview(drawing);
    }
    return !watch.isRunning;
  }

  async #present(watch, messages) {
    const history = await History.of(watch.id);
    if (this.#watch !== watch) return;
    history.resume();
    this.#results = new Results(this.#element, history, messages, this.formats, {
      generate: () => this.generate(),
      findSimilar: (id, plan) => this.#start(() =>
        json(`session/${id}/similar?plan=${plan}&seed=${randomSeed()}`, { method: "POST" })),
      turnTo: (id) => this.#start(() => call(`session/${id}/status`).then(() => ({ id }))),
    });
    this.#results.show();
  }

  #giveUp(error) {
    if (error.status !== 404) return this.#fail("The plans cannot be shown", error.message);
    this.clear();
    notify("The service no longer has those plans. Your brief is as you left it.");
  }

  #fail(heading, message) {
    const last = recall("plans");
    showFailure(this.#element, heading, message, last && last !== this.#watch.id && (() => this.#follow(last)));
  }
}
