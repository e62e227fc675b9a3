// A short message at the foot of the window.

import { button, byId, fill, html, iconButton, sentence } from "./dom.js";

const MILLISECONDS_SHOWN = 8000;
let timer;

export function dismiss() {
  clearTimeout(timer);
  fill(byId("notices"));
}

/** An error stays until it is dismissed, as does one with `details`, or with `more`: `{label, run}`. */
export function notify(message, { details = [], undo, more, isError = false } = {}) {
  dismiss();
  fill(byId("notices"), html("div", { class: isError ? "notice error" : "notice" },
    html("div", {}, html("p", {}, message), details.map((line) => html("small", {}, sentence(line)))),
    more && button(more.label, more.run, { class: "link" }),
    undo && button("Undo", () => { dismiss(); undo(); }, { class: "link undo" }),
    iconButton("cross", "Dismiss", dismiss)));
  if (!isError && !details.length && !more) timer = setTimeout(dismiss, MILLISECONDS_SHOWN);
}

/** After a further edit, Undo would take that back too. */
export const withdrawUndo = () => byId("notices").querySelector(".undo")?.remove();

export const showError = (error) => notify(error.message, { isError: true });
