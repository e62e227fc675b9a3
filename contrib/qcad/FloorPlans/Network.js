// The network that PlanSearch needs, made of Qt's sockets. The dialog stays alive while it waits.

function PlanNetwork() {
    this.isCancelled = false;
}

PlanNetwork.REPLY_MILLISECONDS = 90000;  // the service gives itself 60 s to read or write a file
PlanNetwork.GRACE_MILLISECONDS = 2000;  // once cancelled, to learn the session's id and delete it

PlanNetwork.prototype.pause = function(milliseconds) {
    var loop = new QEventLoop();
    var timer = new QTimer();
    timer.timeout.connect(function() { loop.quit(); });
    timer.start(milliseconds);
    loop.exec();
    timer.stop();
    destr(timer);
    destr(loop);
};

PlanNetwork.prototype.exchange = function(host, port, text) {
    var socket = new QTcpSocket();
    try {
        // The application's proxy is for the web, and should not see the token.
        socket.setProxy(new QNetworkProxy(QNetworkProxy.NoProxy));
        socket.connectToHost(host, port);
        var stream = new QTextStream(socket);
        setUtf8Codec(stream);
        this.waitFor(socket, QAbstractSocket.ConnectedState);
        if (PlanNetwork.isIn(socket, QAbstractSocket.ConnectedState)) {
            stream.writeString(text);
            stream.flush();
            this.waitFor(socket, QAbstractSocket.UnconnectedState);
        }
        if (Number(socket.bytesAvailable()) === 0) {
            throw new Error(socket.errorString());
        }
        return stream.readAll();
    } finally {
        socket.abort();
        destr(socket);
    }
};

PlanNetwork.isIn = function(socket, state) {
    return Number(socket.state()) === Number(state);
};

/** Until the socket is in that state, or has closed. */
PlanNetwork.prototype.waitFor = function(socket, state) {
    var start = Date.now();
    var closed = QAbstractSocket.UnconnectedState;
    while (!PlanNetwork.isIn(socket, state) && !PlanNetwork.isIn(socket, closed)) {
        var limit = PlanNetwork[this.isCancelled ? "GRACE_MILLISECONDS" : "REPLY_MILLISECONDS"];
        if (Date.now() - start > limit) {
            throw new Error("it did not answer in time");
        }
        this.pause(10);
    }
};
