// The command: floor plans in QCAD, from the service that `framework serve` starts.

include("scripts/EAction.js");
include("scripts/WidgetFactory.js");
include("Brief.js");
include("Search.js");
include("Network.js");
include("Drawing.js");
include("Table.js");
include("Dialog.js");

function FloorPlans(guiAction) {
    EAction.call(this, guiAction);
}

FloorPlans.prototype = new EAction();
FloorPlans.includeBasePath = includeBasePath;

FloorPlans.prototype.beginEvent = function() {
    EAction.prototype.beginEvent.call(this);
    try {
        var drawing = new PlanDrawing(this.getDocumentInterface());
        new PlanDialog(FloorPlans.includeBasePath, drawing, drawing.site()).run();
    } catch (error) {
        EAction.handleUserWarning(error.message);
    }
    this.terminate();
};
