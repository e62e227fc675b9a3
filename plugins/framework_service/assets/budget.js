// How much of the floor the rooms ask for, beside the Generate button.

import { brief, CORES } from "./brief.js";
import { byId, fill, html, plural, rounded } from "./dom.js";
import { demand, floorArea } from "./site.js";

const TIGHT = 0.92; // above this, corridors seldom fit unless rooms shrink

export function showBudget() {
  const level = brief.level === CORES ? 0 : brief.level;
  const { count, area } = demand(level);
  const available = floorArea(level);
  const share = area / available;
  const unit = `${brief.units}²`;
  const remark = share > 1 ? "too full" : share > TIGHT ? "little left for corridors" : "";
  fill(byId("budget"),
    html("p", {},
      html("b", {}, count ? plural(count, "room") : "No rooms yet"),
      area > 0 && ` · ${rounded(area)} ${available > 0 ? `of ${rounded(available)} ` : ""}${unit}`,
      available > 0 && remark && html("em", {}, ` · ${remark}`)),
    area > 0 && available > 0 && html("progress", {
      value: Math.min(share, 1), class: remark && "tight", "aria-label": "Share of the floor in rooms",
    }));
}
