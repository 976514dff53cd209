/** Exciters, stabilizers and governors, built from transfer-function blocks. */
@NullMarked
package io.rotorstream.simulator.control;

import org.jspecify.annotations.NullMarked;
