// The strategy, with a form made from the schema of its options.

import { ServiceError } from "./api.js";
import { number } from "./blueprint.js";
import { bound, brief, changed } from "./brief.js";
import { byId, field, fill, html, rounded, select, sentence } from "./dom.js";

let offer; // strategies.json

export function offerStrategies(strategies) {
  offer = strategies;
}

const named = (name) => offer.strategies.find((strategy) => strategy.name === name);
const chosen = () => named(brief.search.strategy) ?? named(offer.default) ?? offer.strategies[0];

export function showSearch() {
  const { search } = brief;
  const strategy = chosen();
  const onchange = ({ target }) => changed({ search: { ...search, strategy: target.value, options: {} } });
  const choices = offer.strategies.map(({ name }) => [name, name]);
  const setting = (label, key, placeholder) => field(label,
    html("input", { ...bound(search, key), "data-path": key, inputmode: "decimal", placeholder }));
  fill(byId("search"),
    html("div", { class: "fields search" },
      field("Strategy", select(choices, strategy.name, { onchange, "data-path": "strategy-name" })),
      setting("Plans", "count", "3"),
      setting("Seconds", "time_limit", "auto"),
      setting("Seed", "seed", "random")),
    html("p", { class: "about" }, strategy.description),
    html("div", { class: "fields options" },
      Object.entries(strategy.parameters.properties).map(([key, schema]) => option(strategy, key, schema))));
}

/** "integer", "number", "boolean", "string", "choice", or else "json" for what nests. */
function kindOf(schema) {
  const members = (schema.anyOf ?? [schema]).filter(({ type }) => type !== "null");
  const [only] = members.length === 1 ? members : [{}];
  if (only.enum) return { kind: "choice", choices: only.enum };
  if (only.type === "boolean") return { kind: "choice", choices: [true, false] };
  return { kind: ["integer", "number", "string"].includes(only.type) ? only.type : "json" };
}

function option(strategy, key, schema) {
  const { kind, choices } = kindOf(schema);
  const { options } = brief.search;
  const attributes = { ...bound(options, key), "data-path": `strategy/${strategy.name}/${key}` };
  const shown = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  const usual = schema.default == null ? "default" : shown(schema.default);
  const control = choices
    ? select([["", `Default (${usual})`], ...choices.map((value) => [JSON.stringify(value), shown(value)])],
      options[key] ?? "", attributes)
    : html("input", { ...attributes, placeholder: usual });
  const range = schema.minimum != null && schema.maximum != null &&
    `From ${rounded(schema.minimum, 6)} to ${rounded(schema.maximum, 6)}.`;
  const hint = [schema.description, range, kind === "json" && "A name, or JSON."].filter(Boolean);
  return field(sentence(key.replaceAll("_", " ")), control, hint.join(" "));
}

function optionValue(text, schema, path) {
  const { kind } = kindOf(schema);
  if (kind === "integer" || kind === "number") return number(text);
  if (kind === "string" || (kind === "json" && /^\s*[a-z]/i.test(text))) return text.trim();
  try {
    return JSON.parse(text);
  } catch {
    throw new ServiceError(422, { detail: "this is neither a name nor JSON", path });
  }
}

export const randomSeed = () => Math.floor(Math.random() * 1_000_000);

/** The keys of a request, less its blueprint. */
export function searchRequest() {
  const { name, parameters: { properties } } = chosen();
  const { options, count, time_limit, seed } = brief.search;
  const given = Object.entries(options)
    .filter(([key, text]) => key in properties && text.trim())
    .map(([key, text]) => [key, optionValue(text, properties[key], ["strategy", name, key])]);
  return {
    strategy: { [name]: Object.fromEntries(given) },
    count: number(count),
    time_limit: number(time_limit),
    seed: number(seed) ?? randomSeed(),
  };
}
