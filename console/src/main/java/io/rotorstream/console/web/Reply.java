package io.rotorstream.console.web;

/** A whole answer. It is made before any of it is sent, so that no lock waits for a browser. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Reply(int status, String contentType, byte[] body) {
    static Reply json(int status, Object value) {
        return new Reply(status, "application/json", Json.bytes(value));
    }
}
