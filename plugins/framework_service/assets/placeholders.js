// What the main panel shows when there are no finished plans: a welcome, a failure or a search.

import { projectFrom } from "./blueprint.js";
import { button, fill, html, icon, sentence } from "./dom.js";
import { LABELLED, showFloor } from "./drawing.js";
import { sitePicture } from "./site.js";

export function showWelcome(stage, examples, start) {
  const card = (example) => button([
    sitePicture(projectFrom(example.blueprint)),
    html("b", {}, example.blueprint.name),
    html("small", {}, example.about),
  ], () => start(example), { class: "card" });
  fill(stage, html("div", { class: "welcome" },
    html("h2", {}, "From a list of rooms to a floor plan"),
    html("p", {}, "List the rooms, say which belong together and give an outline. " +
      "You get dimensioned plans to compare, refine and take into CAD."),
    html("h3", {}, "Or start from an example"),
    html("div", { class: "examples" }, examples.map(card))));
}

export function showFailure(stage, heading, message, back) {
  fill(stage, html("div", { class: "failure", role: "alert" },
    icon("warning"),
    html("h2", {}, heading),
    html("p", {}, sentence(message.replace(/^Error: /, ""))),
    back && button("Back to the last plans", back)));
}

/** A search as it runs. It is changed in place, so that the Stop button keeps the focus. */
export class Searching {
  #heading = html("h2", { "aria-live": "polite" }, "Starting");
  #message = html("p");
  #bar = html("progress", { "aria-label": "Progress of the search" });
  #picture = html("div", { class: "large" }, html("div", { class: "placeholder" }, html("i"), html("i"), html("i"), html("i")));
  #caption = html("p", { class: "caption" }, "The best plan so far will appear here");

  constructor(stage, stop) {
    const onclick = ({ target }) => { target.disabled = true; stop(); };
    fill(stage, html("div", { class: "searching" },
      html("header", {}, html("div", {}, this.#heading, this.#message), button("Stop and keep the best", onclick)),
      this.#bar, this.#picture, this.#caption));
  }

  report(heading, message, fraction) {
    if (this.#heading.textContent !== heading) this.#heading.textContent = heading;
    this.#message.textContent = message;
    if (fraction == null) this.#bar.removeAttribute("value");
    else this.#bar.value = fraction;
  }

  preview(drawing) {
    showFloor(this.#picture, drawing, 0, LABELLED);
    this.#caption.textContent = "Best plan so far";
  }
}
