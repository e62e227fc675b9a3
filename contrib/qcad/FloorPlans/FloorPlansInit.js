// QCAD calls this as it starts.
function init(basePath) {
    var action = new RGuiAction("&Floor Plans...", RMainWindowQt.getMainWindow());
    action.setRequiresDocument(true);
    action.setScriptFile(basePath + "/FloorPlans.js");
    action.setStatusTip("Lay out a table of rooms within the selected outline");
    action.setDefaultCommands(["floorplans"]);
    action.setGroupSortOrder(90000);
    action.setSortOrder(100);
    action.setWidgetNames(["MiscMenu"]);
}
