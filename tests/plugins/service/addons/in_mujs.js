// Runs the QCAD add-on's logic as its dialog would. The engine has no sockets, so each request
// is printed, and the test carries it to the service and leaves the reply in a file.

var given = JSON.parse(read("case.json"));
load(given.folder + "/Brief.js");
load(given.folder + "/Search.js");

function call(message) {
    print(JSON.stringify(message));
    readline();
    return read("reply.txt");
}

var network = {
    isCancelled: false,
    pause: function(milliseconds) { call({pause: milliseconds}); },
    exchange: function(host, port, text) {
        var reply = call({host: host, port: port, text: text});
        if (reply.indexOf("failed: ") === 0) {
            throw new Error(reply.slice(8));
        }
        return reply;
    }
};

var seen = {reports: []};
try {
    seen.cells = PlanBrief.cells(given.pasted);
    seen.site = PlanBrief.site(given.curves, given.millimetres, given.is_metric);
    var search = new PlanSearch(network, given.address, given.token);
    seen.alternatives = search.run(PlanBrief.csv(seen.cells), seen.site, 2, 0, function(message) {
        seen.reports.push(message);
        network.isCancelled = given.cancel_at === seen.reports.length;
    });
    seen.warnings = search.warnings;
} catch (error) {
    seen.refusal = error.message;
}
print(JSON.stringify({seen: seen}));
