// A short message at the foot of the window.

import { button, byId, fill, html, iconButton, sentence } from "./dom.js";

const MILLISECONDS_SHOWN = 8000;
let timer;

export function dismiss() {
  clearTimeout(timer);
  fill(byId("notices"));
}

/** One with `details`, or an error, stays until it is dismissed. */
export function notify(message, { details = [], undo, isError = false } = {}) {
  dismiss();
  fill(byId("notices"), html("div", { class: isError ? "notice error" : "notice" },
    html("div", {}, html("p", {}, message), details.map((line) => html("small", {}, sentence(line)))),
    undo && button("Undo", () => { dismiss(); undo(); }, { class: "link" }),
    iconButton("cross", "Dismiss", dismiss)));
  if (!isError && !details.length) timer = setTimeout(dismiss, MILLISECONDS_SHOWN);
}

/** After a further edit, Undo would take that back too. */
export const withdrawUndo = () => byId("notices").querySelector(".link")?.remove();

export const complain = (error) => notify(error.message, { isError: true });
