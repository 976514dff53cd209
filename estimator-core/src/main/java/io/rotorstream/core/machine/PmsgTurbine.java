package io.rotorstream.core.machine;

import static io.rotorstream.core.machine.ParameterSpec.optional;
import static io.rotorstream.core.machine.ParameterSpec.required;

import io.rotorstream.core.model.Channel;
import io.rotorstream.core.model.ChannelModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.Sensor.Role;
import io.rotorstream.core.model.State;
import java.util.Arrays;
import java.util.List;

/**
 * A direct-drive wind turbine with a permanent-magnet generator and a full converter (Huang and Lin, section III-B).
 * docs/models.md has the equations. Its parameters are SI; its states and channels are per unit of the rated power,
 * peak phase voltage, rotor speed and DC voltage.
 */
public final class PmsgTurbine implements ChannelModel {
    /** The states. */
    public static final int SPEED = 0;

    public static final int ISD = 1;
    public static final int ISQ = 2;
    public static final int IGD = 3;
    public static final int IGQ = 4;
    public static final int VDC = 5;

    /** The measurements, in order. The converter's voltages are means over the step that ends at the frame. */
    public static final List<Channel> CHANNELS = List.of(
            new Channel("wind_mps", "wind", 0, 75, 0.5, false),
            new Channel("pitch_deg", "pitch", -10, 100, 0.1, false),
            electrical("vsd_pu", "stator_voltage", true),
            electrical("vsq_pu", "stator_voltage", true),
            electrical("vcd_pu", "converter_voltage", true),
            electrical("vcq_pu", "converter_voltage", true),
            electrical("vgd_pu", "grid_voltage", true),
            electrical("vgq_pu", "grid_voltage", true),
            electrical("rotor_speed_pu", "rotor_speed", false),
            electrical("isd_pu", "stator_current", true),
            electrical("isq_pu", "stator_current", true),
            new Channel("vdc_pu", "dc_voltage", 0.2, 3, 0.005, true),
            electrical("p_pu", "power", false),
            electrical("igd_pu", "grid_current", false),
            electrical("igq_pu", "grid_current", false));

    static final List<ParameterSpec> PARAMETERS = List.of(
            required("rpm", 4, 2000),
            required("pole_pairs", 2, 200),
            required("psi", 0.2, 50),
            optional("Rs", 0.5),
            required("Ld", 2e-5, 0.05),
            required("Lq", 2e-5, 0.05),
            required("J", 10, 1e9),
            optional("B", 1e6),
            required("radius", 5, 150),
            required("air_density", 0.8, 1.5),
            required("Lg", 1e-5, 0.01),
            optional("Rg", 0.2),
            required("C", 1e-3, 1),
            required("Vdc", 500, 10_000));

    private static final int WIND = 0;
    private static final int PITCH = 1;
    private static final int STATOR_VOLTAGE = 2;
    private static final int CONVERTER_VOLTAGE = 4;
    private static final int GRID_VOLTAGE = 6;
    private static final int MEASURED_SPEED = 8;
    private static final int STATOR_CURRENT = 9;
    private static final int DC_VOLTAGE = 11;
    private static final int GRID_CURRENT = 13;

    private static final int STATES = VDC + 1;
    private static final Layout LAYOUT = new Layout(
            List.of(
                    State.of("rotor_speed", 2e-3).adapting(1e-3, 0.05).withModelError(0.01),
                    current("isd"),
                    current("isq"),
                    current("igd"),
                    current("igq"),
                    State.of("vdc", 0.01).adapting(0.005, 0.5).withModelError(0.05)),
            List.of(
                    Sensor.input("wind", Role.TRANSITION_INPUT, 1, 2),
                    Sensor.input("pitch", Role.TRANSITION_INPUT, 1, 1),
                    Sensor.input("stator_voltage", Role.TRANSITION_INPUT, 2, 0.2),
                    Sensor.input("converter_voltage", Role.TRANSITION_INPUT, 2, 0.1),
                    Sensor.input("grid_voltage", Role.SHARED_INPUT, 2, 0.02),
                    Sensor.output("rotor_speed", 1),
                    Sensor.output("stator_current", 2),
                    Sensor.output("dc_voltage", 1),
                    Sensor.output("power", 1),
                    Sensor.output("grid_current", 2)));

    private static final double BEST_TIP_SPEED_RATIO = 8.1;
    /** Radians of the grid's voltage. The filter inductor's current rings at that frequency. */
    private static final double LONGEST_SUBSTEP = 0.4;
    /** Keeps the equations finite where they divide by speed, wind or voltage. */
    private static final double SMALL = 0.05;

