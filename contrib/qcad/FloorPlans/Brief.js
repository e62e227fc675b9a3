// Makes a brief of cells and lines. It calls nothing of QCAD's, so any engine can run it.

var PlanBrief = {
    MILLIMETRES: {m: 1000, ft: 304.8},
    GAP: 1,  // millimetres, as is the next
    CHORD_ERROR: 20
};

/** The rows in text copied from a spreadsheet, which quotes a cell that has a line break. */
PlanBrief.cells = function(text) {
    var cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/g;
    var lines = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "") + "\n";
    var rows = [[]];
    for (var match = cell.exec(lines); match; match = cell.exec(lines)) {
        rows[rows.length - 1].push(match[1] ? match[1].replace(/""/g, '"') : match[2] || "");
        if (match[3] === "\n") {
            rows.push([]);
        }
    }
    return rows.slice(0, -1);
};

/** Each cell keeps its place, so that the service's refusals name the right one. */
PlanBrief.csv = function(rows) {
    return rows.map(function(row) {
        return row.map(function(cell) {
            return cell && '"' + cell.replace(/"/g, '""') + '"';
        }).join(",") + "\n";
    }).join("");
};

/**
 * The `units` and the `boundary` of a blueprint. The largest ring is the outline, and the others
 * are its holes.
 *
 * A curve is {start, end} or {centre, radius, angle, sweep}, in a unit of so many `millimetres`.
 */
PlanBrief.site = function(curves, millimetres, isMetric) {
    var units = isMetric ? "m" : "ft";
    var scale = millimetres / PlanBrief.MILLIMETRES[units];
    var paths = curves.map(function(curve) {
        return curve.centre ? PlanBrief.chords(curve, millimetres) : [curve.start, curve.end];
    });
    var rings = PlanBrief.rings(paths, PlanBrief.GAP / millimetres).map(function(ring) {
        return ring.map(function(point) { return [point[0] * scale, point[1] * scale]; });
    });
    if (rings.length === 0) {
        throw new Error("Select the outline first: a closed polyline, or lines that meet.");
    }
    rings.sort(function(a, b) { return PlanBrief.area(b) - PlanBrief.area(a); });
    return {units: units, boundary: {polygon: rings[0], holes: rings.slice(1)}};
};

PlanBrief.chords = function(arc, millimetres) {
    var error = Math.min(PlanBrief.CHORD_ERROR / millimetres / arc.radius, 0.05);
    var count = Math.ceil(Math.abs(arc.sweep) / (2 * Math.acos(1 - error)));
    var points = [];
    for (var n = 0; n <= count; n++) {
        var angle = arc.angle + arc.sweep * n / count;
        points.push([
            arc.centre[0] + arc.radius * Math.cos(angle),
            arc.centre[1] + arc.radius * Math.sin(angle)
        ]);
    }
    return points;
};

/** Joins paths end to end, in whatever order and direction they were drawn. */
PlanBrief.rings = function(paths, gap) {
    function meet(a, b) {
        return Math.abs(a[0] - b[0]) <= gap && Math.abs(a[1] - b[1]) <= gap;
    }

    function takeFrom(end) {
        for (var n = 0; n < left.length; n++) {
            if (meet(end, left[n][0])) {
                return left.splice(n, 1)[0];
            }
            if (meet(end, left[n][left[n].length - 1])) {
                return left.splice(n, 1)[0].reverse();
            }
        }
        var place = end.map(function(value) { return Number(value.toFixed(3)); }).join(", ");
        throw new Error("The outline is not closed: a line ends at " + place + ".");
    }

    var left = paths.filter(function(path) { return path.length > 2 || !meet(path[0], path[1]); });
    var rings = [];
    while (left.length > 0) {
        var ring = left.shift();
        while (!meet(ring[0], ring[ring.length - 1])) {
            ring = ring.concat(takeFrom(ring[ring.length - 1]).slice(1));
        }
        rings.push(ring.slice(0, -1));
    }
    return rings;
};

PlanBrief.area = function(ring) {
    return Math.abs(ring.reduce(function(sum, point, n) {
        var next = ring[(n + 1) % ring.length];
        return sum + (point[0] - next[0]) * (point[1] + next[1]) / 2;
    }, 0));
};
