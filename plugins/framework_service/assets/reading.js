// The dialog that shows what was read from a file, and takes options for its reader.

import { button, byId, fill, html } from "./dom.js";

// A reader names an option as the command line takes it, perhaps in a shell's quotes.
const OPTION = /--read (?:((?:'[^']*'|"[^"]*")+)|([^\s;]*[^\s;,.)]))/g;
const unquoted = (text) => text.replace(/'([^']*)'|"([^"]*)"/g, "$1$2");

export const optionsIn = (lines) =>
  [...new Set([...lines.join("\n").matchAll(OPTION)].map(([, quoted, bare]) => bare ?? unquoted(quoted)))];

/** `reading` is the service's reply, or else `{problems}`. `again` takes a list of options. */
export function showReading(name, { messages = [], summary, warnings = [], problems }, options, again) {
  const dialog = byId("reading");
  const typed = byId("reading-options");
  const lines = () => typed.value.split("\n").map((line) => line.trim()).filter(Boolean);
  const group = (heading, texts) => texts.length > 0 &&
    [html("h3", {}, heading), html("ul", {}, texts.map((text) => html("li", {}, text)))];
  const offer = (option) => button(option, () => {
    const key = option.slice(0, option.indexOf("=") + 1);
    typed.value = [...lines().filter((line) => !line.startsWith(key)), option].join("\n");
    typed.focus();
    typed.setSelectionRange(typed.value.length - option.length + key.length, typed.value.length);
  });
  byId("reading-heading").textContent = name;
  fill(byId("reading-report"),
    group("What is wrong", problems),
    summary && [html("h3", {}, "What was read"), html("pre", { tabindex: 0 }, summary)],
    group("How it was read", messages),
    group("Left out, assumed or in doubt", warnings) || (summary && html("p", {}, "Nothing was left out.")));
  fill(byId("reading-offers"), optionsIn([...problems, ...warnings, ...messages]).map(offer));
  typed.value = options.join("\n");
  byId("reading-close").onclick = () => dialog.close();
  byId("reading-again").onclick = () => { dialog.close(); again(lines()); };
  dialog.showModal();
}
