/** Recordings in CSV, as historians and spreadsheets save them. */
@NullMarked
package io.rotorstream.formats.csv;

import org.jspecify.annotations.NullMarked;
