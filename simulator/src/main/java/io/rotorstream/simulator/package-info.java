/** Simulated grids and their sensors. Start at {@link io.rotorstream.simulator.Scenario}. */
@NullMarked
package io.rotorstream.simulator;

import org.jspecify.annotations.NullMarked;
