/** What all recordings share, whatever their format: opening, per-unit conversion, checks and sorting. */
@NullMarked
package io.rotorstream.formats.recording;

import org.jspecify.annotations.NullMarked;
