/** Simulated PMUs and concentrators that speak C37.118.2 on loopback. */
@NullMarked
package io.rotorstream.simulator.pmu;

import org.jspecify.annotations.NullMarked;
