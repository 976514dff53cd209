/** COMTRADE (IEEE C37.111) of 1991, 1999 and 2013, holding waveforms or phasors. */
@NullMarked
package io.rotorstream.formats.comtrade;

import org.jspecify.annotations.NullMarked;
