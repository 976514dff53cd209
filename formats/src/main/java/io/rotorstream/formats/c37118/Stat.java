package io.rotorstream.formats.c37118;

/** The bits of a block's STAT word, and the time quality in a message's FRACSEC. */
public final class Stat {
    /** The values must not be used. */
    public static final int INVALID = 0x8000;

    public static final int CLOCK_LOST = 0x2000;
    public static final int CONFIGURATION_CHANGE = 0x0400;

    private static final int ANY_ERROR = 0xC000;
    private static final int TIMED_BY_ARRIVAL = 0x1000;
    private static final int MODIFIED = 0x0200;

    // The first codes that allow a time error of 100 us. A 1% total vector error is reached at 26 us.
    private static final int POOR_PMU_TIME = 4;
    private static final int POOR_MESSAGE_TIME = 6;

    private Stat() {}

    public static boolean isUsable(int stat) {
        return (stat & ANY_ERROR) == 0;
    }

    /** Whether angles are not to be trusted, by STAT or by the top byte of FRACSEC. */
    public static boolean isClockUnlocked(int stat, int timeFlags) {
        return (stat & (CLOCK_LOST | TIMED_BY_ARRIVAL)) != 0
                || (stat >> 6 & 7) >= POOR_PMU_TIME
                || (timeFlags & 0x0F) >= POOR_MESSAGE_TIME;
    }

    static boolean isModified(int stat) {
        return (stat & MODIFIED) != 0;
    }
}
