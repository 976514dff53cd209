/** The CSV files that Rotorstream writes. */
@NullMarked
package io.rotorstream.formats.output;

import org.jspecify.annotations.NullMarked;
