package io.rotorstream.formats.comtrade;

import java.io.IOException;

/** The data in one of their encodings. */
interface Rows {
    /** Fills in the next row as it is stored; false at the end. */
    boolean read(Row row) throws IOException;
}
