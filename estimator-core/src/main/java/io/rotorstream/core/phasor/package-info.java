/** Synchrophasors from sampled waveforms. Start at {@link io.rotorstream.core.phasor.PhasorMeter}. */
@NullMarked
package io.rotorstream.core.phasor;

import org.jspecify.annotations.NullMarked;
