package io.rotorstream.schemas;

/** Bytes that are not a record of the expected kind. Cheap to throw, since a topic may be full of them. */
public final class UndecodableException extends Exception {
    private static final long serialVersionUID = 1;

    UndecodableException(String cause) {
        super(cause, null, false, false);
    }
}
