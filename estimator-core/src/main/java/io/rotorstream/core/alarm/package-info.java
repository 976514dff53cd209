/**
 * Turns estimates into alarms: each generator's in an {@link AlarmMonitor}, and what that boils them down to in one
 * {@link GridMonitor} for each synchronous grid.
 */
@NullMarked
package io.rotorstream.core.alarm;

import org.jspecify.annotations.NullMarked;
