package io.rotorstream.core.tracking;

import java.util.List;
import java.util.stream.IntStream;

/** What a tracker made of one frame. The tracker writes over it at its next frame. */
public final class StateEstimate {
    /** Indexes of the states that every synchronous machine has. */
    public static final int ROTOR_ANGLE = 0;

    public static final int LOAD_ANGLE = 1;
    public static final int SPEED = 2;
    public static final int EQP = 3;
    public static final int EDP = 4;
    public static final int PSI1D = 5;
    public static final int PSI2Q = 6;
    public static final int EFD = 7;
    public static final int TM = 8;

    /** The bit of {@link #corrections} that follows those of the four sensors. */
    static final int CLOCK = 1 << 4;

    private static final List<String> STATE_NAMES = List.of(
            "rotor_angle_rad",
            "load_angle_rad",
            "speed_pu",
            "eqp_pu",
            "edp_pu",
            "psi1d_pu",
            "psi2q_pu",
            "efd_pu",
            "tm_pu");
    private static final List<String> SIGNAL_NAMES = List.of("v_pu", "v_rad", "i_pu", "i_rad", "efd_pu", "tm_pu");
    private static final List<String> CORRECTION_NAMES = List.of("current", "voltage", "efd", "tm", "clock");
    private static final List<List<String>> CORRECTION_LISTS = IntStream.range(0, 2 * CLOCK)
            .mapToObj(bits -> IntStream.of(1, 0, 2, 3, 4)
                    .filter(bit -> (bits >> bit & 1) != 0)
                    .mapToObj(CORRECTION_NAMES::get)
                    .toList())
            .toList();

    private final double[] values = new double[STATE_NAMES.size()];
    private final double[] sds = new double[STATE_NAMES.size()];
    private final double[] measured = new double[SIGNAL_NAMES.size()];
    /** Current, then voltage, in rectangular parts. */
    final double[] phasors = new double[4];

    long timeMicros;
    Status status = Status.INITIALIZING;
    int corrections;
    double clockOffset;
    double surprise;
    boolean modelOff;
    boolean started;

    StateEstimate() {}

    void begin(Reading reading) {
        timeMicros = reading.timeMicros();
        measured[0] = reading.voltageMagnitude();
        measured[1] = reading.voltageAngle();
        measured[2] = reading.currentMagnitude();
        measured[3] = reading.currentAngle();
        measured[4] = reading.measuredEfd();
        measured[5] = reading.measuredTm();
        corrections = 0;
        surprise = 0;
        modelOff = false;
        started = false;
    }

    void set(int state, double value, double sd) {
        values[state] = value;
        sds[state] = sd;
    }

    public long timeMicros() {
        return timeMicros;
    }

    public Status status() {
        return status;
    }

    /** What was found bad in this frame and repaired: {@code voltage}, {@code current}, {@code efd}, {@code tm}, {@code clock}. */
    public List<String> corrected() {
        return CORRECTION_LISTS.get(corrections);
    }

    /** Each name ends in its unit. */
    public List<String> stateNames() {
        return STATE_NAMES;
    }

    public double value(int state) {
        return values[state];
    }

    public double sd(int state) {
        return sds[state];
    }

    public List<String> signalNames() {
        return SIGNAL_NAMES;
    }

    /** A signal as the frame had it, which may be NaN or absurd. */
    public double measured(int signal) {
        return measured[signal];
    }

    /** A signal as the filter has it. */
    public double estimated(int signal) {
        return switch (signal) {
            case 0 -> Math.sqrt(phasors[2] * phasors[2] + phasors[3] * phasors[3]);
            case 1 -> Math.atan2(phasors[3], phasors[2]);
            case 2 -> Math.sqrt(phasors[0] * phasors[0] + phasors[1] * phasors[1]);
            case 3 -> Math.atan2(phasors[1], phasors[0]);
            case 4 -> values[EFD];
            case 5 -> values[TM];
            default -> throw new IndexOutOfBoundsException(signal);
        };
    }

    /** The radians by which clock jumps have turned the phasors, and the rotor angle with them; 0 when in time. */
    public double clockOffset() {
        return clockOffset;
    }

    /** The squared innovation over its expected value: near 1 when all is well, and 0 when nothing could be checked. */
    public double surprise() {
        return surprise;
    }

    /** Whether the frame could be squared with the model only by allowing that the model is off. */
    public boolean modelOff() {
        return modelOff;
    }

    /** Whether the filter started, or started again, from this frame. */
    public boolean started() {
        return started;
    }
}
