package io.rotorstream.formats.fleet;

import java.util.Locale;

/** The columns of a CSV recording. Of those that hold the same quantity, the first that a file has is read. */
public enum Column {
    TIME(Quantity.TIME),
    GENERATOR(Quantity.GENERATOR),
    V_PU(Quantity.VOLTAGE),
    V_KV(Quantity.VOLTAGE),
    V_V(Quantity.VOLTAGE),
    V_LN_KV(Quantity.VOLTAGE),
    V_LN_V(Quantity.VOLTAGE),
    V_DEG(Quantity.VOLTAGE_ANGLE),
    V_RAD(Quantity.VOLTAGE_ANGLE),
    V_IM(Quantity.VOLTAGE_ANGLE),
    I_PU(Quantity.CURRENT),
    I_KA(Quantity.CURRENT),
    I_A(Quantity.CURRENT),
    I_DEG(Quantity.CURRENT_ANGLE),
    I_RAD(Quantity.CURRENT_ANGLE),
    I_IM(Quantity.CURRENT_ANGLE),
    P_MW(Quantity.ACTIVE_POWER),
    Q_MVAR(Quantity.REACTIVE_POWER),
    FREQ_HZ(Quantity.FREQUENCY),
    EFD_PU(Quantity.FIELD_VOLTAGE),
    TM_PU(Quantity.TORQUE),
    STAT(Quantity.STATUS);

    /** What a column holds, in whichever unit. */
    public enum Quantity {
        TIME,
        GENERATOR,
        VOLTAGE,
        VOLTAGE_ANGLE,
        CURRENT,
        CURRENT_ANGLE,
        ACTIVE_POWER,
        REACTIVE_POWER,
        FREQUENCY,
        FIELD_VOLTAGE,
        TORQUE,
        STATUS
    }

    private final Quantity quantity;

    Column(Quantity quantity) {
        this.quantity = quantity;
    }

    public Quantity quantity() {
        return quantity;
    }

    /** The name in a header, and under {@code source.columns}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Whether it stands in the angle's place, and makes the magnitude's column the real part. Since that changes the
     * meaning of another column, it is read only where a source names it.
     */
    public boolean isImaginaryPart() {
        return this == V_IM || this == I_IM;
    }

    /** How many of a file's columns may stand for this one, other than one: a date and a time, or three phases. */
    public int parts() {
        return switch (quantity) {
            case TIME -> 2;
            case VOLTAGE, VOLTAGE_ANGLE, CURRENT, CURRENT_ANGLE -> 3;
            default -> 1;
        };
    }
}
