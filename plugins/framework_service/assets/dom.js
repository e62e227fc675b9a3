// Builds elements. Strings always become text nodes, so no name can turn into markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function build(element, attributes = {}, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** Replace what is in `parent`. The focus stays on the control with the same `data-path`. */
export function fill(parent, ...children) {
  const path = parent.contains(document.activeElement) && document.activeElement.dataset.path;
  parent.replaceChildren(...present(children));
  if (path) atPath(path, parent)?.focus({ preventScroll: true });
}

export const atPath = (path, parent = document) =>
  parent.querySelector(`[data-path="${CSS.escape(path)}"]`);

/** Opens every `details` that hides `element`. */
export function unfold(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

export const button = (label, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, label);

export const iconButton = (name, label, onclick, attributes = {}) =>
  button(icon(name), onclick, { class: "icon", "aria-label": label, title: label, ...attributes });

export const chip = (label, remove) =>
  html("span", { class: "chip" }, label, iconButton("cross", `Remove: ${label}`, remove));

/** Makes a shape in a drawing work as a button. */
export function pressable(shape, label, press) {
  const onkeydown = (event) => {
    if (![" ", "Enter"].includes(event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    press();
  };
  return build(shape, { role: "button", tabindex: 0, "aria-label": label, onclick: press, onkeydown });
}

/** `choices` are pairs of a value and its label. */
export const select = (choices, chosen, attributes) =>
  html("select", attributes, choices.map(([value, label]) =>
    html("option", { value, selected: String(value) === String(chosen) }, label)));

export const field = (label, control, hint) =>
  html("label", { class: "field" },
    html("span", {}, label), control, hint && html("small", {}, hint));

/** A row of buttons of which one is pressed. */
export const switcher = (name, choices, chosen, choose) =>
  html("div", { class: "switcher", role: "group", "aria-label": name },
    choices.map(([value, label]) => button(label, () => choose(value), {
      "aria-pressed": String(value === chosen), "data-path": `${name}/${value}`,
    })));

/** A button that drops down a list of `{label, hint, run}`. */
export function menu(label, items, attributes = {}) {
  const close = () => { details.open = false; };
  const choose = (item) => { close(); summary.focus(); item.run(); };
  const summary = html("summary", attributes, label, icon("down"));
  const details = html("details", {
    class: "menu",
    onfocusout: (event) => event.relatedTarget && !details.contains(event.relatedTarget) && close(),
    onkeydown: (event) => { if (event.key === "Escape") { close(); summary.focus(); } },
  }, summary, html("div", {}, items.map((item) =>
    button([html("b", {}, item.label), html("small", {}, item.hint)], () => choose(item), { title: item.hint }))));
  return details;
}

document.addEventListener("pointerdown", ({ target }) => {
  for (const open of document.querySelectorAll(".menu[open]")) open.open = open.contains(target);
});

const ICONS = {
  check: "M3.5 8.5l3 3 6-7",
  cross: "M4 4l8 8M12 4l-8 8",
  down: "M4.5 6.5L8 10l3.5-3.5",
  enlarge: "M9.5 2.5h4v4M6.5 13.5h-4v-4M13 3L9.5 6.5M3 13l3.5-3.5",
  more: "M3.5 8h.1M8 8h.1M12.5 8h.1",
  pin: "M8 10v4.5M4 10h8l-2-3V2.5H6V7z",
  warning: "M8 3.5v5.5M8 12v.3",
};

export const icon = (name) =>
  svg("svg", { class: "glyph", viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }));

export const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const rounded = (number, digits = 1) =>
  number.toLocaleString("en", { maximumFractionDigits: digits });

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
