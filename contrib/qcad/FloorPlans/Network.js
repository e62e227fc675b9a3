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
        stream.writeString(text);
        stream.flush();
        this.waitUntilClosed(socket);
        if (Number(socket.bytesAvailable()) === 0) {
            throw new Error(socket.errorString());
        }
        return stream.readAll();
    } finally {
        socket.abort();
        destr(socket);
    }
};

PlanNetwork.prototype.waitUntilClosed = function(socket) {
    var start = Date.now();
    while (Number(socket.state()) !== Number(QAbstractSocket.UnconnectedState)) {
        var limit = PlanNetwork[this.isCancelled ? "GRACE_MILLISECONDS" : "REPLY_MILLISECONDS"];
        if (Date.now() - start > limit) {
            throw new Error("it did not answer in time");
        }
        this.pause(10);
    }
};
