package io.rotorstream.formats.psse;

import java.util.List;

/**
 * A network and its dispatch, in per unit on {@code baseMva} and in radians. It holds only what is in service.
 */
public record PowerFlowCase(
        double baseMva,
        double frequencyHz,
        List<Bus> buses,
        List<Load> loads,
        List<Shunt> shunts,
        List<Branch> branches,
        List<Machine> machines) {

    public PowerFlowCase {
        buses = List.copyOf(buses);
        loads = List.copyOf(loads);
        shunts = List.copyOf(shunts);
        branches = List.copyOf(branches);
        machines = List.copyOf(machines);
    }

    /** What a power flow holds fixed at a bus. */
    public enum BusKind {
        /** Active and reactive power. */
        LOAD,
        /** Active power and voltage magnitude, while its machines are within their reactive limits. */
        GENERATOR,
        /** Voltage magnitude and angle. */
        SWING
    }

    /** A bus with its voltage, solved or guessed. Its base {@code kv} is line to line, and 0 where unknown. */
    public record Bus(int number, String name, double kv, BusKind kind, double voltage, double angle) {}

    /** Draws p + jq times the voltage magnitude to the power {@code exponent}: 0, 1 or 2. */
    public record Load(int bus, double p, double q, int exponent) {}

    /** The admittance g + jb to ground. A capacitor has positive b. */
    public record Shunt(int bus, double g, double b) {}

    /**
     * A line or transformer: an ideal ratio at the {@code from} end, whose voltage leads by {@code shift}, then the
     * impedance r + jx. The shunts at its ends are switched with it.
     */
    public record Branch(Shunt from, Shunt to, String circuit, double r, double x, double ratio, double shift) {
        /** A line or a transformer at its nominal ratio, with half of the {@code charging} at each end. */
        public static Branch line(int from, int to, String circuit, double r, double x, double charging) {
            return new Branch(new Shunt(from, 0, charging / 2), new Shunt(to, 0, charging / 2), circuit, r, x, 1, 0);
        }
    }

    /** A machine that delivers p + jq to its bus, and holds that at {@code voltage} within the limits on q. */
    public record Machine(
            int bus, String id, double mva, double p, double q, double qMin, double qMax, double voltage) {}
}
