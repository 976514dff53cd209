/** The calibrate command, and the files that it writes. */
@NullMarked
package io.rotorstream.cli.calibrate;

import org.jspecify.annotations.NullMarked;
