/** PSS/E's power-flow (raw) and dynamics (dyr) files. */
@NullMarked
package io.rotorstream.formats.psse;

import org.jspecify.annotations.NullMarked;
