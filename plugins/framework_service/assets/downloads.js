// The Download menu. Files are fetched, since a plain link could not carry the token.

import { call } from "./api.js";
import { html, menu, sentence } from "./dom.js";
import { showError, dismiss, notify } from "./notices.js";

// The formats that designers want most come first. Those of other plugins follow.
const FAMILIAR = ["DXF", "PDF", "IFC", "SVG", "PNG", "XLSX", "CSV", "HTML", "GeoJSON"];
const LABELS = { "dxf-storeys": "Storeys as DXF" };

export function downloadMenu({ id, solution }, plan, formats) {
  const items = formats.map(({ name, description }) => {
    const label = FAMILIAR.find((known) => known.toLowerCase() === name) ?? LABELS[name] ?? sentence(name);
    const run = () => {
      notify(`Preparing the ${label} file…`);
      download(`session/${id}/download/${encodeURIComponent(name)}?plan=${plan}`).then(dismiss, showError);
    };
    return { label, hint: description, run };
  });
  const rank = ({ label }) => [...FAMILIAR, label].indexOf(label);
  return menu("Download", [
    ...items.sort((a, b) => rank(a) - rank(b)),
    asJson("Result", "Every plan, as JSON for programs.", solution),
    asJson("Blueprint", "The brief behind these plans, to open again later.", solution.blueprint),
  ], { class: "button" });
}

function asJson(label, hint, data) {
  const run = () => save(new Blob([JSON.stringify(data, null, 1)]), `${label.toLowerCase()}.json`);
  return { label, hint, run };
}

async function download(path) {
  const reply = await call(path);
  const [, name] = reply.headers.get("Content-Disposition").match(/filename="(.*)"/);
  save(await reply.blob(), decodeURIComponent(name));
}

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
