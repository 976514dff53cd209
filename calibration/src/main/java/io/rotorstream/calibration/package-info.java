/**
 * Checks a generator's model against recorded disturbances, and corrects it. A {@link
 * io.rotorstream.calibration.Survey} finds the disturbances, and a {@link io.rotorstream.calibration.Calibrator} fits
 * the model to them.
 */
@NullMarked
package io.rotorstream.calibration;

import org.jspecify.annotations.NullMarked;
