// A client of the service. It calls nothing of QCAD's, so any engine can run it.

/**
 * `network.exchange(host, port, text)` sends the text, and returns all that comes back.
 * `network.pause(milliseconds)` waits, and `network.isCancelled` ends the search.
 */
function PlanSearch(network, address, token) {
    var parts = /^(?:http:\/\/)?(\[[0-9a-f:.]+\]|[\w.\-]+)(?::(\d{1,5}))?(\/[!-~]*)?$/i
        .exec(address.trim());
    if (!parts || Number(parts[2]) > 65535) {
        throw new Error("'" + address + "' is not an address such as http://127.0.0.1:8000.");
    }
    if (!/^[ -~]*$/.test(token.trim())) {
        throw new Error("The token may hold only ASCII letters, digits and punctuation.");
    }
    this.network = network;
    this.address = address.trim();
    this.host = parts[1];
    this.port = Number(parts[2] || 80);
    this.prefix = (parts[3] || "").replace(/\/$/, "");
    this.token = token.trim();
    this.warnings = [];
}

PlanSearch.POLL_MILLISECONDS = 200;

/**
 * The alternatives, best first, each as {wishes, svg, dxf}, or none if it was cancelled.
 * It calls `report(message, fraction)` as it goes, and leaves no session on the service.
 */
PlanSearch.prototype.run = function(csv, site, count, seed, report) {
    report("Reading the table", null);
    var reading = this.json("POST", "/blueprint/read?name=table.csv&units=" + site.units, csv);
    this.warnings = reading.messages;
    reading.blueprint.boundary = site.boundary;
    var request = JSON.stringify({blueprint: reading.blueprint, count: count, seed: seed});
    var session = "/session/" + this.json("POST", "/session/new", request).id;
    try {
        var alternatives = this.wait(session, report) ? this.alternatives(session, report) : [];
        return this.network.isCancelled ? [] : alternatives;
    } finally {
        this.forget(session);
    }
};

PlanSearch.prototype.wait = function(session, report) {
    while (!this.network.isCancelled) {
        var status = this.json("GET", session + "/status");
        var message = status.messages[status.messages.length - 1];
        if (status.state === "done") {
            return true;
        }
        if (status.state !== "queued" && status.state !== "running") {
            throw new Error(message);
        }
        report(message, status.fraction);
        this.network.pause(PlanSearch.POLL_MILLISECONDS);
    }
    return false;
};

PlanSearch.prototype.alternatives = function(session, report) {
    report("Fetching the plans", null);
    var alternatives = this.json("GET", session + "/solution").layouts.map(function(layout) {
        var lists = layout.floors.map(function(floor) { return floor.wishes; });
        return {wishes: Array.prototype.concat.apply([], lists)};
    });
    ["svg", "dxf"].forEach(function(format) {
        for (var n = 0; n < alternatives.length && !this.network.isCancelled; n++) {
            var route = session + "/download/" + format + "?plan=" + (n + 1);
            alternatives[n][format] = this.ask("GET", route);
        }
    }, this);
    return alternatives;
};

PlanSearch.prototype.forget = function(session) {
    try {
        this.ask("DELETE", session + "/delete");
    } catch (error) {
        // The service forgets it in time anyway.
    }
};

PlanSearch.prototype.json = function(method, route, body) {
    return this.parsed(this.ask(method, route, body));
};

/** QCAD on Qt 6 gives scripts sockets but no HTTP client. HTTP/1.0 has no chunks to join. */
PlanSearch.prototype.ask = function(method, route, body) {
    var head = [
        method + " " + this.prefix + route + " HTTP/1.0",
        "Host: " + this.host + ":" + this.port,
        "Content-Length: " + PlanSearch.byteCount(body || "")
    ].concat(this.token ? ["Authorization: Bearer " + this.token] : []);
    var request = head.join("\r\n") + "\r\n\r\n" + (body || "");
    var reply;
    try {
        reply = this.network.exchange(this.host.replace(/[\[\]]/g, ""), this.port, request);
    } catch (error) {
        throw new Error("Cannot reach the service at " + this.address + ": " + error.message);
    }
    return this.content(reply);
};

PlanSearch.prototype.content = function(reply) {
    var status = /^HTTP\/1\.\d (\d+)/.exec(reply.slice(0, 20));
    var end = reply.indexOf("\r\n\r\n");
    if (!status || end < 0) {
        throw this.stranger();
    }
    var content = reply.slice(end + 4);
    var length = /\ncontent-length: *(\d+)/i.exec(reply.slice(0, end));
    if (length && PlanSearch.byteCount(content) < Number(length[1])) {
        throw new Error("The reply from " + this.address + " was cut short.");
    }
    if (status[1] === "401") {
        throw new Error("The service needs its token, which is missing or wrong.");
    }
    if (status[1] !== "200") {
        var detail = this.parsed(content).detail;
        throw detail ? new Error(detail) : this.stranger();
    }
    return content;
};

PlanSearch.prototype.parsed = function(content) {
    try {
        return JSON.parse(content);
    } catch (error) {
        throw this.stranger();
    }
};

PlanSearch.prototype.stranger = function() {
    return new Error("What answers at " + this.address + " is not the floor plan service.");
};

/** In UTF-8. */
PlanSearch.byteCount = function(text) {
    return text.length + (text.match(/[^ -~\t\r\n]+/g) || []).reduce(function(extra, run) {
        return extra + encodeURIComponent(run).length / 3 - run.length;
    }, 0);
};
