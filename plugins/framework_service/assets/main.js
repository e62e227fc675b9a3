// Starts the page, and joins its parts.

import { addAdjacency, followRoomNames, showAdjacencies } from "./adjacencies.js";
import { json } from "./api.js";
import { projectFrom } from "./blueprint.js";
import { blankProject, brief, changed, edited, on, undoably } from "./brief.js";
import { showBudget } from "./budget.js";
import { showBuilding } from "./building.js";
import { byId, fill, menu } from "./dom.js";
import { showFacades } from "./facades.js";
import { clearFault } from "./faults.js";
import { chooseFile, openFile } from "./files.js";
import { addFloor, showFloors } from "./floors.js";
import { offerSchema } from "./keys.js";
import { withdrawUndo } from "./notices.js";
import { showOutline } from "./outline.js";
import { showRooms } from "./rooms.js";
import { showFailure } from "./placeholders.js";
import { offerStrategies, showSearch } from "./search.js";
import { Stage } from "./stage.js";
import { showZones } from "./zones.js";

function showTitle() {
  byId("name").value = brief.name;
  byId("units").value = brief.units;
}

function connect(stage, suffixes) {
  byId("name").oninput = ({ target }) => { brief.name = target.value; edited(); };
  byId("units").onchange = ({ target }) => changed({ units: target.value });
  byId("clear").onclick = () => {
    undoably("Started a new project", () => Object.assign(brief, blankProject()));
    stage.clear();
  };
  byId("open-sheet").onclick = () => chooseFile(suffixes);
  byId("open-drawing").onclick = () => chooseFile([".dxf", ".ifc"]);
  byId("add-floor").onclick = addFloor;
  byId("add-adjacency").onclick = addAdjacency;
  byId("site").ontoggle = showFacades;
  byId("generate").onclick = () => stage.generate();
  document.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey) && !document.querySelector("dialog[open]")) stage.generate();
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    openFile(file);
  };
}

async function start() {
  const [strategies, service, examples, schema] = await Promise.all(
    ["strategies", "service", "examples", "blueprint"].map((name) => json(`assets/${name}.json`)));
  const startFrom = ({ blueprint }) => {
    undoably(`Opened the example “${blueprint.name}”`, () => Object.assign(brief, projectFrom(blueprint)));
    stage.generate();
  };
  const stage = new Stage(service.formats, examples, startFrom);
  offerStrategies(strategies);
  offerSchema(schema);
  fill(byId("examples"), menu("Examples", examples.map((example) => ({
    label: example.blueprint.name, hint: example.about, run: () => startFrom(example),
  })), { class: "button" }));
  for (const show of [showTitle, showFloors, showRooms, showAdjacencies, showOutline, showBuilding, showZones, showSearch]) {
    on("change", show);
  }
  on("change", () => stage.refresh());
  for (const update of [clearFault, withdrawUndo, followRoomNames, showBudget]) on("edit", update);
  connect(stage, service.suffixes);
  changed();
}

start().catch((error) => showFailure(byId("stage"), "The page could not start", error.message));
