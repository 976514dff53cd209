package io.rotorstream.formats.recording;

import io.rotorstream.formats.fleet.Transformer;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.schemas.Frame;
import java.util.Map;

/**
 * Turns what a PMU measured into a frame: per unit on the machine's base, with the current flowing out of the machine,
 * and at its terminals even where the PMU is beyond the step-up transformer. Every reader goes through here.
 *
 * <p>The frames' frequency, field voltage and torque are NaN, for the caller to set.
 */
public final class FrameConverter {
    /** A CSV with this column has been through here, and must not be reversed or referred a second time. */
    public static final String REFERRED_COLUMN = "at_terminals";

    private final Unit unit;
    private final double baseVolts;
    private final double baseAmps;

    public FrameConverter(Unit unit) {
        this.unit = unit;
        Transformer transformer = unit.source().transformer();
        double kv = transformer == null ? unit.generator().kv() : transformer.kvHigh();
        baseVolts = 1e3 * kv / Math.sqrt(3);
        baseAmps = 1e6 * unit.generator().mva() / (3 * baseVolts);
    }

    /** One per unit where the PMU is, line to neutral. */
    public double baseVolts() {
        return baseVolts;
    }

    /** One per unit of the machine's rating, where the PMU is. */
    public double baseAmps() {
        return baseAmps;
    }

    /** From positive-sequence phasors in primary volts, line to neutral, and amperes. */
    Frame fromVoltsAndAmps(long timeUs, Phasor volts, Phasor amps) {
        return fromPerUnit(timeUs, volts.scaled(1 / baseVolts), amps.scaled(1 / baseAmps));
    }

    /** From a per-unit voltage and three-phase power: I = conj(S / V). With no voltage, the current is unknown. */
    public Frame fromPower(long timeUs, Phasor voltage, double megawatts, double megavars) {
        Phasor conjugatePower = Phasor.rectangular(megawatts, -megavars)
                .scaled(1 / unit.generator().mva());
        Phasor current = voltage.magnitude() > 0
                ? conjugatePower.scaled(1 / voltage.magnitude()).turned(voltage.angle())
                : Phasor.MISSING;
        return fromPerUnit(timeUs, voltage, current);
    }

    /** From phasors in per unit of {@link #baseVolts} and {@link #baseAmps}. */
    public Frame fromPerUnit(long timeUs, Phasor voltage, Phasor current) {
        Phasor outflow = unit.source().reversedCurrent() ? current.turned(Math.PI) : current;
        Transformer transformer = unit.source().transformer();
        if (transformer == null) {
            return frame(timeUs, voltage, outflow);
        }
        // V_low = (V_high + Z I) n e^(-j shift) and I_low = I e^(-j shift) / n, with Z on the machine's MVA.
        Phasor impedance = Phasor.rectangular(transformer.r(), transformer.x())
                .scaled(unit.generator().mva() / transformer.mva());
        double ratio = transformer.kvLow() / unit.generator().kv();
        double lag = -Math.toRadians(transformer.shiftDeg());
        return frame(
                timeUs,
                voltage.plus(impedance.times(outflow)).scaled(ratio).turned(lag),
                outflow.scaled(1 / ratio).turned(lag));
    }

    private Frame frame(long timeUs, Phasor voltage, Phasor current) {
        return new Frame(
                unit.id(),
                timeUs,
                voltage.magnitude(),
                voltage.angle(),
                current.magnitude(),
                current.angle(),
                Double.NaN,
                Double.NaN,
                Double.NaN,
                Map.of(),
                false,
                false);
    }
}
