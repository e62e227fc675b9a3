// The dialog: fill in the table, search, step through the alternatives and insert one.

function PlanDialog(basePath, drawing, site) {
    this.drawing = drawing;
    this.site = site;
    this.network = null;  // while it searches
    this.alternatives = [];
    this.dialog = WidgetFactory.createDialog(basePath, "Dialog.ui", EAction.getMainWindow());
    var stored = RSettings.getStringValue("FloorPlans/Table", "[]");
    this.table = new PlanTable(this.part("Table"), [PlanTable.HEADINGS]);
    if (/[^\[\]",]/.test(stored)) {
        this.part("Table").clearContents();
        this.table.put(JSON.parse(stored), 0, 0);
    }
    this.part("Address").text = RSettings.getStringValue("FloorPlans/Address", PlanDialog.ADDRESS);
    this.part("Token").text = RSettings.getStringValue("FloorPlans/Token", "");
    this.connect();
    this.showState("Sizes without a unit are in " + (site.units === "m" ? "metres." : "feet."));
}

PlanDialog.ADDRESS = "http://127.0.0.1:8000";

PlanDialog.prototype.part = function(name) {
    return this.dialog.findChild(name);
};

PlanDialog.prototype.connect = function() {
    var self = this;

    function paste() {
        self.table.paste(getClipboard().text());
    }

    function onKeys(keys, act) {
        var action = new QAction(self.dialog);
        action.shortcut = new QKeySequence(keys);
        action.triggered.connect(act);
        self.part("Table").addAction(action);
    }

    onKeys("Ctrl+V", paste);
    onKeys("Del", function() { self.table.clearSelected(); });
    this.part("Table").cellChanged.connect(function(row, column) {
        self.table.makeRoom(row, column);
    });
    this.part("Paste").clicked.connect(paste);
    this.part("Generate").clicked.connect(function() { self.generate(); });
    this.part("Cancel").clicked.connect(function() { self.cancel(); });
    this.part("Choice").currentRowChanged.connect(function(index) { self.showAlternative(index); });
    this.part("Insert").clicked.connect(function() { self.insert(); });
    this.part("Close").clicked.connect(function() { self.dialog.reject(); });
    this.dialog.rejected.connect(function() { self.cancel(); });
};

PlanDialog.prototype.run = function() {
    this.dialog.exec();
    RSettings.setValue("FloorPlans/Table", JSON.stringify(this.table.rows()));
    RSettings.setValue("FloorPlans/Address", this.part("Address").text);
    RSettings.setValue("FloorPlans/Token", this.part("Token").text);
    destrDialog(this.dialog);
    EAction.activateMainWindow();
};

PlanDialog.prototype.generate = function() {
    var self = this;
    var network = this.network = new PlanNetwork();
    var outcome;
    this.offer([]);
    this.part("Choice").setFocus();  // else it passes from the disabled button to the address
    try {
        var search = new PlanSearch(network, this.part("Address").text, this.part("Token").text);
        var csv = PlanBrief.csv(this.table.rows());
        var count = this.part("Count").value;
        var seed = this.part("Seed").value;
        this.offer(search.run(csv, this.site, count, seed, function(message, fraction) {
            self.part("Progress").maximum = fraction === null ? 0 : 100;
            self.part("Progress").value = Math.round(100 * fraction);
            self.showState(message);
        }));
        outcome = search.warnings.join("\n");
    } catch (error) {
        outcome = error.message;
    }
    this.network = null;
    this.part("Progress").maximum = 100;
    this.part("Progress").reset();
    this.showState(network.isCancelled ? "Cancelled." : outcome);
};

PlanDialog.prototype.cancel = function() {
    if (this.network) {
        this.network.isCancelled = true;
    }
};

PlanDialog.prototype.offer = function(alternatives) {
    var choice = this.part("Choice");
    choice.clear();
    this.alternatives = alternatives;
    this.part("Picture").clear();
    this.part("Unmet").clear();
    alternatives.forEach(function(alternative, index) {
        var wishes = alternative.wishes;
        var met = wishes.filter(function(wish) { return wish.met; }).length;
        choice.addItem(["Plan", index + 1, "meets", met, "of", wishes.length, "wishes"].join(" "));
    });
    choice.currentRow = 0;
};

PlanDialog.prototype.showAlternative = function(index) {
    if (index < 0) {
        return;
    }
    var alternative = this.alternatives[index];
    var picture = this.part("Picture");
    PlanDrawing.throughFile(alternative.svg, "svg", function(path) {
        var whole = new QPixmap(path);
        picture.pixmap = whole.scaled(picture.size, Qt.KeepAspectRatio, Qt.SmoothTransformation);
    });
    var unmet = alternative.wishes.filter(function(wish) { return !wish.met; });
    this.part("Unmet").text = unmet.map(function(wish) { return wish.text; }).join("\n");
};

PlanDialog.prototype.insert = function() {
    try {
        var prefix = this.drawing.insert(this.alternatives[this.part("Choice").currentRow].dxf);
        EAction.handleUserMessage("The plan is on the layers that begin with " + prefix);
        this.dialog.accept();
    } catch (error) {
        this.showState(error.message);
    }
};

PlanDialog.prototype.showState = function(message) {
    var isSearching = this.network !== null;
    this.part("Status").text = message;
    this.part("Generate").enabled = !isSearching;
    this.part("Cancel").enabled = isSearching;
    this.part("Insert").enabled = this.alternatives.length > 0;
};