    private final double tipSpeed;
    private final double windPower;
    private final double perInertia;
    private final double friction;
    private final double electricalSpeed;
    private final double emf;
    private final double rs;
    private final double xd;
    private final double xq;
    private final double gridSpeed;
    private final double rg;
    private final double xg;
    private final double perCapacitance;
    private final double[] rates = new double[STATES];
    private final double[] trial = new double[STATES];
    private final double[] sum = new double[STATES];

    /** Takes parameters in which {@link MachineKind#check} finds nothing impossible; {@code kv} is line to line. */
    public PmsgTurbine(Parameters p, double mva, double kv, double frequencyHz) {
        double watts = mva * 1e6;
        double ohms = kv * kv / mva;
        double speed = p.get("rpm") * Math.PI / 30;
        tipSpeed = speed * p.get("radius");
        windPower = 0.5 * p.get("air_density") * Math.PI * p.get("radius") * p.get("radius") / watts;
        perInertia = watts / (p.get("J") * speed * speed);
        friction = p.getOr("B", 0) * speed * speed / watts;
        electricalSpeed = p.get("pole_pairs") * speed;
        emf = p.get("psi") * electricalSpeed / (kv * 1e3 * Math.sqrt(2.0 / 3));
        rs = p.getOr("Rs", 0) / ohms;
        xd = electricalSpeed * p.get("Ld") / ohms;
        xq = electricalSpeed * p.get("Lq") / ohms;
        gridSpeed = 2 * Math.PI * frequencyHz;
        rg = p.getOr("Rg", 0) / ohms;
        xg = gridSpeed * p.get("Lg") / ohms;
        perCapacitance = watts / (p.get("C") * p.get("Vdc") * p.get("Vdc"));
    }

    private static Channel electrical(String name, String sensor, boolean needed) {
        return new Channel(name, sensor, -3, 3, 0.005, needed);
    }

    private static State current(String name) {
        return State.of(name, 0.02).adapting(0.01, 1).withModelError(0.3);
    }

    @Override
    public Layout layout() {
        return LAYOUT;
    }

    @Override
    public List<Channel> channels() {
        return CHANNELS;
    }

    /** Runge-Kutta. The grid's voltage runs in a straight line over the step, and the wind's torque is held. */
    @Override
    public void advance(double[] point, double[] inputs, double seconds) {
        double torque = windTorque(point[SPEED], inputs[WIND], inputs[PITCH]);
        int substeps = (int) Math.ceil(seconds * gridSpeed / LONGEST_SUBSTEP);
        double step = seconds / substeps;
        for (int n = 0; n < substeps; n++) {
            System.arraycopy(point, 0, trial, 0, STATES);
            Arrays.fill(sum, 0);
            for (int stage = 0; stage < 4; stage++) {
                boolean middle = stage == 1 || stage == 2;
                double share = (n + (middle ? 0.5 : stage / 3.0)) / substeps;
                double vgd = point[STATES] + share * (inputs[GRID_VOLTAGE] - point[STATES]);
                double vgq = point[STATES + 1] + share * (inputs[GRID_VOLTAGE + 1] - point[STATES + 1]);
                writeRates(trial, inputs, torque, vgd, vgq);
                for (int i = 0; i < STATES; i++) {
                    sum[i] += (middle ? 2 : 1) * rates[i];
                    trial[i] = point[i] + (stage < 2 ? step / 2 : step) * rates[i];
                }
            }
            for (int i = 0; i < STATES; i++) {
                point[i] += step / 6 * sum[i];
            }
        }
    }

    private void writeRates(double[] x, double[] inputs, double windTorque, double vgd, double vgq) {
        double vsd = inputs[STATOR_VOLTAGE];
        double vsq = inputs[STATOR_VOLTAGE + 1];
        double vcd = inputs[CONVERTER_VOLTAGE];
        double vcq = inputs[CONVERTER_VOLTAGE + 1];
        double torque = (emf - (xd - xq) * x[ISD]) * x[ISQ];
        rates[SPEED] = perInertia * (windTorque - torque - friction * x[SPEED]);
        rates[ISD] = electricalSpeed / xd * (-vsd - rs * x[ISD] + x[SPEED] * xq * x[ISQ]);
        rates[ISQ] = electricalSpeed / xq * (-vsq - rs * x[ISQ] + x[SPEED] * (emf - xd * x[ISD]));
        rates[IGD] = gridSpeed / xg * (vcd - vgd - rg * x[IGD] + xg * x[IGQ]);
        rates[IGQ] = gridSpeed / xg * (vcq - vgq - rg * x[IGQ] - xg * x[IGD]);
        double surplus = vsd * x[ISD] + vsq * x[ISQ] - vcd * x[IGD] - vcq * x[IGQ];
        rates[VDC] = perCapacitance * surplus / Math.max(SMALL, x[VDC]);
    }

