// Controls for single keys of a blueprint. An empty control leaves its key out.

import { number } from "./blueprint.js";
import { edited } from "./brief.js";
import { field, html, select, sentence, unfold } from "./dom.js";

let definitions; // of blueprint.json

export function offerSchema(schema) {
  definitions = schema.$defs;
}

export const keysOf = (record) => Object.keys(definitions[record].properties);

const wordsIn = (schema) => schema.enum ?? (schema.anyOf ?? []).flatMap(wordsIn);

/** The words that a key may have, such as the kinds of room. */
export const choicesOf = (record, key) => wordsIn(definitions[record].properties[key]);

const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value) ?? "");

// Each kind of value says how it is shown and read. What `read` throws is shown at the control.
export const TEXT = { show: asText, read: (text) => text.trim() };
export const NUMBER = { show: asText, read: (text) => number(text), inputmode: "decimal" };
export const DATA = {
  show: (value) => JSON.stringify(value),
  read(text) {
    try {
      return JSON.parse(text);
    } catch {
      throw new Error('Write it as JSON, such as {"key": 1}.');
    }
  },
};

export const CORNERS = {
  show: (ring) => ring.map((point) => point.join(",")).join(" "),
  read(text) {
    const ring = text.trim().replace(/\s*,\s*/g, ",").split(/\s+/).map((point) => point.split(",").map(parseFloat));
    if (ring.length > 2 && ring.every((point) => point.length === 2 && point.every(Number.isFinite))) return ring;
    throw new Error("List three or more corners, such as 0,0 4,0 4,3.");
  },
};

export const POLYGONS = {
  show: (rings) => rings.map(CORNERS.show).join("; "),
  read: (text) => text.split(";").filter((part) => part.trim()).map(CORNERS.read),
  empty: () => [],
};

/** The keys of `holder`, which is a `record` of the schema, at `path` in the form. */
export class Keys {
  constructor(holder, record, path, afterwards = edited) {
    Object.assign(this, { holder, record, path, afterwards });
  }

  input(key, label, kind, placeholder) {
    const value = this.holder[key];
    const oninput = ({ target }) => {
      try {
        this.set(key, target.value.trim() ? kind.read(target.value) : kind.empty?.());
        target.setCustomValidity("");
      } catch ({ message }) {
        target.setCustomValidity(message);
      }
    };
    return field(label, html("input", {
      ...this.#attributes(key), placeholder, oninput, onchange: ({ target }) => target.reportValidity(),
      value: value == null ? "" : kind.show(value), inputmode: kind.inputmode, autocomplete: "off",
    }));
  }

  /** `choices` are pairs of a value and its label. A file's value that is none of them is offered too. */
  choice(key, label, unset, choices = choicesOf(this.record, key).map((word) => [word, sentence(word)])) {
    const value = this.holder[key] ?? undefined;
    const all = [[undefined, unset], ...choices];
    const find = () => all.findIndex(([other]) => JSON.stringify(other) === JSON.stringify(value));
    if (find() < 0) all.push([value, asText(value)]);
    const onchange = ({ target }) => this.set(key, all[target.value][0]);
    return field(label, select(all.map(([, text], index) => [index, text]), find(), { ...this.#attributes(key), onchange }));
  }

  set(key, value) {
    if (value === undefined) delete this.holder[key];
    else this.holder[key] = value;
    this.afterwards(key);
  }

  #attributes(key) {
    const { description } = definitions[this.record].properties[key];
    return { "data-path": [...this.path, key].join("/"), title: description?.replaceAll("`", "") };
  }
}

/** Says so at the first control whose text could not be read, and returns whether there is one. */
export function showUnreadable() {
  const control = document.querySelector("main input:invalid");
  if (control) unfold(control);
  return Boolean(control) && !control.reportValidity();
}
