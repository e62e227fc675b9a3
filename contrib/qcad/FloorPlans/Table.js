// The table of rooms. As in a spreadsheet, the headings are cells too, so any can be pasted.

function PlanTable(widget, rows) {
    this.widget = widget;
    this.put(rows, 0, 0);
}

PlanTable.HEADINGS = ["Room", "Qty", "Area", "Length", "Width", "Adjacent to", "Away from"];
PlanTable.SPARE_ROWS = 12;

/** At the current cell. Several rows pasted into the first cell replace the whole table. */
PlanTable.prototype.paste = function(text) {
    var rows = PlanBrief.cells(text);
    var row = Math.max(this.widget.currentRow(), 0);
    var column = Math.max(this.widget.currentColumn(), 0);
    if (row === 0 && column === 0 && rows.length > 1) {
        this.widget.clearContents();
    }
    this.put(rows, row, column);
};

PlanTable.prototype.clearSelected = function() {
    this.widget.selectedItems().forEach(function(item) { item.setText(""); });
};

/** Keeps empty rows below `row`, and an empty column to the right of `column`. */
PlanTable.prototype.makeRoom = function(row, column) {
    var widget = this.widget;
    widget.rowCount = Math.max(widget.rowCount, row + 1 + PlanTable.SPARE_ROWS);
    while (widget.columnCount < column + 2) {
        var n = widget.columnCount++;
        var first = n < 26 ? "" : String.fromCharCode(64 + Math.floor(n / 26));
        var letters = first + String.fromCharCode(65 + n % 26);
        widget.setHorizontalHeaderItem(n, new QTableWidgetItem(letters));
    }
};

PlanTable.prototype.put = function(rows, top, left) {
    rows.forEach(function(cells, row) {
        cells.forEach(function(text, column) {
            if (text || !isNull(this.widget.item(top + row, left + column))) {
                this.makeRoom(top + row, left + column);
                this.widget.setItem(top + row, left + column, new QTableWidgetItem(text));
            }
        }, this);
    }, this);
};

PlanTable.prototype.rows = function() {
    var rows = [];
    for (var row = 0; row < this.widget.rowCount; row++) {
        rows.push([]);
        for (var column = 0; column < this.widget.columnCount; column++) {
            var item = this.widget.item(row, column);
            rows[row].push(isNull(item) ? "" : item.text());
        }
    }
    return rows;
};
