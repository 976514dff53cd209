package io.rotorstream.formats.csv;

/** A row that cannot be read, in a file that can. Cheap to throw, since there may be millions. */
final class UnreadableException extends Exception {
    private static final long serialVersionUID = 1;

    UnreadableException(String cause) {
        super(cause, null, false, false);
    }

    String why() {
        return String.valueOf(getMessage());
    }
}
