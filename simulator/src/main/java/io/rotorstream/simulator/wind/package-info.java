/** A direct-drive wind turbine with its controls and instruments. */
@NullMarked
package io.rotorstream.simulator.wind;

import org.jspecify.annotations.NullMarked;