    /** The fit of the power coefficient has a pole at a pitch of -1 degree, so a negative pitch counts as none. */
    private double windTorque(double speed, double wind, double pitch) {
        double w = Math.max(SMALL, speed);
        double v = Math.max(SMALL, wind);
        double beta = Math.max(0, pitch);
        double lambda = w * tipSpeed / v;
        double k = 1 / (lambda + 0.08 * beta) - 0.035 / (beta * beta * beta + 1);
        double cp = 0.5176 * (116 * k - 0.4 * beta - 5) * Math.exp(-21 * k) + 0.0068 * lambda;
        return windPower * cp * v * v * v / w;
    }

    @Override
    public void outputs(double[] point, double[] inputs, double[] outputs) {
        outputs[0] = point[SPEED];
        outputs[1] = point[ISD];
        outputs[2] = point[ISQ];
        outputs[3] = point[VDC];
        outputs[4] = inputs[GRID_VOLTAGE] * point[IGD] + inputs[GRID_VOLTAGE + 1] * point[IGQ];
        outputs[5] = point[IGD];
        outputs[6] = point[IGQ];
    }

    /** Needs the needed channels. A missing wind is taken as the one that suits the rotor's speed. */
    @Override
    public void guess(double[] measurements, double[] point, double[] deviations) {
        point[ISD] = measurements[STATOR_CURRENT];
        point[ISQ] = measurements[STATOR_CURRENT + 1];
        point[VDC] = measurements[DC_VOLTAGE];
        point[SPEED] = or(measurements[MEASURED_SPEED], (measurements[STATOR_VOLTAGE + 1] + rs * point[ISQ]) / emf);
        boolean blocked = idle(measurements);
        double dropD = blocked ? 0 : measurements[CONVERTER_VOLTAGE] - measurements[GRID_VOLTAGE];
        double dropQ = blocked ? 0 : measurements[CONVERTER_VOLTAGE + 1] - measurements[GRID_VOLTAGE + 1];
        point[IGD] = or(measurements[GRID_CURRENT], (rg * dropD + xg * dropQ) / (rg * rg + xg * xg));
        point[IGQ] = or(measurements[GRID_CURRENT + 1], (rg * dropQ - xg * dropD) / (rg * rg + xg * xg));
        System.arraycopy(measurements, GRID_VOLTAGE, point, STATES, 2);
        Arrays.fill(deviations, 0.05);
        deviations[IGD] = 0.3;
        deviations[IGQ] = 0.3;
        measurements[WIND] = or(measurements[WIND], point[SPEED] * tipSpeed / BEST_TIP_SPEED_RATIO);
        measurements[PITCH] = or(measurements[PITCH], 0);
    }

    private static double or(double value, double otherwise) {
        return Double.isNaN(value) ? otherwise : value;
    }

    /** At four fifths of rated speed, in the wind that suits it. */
    @Override
    public double[] ordinaryMeasurements() {
        double speed = 0.8;
        double wind = speed * tipSpeed / BEST_TIP_SPEED_RATIO;
        double isq = (windTorque(speed, wind, 0) - friction * speed) / emf;
        double vsq = speed * emf - rs * isq;
        // vsq isq = (1 + rg igd) igd
        double igd = 2 * vsq * isq / (1 + Math.sqrt(1 + 4 * rg * vsq * isq));
        return new double[] {wind, 0, speed * xq * isq, vsq, 1 + rg * igd, xg * igd, 1, 0, speed, 0, isq, 1, igd, igd, 0
        };
    }

    /** A blocked converter applies no voltage, though the grid's stands against it. */
    @Override
    public boolean idle(double[] measurements) {
        return Math.abs(measurements[CONVERTER_VOLTAGE]) + Math.abs(measurements[CONVERTER_VOLTAGE + 1]) < 0.2
                && Math.abs(measurements[STATOR_CURRENT]) + Math.abs(measurements[STATOR_CURRENT + 1]) < 0.1;
    }
}
