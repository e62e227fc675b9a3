// Takes the outline from a drawing, and puts a plan into it.

function PlanDrawing(documentInterface) {
    this.di = documentInterface;
    this.document = documentInterface.getDocument();
}

// The drawing has its own outline, and its own title block if it wants one.
PlanDrawing.LEFT_OUT = ["BOUNDARY", "TITLE"];

PlanDrawing.prototype.site = function() {
    var unit = this.document.getUnit();
    if (Number(unit) === Number(RS.None)) {
        throw new Error("The drawing has no unit. Set one under Edit > Drawing Preferences.");
    }
    var curves = [];
    this.document.querySelectedEntities().forEach(function(id) {
        var entity = this.document.queryEntity(id);
        curves = curves.concat(PlanDrawing.curves(entity));
    }, this);
    return PlanBrief.site(curves, RUnit.convert(1, unit, RS.Millimeter), RUnit.isMetric(unit));
};

PlanDrawing.curves = function(entity) {
    function pair(vector) {
        return [vector.x, vector.y];
    }

    function curve(shape) {
        if (isLineShape(shape)) {
            return {start: pair(shape.getStartPoint()), end: pair(shape.getEndPoint())};
        }
        var isArc = isArcShape(shape);
        return {
            centre: pair(shape.getCenter()),
            radius: shape.getRadius(),
            angle: isArc ? shape.getStartAngle() : 0,
            sweep: isArc ? shape.getSweep() : 2 * Math.PI
        };
    }

    if (isPolylineEntity(entity)) {
        var curves = [];
        for (var n = 0; n < entity.countSegments(); n++) {
            curves.push(curve(entity.getSegmentAt(n)));
        }
        return curves;
    }
    if (isLineEntity(entity) || isArcEntity(entity) || isCircleEntity(entity)) {
        return [curve(entity.castToShape())];
    }
    throw new Error("Select only the outline, as polylines, lines, arcs or circles.");
};

/** As one step of undo, on layers of its own. Returns the prefix of their names. */
PlanDrawing.prototype.insert = function(dxf) {
    var plan = new RDocument(new RMemoryStorage(), createSpatialIndex());
    var planInterface = new RDocumentInterface(plan);
    try {
        planInterface.setNotifyListeners(false);
        var outcome = PlanDrawing.throughFile(dxf, "dxf", function(path) {
            return planInterface.importFile(path, "", false);
        });
        if (Number(outcome) !== Number(RDocumentInterface.IoErrorNoError)) {
            throw new Error("QCAD could not read the plan.");
        }
        var prefix = this.freePrefix();
        planInterface.applyOperation(this.adaptation(plan, prefix));
        // Pasting converts the units, and the plan already has the outline's coordinates.
        var paste = new RPasteOperation(plan);
        paste.setText("Insert floor plan");
        this.di.applyOperation(paste);
        return prefix;
    } finally {
        destr(planInterface);
    }
};

PlanDrawing.prototype.freePrefix = function() {
    var number = 1;
    while (this.document.hasLayer("PLAN" + number + "-WALLS")) {
        number++;
    }
    return "PLAN" + number + "-";
};

PlanDrawing.prototype.adaptation = function(plan, prefix) {
    var operation = new RAddObjectsOperation(false);
    // Dimensions take the drawing's own style, scaled so that their text suits the plan.
    var units = RUnit.convert(1, plan.getUnit(), this.document.getUnit());
    var scale = units * PlanDrawing.textHeight(plan) / PlanDrawing.textHeight(this.document);
    plan.queryAllEntities().forEach(function(id) {
        var entity = plan.queryEntity(id);
        if (PlanDrawing.LEFT_OUT.indexOf(entity.getLayerName()) >= 0) {
            operation.deleteObject(entity);
        } else if (isDimensionEntity(entity)) {
            // In place, since an operation sees no change in it and would drop it.
            plan.queryEntityDirect(id).setDimscale(scale);
        }
    });
    plan.queryAllLayers().forEach(function(id) {
        var layer = plan.queryLayer(id);
        if (layer.getName() !== "0") {
            layer.setName(prefix + layer.getName());
            operation.addObject(layer, false);
        }
    });
    operation.setAllowAll(true);  // upper storeys lie on frozen layers
    return operation;
};

PlanDrawing.textHeight = function(document) {
    return document.getKnownVariable(RS.DIMTXT, 2.5);
};

/** Calls `use` with the path of a file that holds the text until then. */
PlanDrawing.throughFile = function(text, suffix, use) {
    var name = "floor-plan-" + Math.random().toString(36).slice(2) + "." + suffix;
    var path = RSettings.getCacheLocation() + "/" + name;
    if (!new QDir().mkpath(RSettings.getCacheLocation()) || !writeTextFile(path, text)) {
        throw new Error("Cannot write " + path + ".");
    }
    try {
        return use(path);
    } finally {
        new QFile(path).remove();
    }
};
