package io.rotorstream.formats.c37118;

import java.time.LocalDate;

/**
 * Keeps one stream's time rising through an added leap second, which repeats a second's stamps. The repeat is stamped
 * one second later, and that lead is then given back evenly over 1,000 seconds, so no step is off by more than 0.1%.
 */
public final class LeapSeconds {
    private static final int DELETED = 0x40;
    private static final int OCCURRED = 0x20;
    private static final int PENDING = 0x10;
    private static final long SECOND = 1_000_000;
    private static final long DAY = 86_400 * SECOND;
    private static final long SLEW = 1000 * SECOND;
    private static final long NONE = Long.MIN_VALUE / 2;

    private long previousUs = NONE;
    private int previousFlags;
    private long repeatedSecondUs = NONE;

    /**
     * The time to use for a stamp. Give it the stamps in the order in which they came.
     *
     * @param timeFlags the top byte of FRACSEC
     */
    public long unfold(long timeUs, int timeFlags) {
        long second = timeUs - Math.floorMod(timeUs, SECOND);
        if (previousUs == NONE) {
            joinSlew(timeUs, timeFlags);
        } else if ((announces(timeFlags) || announces(previousFlags))
                && previousUs - timeUs >= SECOND / 2
                && previousUs - second < SECOND
                && Math.abs(timeUs - repeatedSecondUs) > SLEW) {
            repeatedSecondUs = second;
        }
        previousUs = timeUs;
        previousFlags = timeFlags;
        if (timeUs < repeatedSecondUs) {
            return timeUs;
        }
        // Some clocks repeat the day's last second and some the next day's first; all slew from midnight.
        long slewStart = repeatedSecondUs + ((repeatedSecondUs + SECOND) % DAY == 0 ? SECOND : 0);
        long slewed = Math.max(0, Math.min(SLEW, timeUs - slewStart));
        return timeUs + SECOND - slewed * SECOND / SLEW;
    }

    /** A stream that is opened during the slew must agree with those that saw the leap. */
    private void joinSlew(long timeUs, int timeFlags) {
        long day = Math.floorDiv(timeUs, DAY);
        if ((timeFlags & (OCCURRED | DELETED)) == OCCURRED
                && LocalDate.ofEpochDay(day).getDayOfMonth() == 1) {
            repeatedSecondUs = day * DAY;
        }
    }

    private static boolean announces(int timeFlags) {
        return (timeFlags & DELETED) == 0 && (timeFlags & (PENDING | OCCURRED)) != 0;
    }
}
