/** Several filters side by side on one recording. */
@NullMarked
package io.rotorstream.cli.compare;

import org.jspecify.annotations.NullMarked;
