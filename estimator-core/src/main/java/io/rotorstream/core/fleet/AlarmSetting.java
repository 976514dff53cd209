package io.rotorstream.core.fleet;

import java.io.Serializable;

/**
 * When one kind of alarm is raised and cleared.
 *
 * @param limit in the unit of what the alarm watches
 * @param deadband the share of the limit by which the value must be back past it before the alarm clears
 * @param onDelay seconds for which the condition must hold
 * @param offDelay seconds for which it must have ended
 */
public record AlarmSetting(boolean enabled, double limit, double deadband, double onDelay, double offDelay)
        implements Serializable {}
