/** The grid's algebraic equations: the power flow, and bus voltages from injected currents. */
@NullMarked
package io.rotorstream.simulator.network;

import org.jspecify.annotations.NullMarked;
