package io.rotorstream.simulator.wind;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.MachineKind;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.core.machine.PmsgTurbine;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * A 2 MW, 690 V direct-drive turbine. Below rated wind its torque follows the peak of the power curve, and above it the
 * blades pitch. The grid's converter holds the DC voltage and delivers a little reactive power.
 *
 * <p>It is written in SI units and shares no equation with {@link PmsgTurbine}, which it serves to check.
 */
public final class WindTurbine {
    private static final double WATTS = 2e6;
    private static final double LINE_VOLTS = 690;
    private static final double RPM = 22.5;
    private static final double POLE_PAIRS = 26;
    private static final double FLUX = 8.2398;
    private static final double RS = 0.821e-3;
    private static final double LS = 1.5731e-3;
    private static final double INERTIA = 2.88e6;
    private static final double RADIUS = 38.8;
    private static final double AIR_DENSITY = 1.225;
    private static final double LG = 95e-6;
    private static final double RG = 0.7e-3;
    private static final double CAPACITANCE = 0.02;
    private static final double DC_VOLTS = 1200;
    private static final double GRID_HZ = 60;

    private static final double VOLTS = LINE_VOLTS * Math.sqrt(2.0 / 3);
    private static final double AMPERES = WATTS / (1.5 * VOLTS);
    private static final double RATED_SPEED = RPM * Math.PI / 30;
    private static final double GRID_SPEED = 2 * Math.PI * GRID_HZ;
    private static final double BEST_RATIO = 8.1;
    private static final double REACTIVE_CURRENT = -0.1 * AMPERES;

    /** The controllers' sampling period, and their bandwidths in radians a second. */
    private static final double STEP = 1.0 / 9600;

    private static final double STATOR_BANDWIDTH = 200;
    private static final double GRID_BANDWIDTH = 600;
    private static final double DC_BANDWIDTH = 60;
    /** Degrees per unit of overspeed, the same per second, and the blades' greatest rate in degrees a second. */
    private static final double PITCH_GAIN = 100;

    private static final double PITCH_RESET = 30;
    private static final double PITCH_RATE = 8;

    private final DoubleUnaryOperator wind;
    private final DoubleUnaryOperator gridVoltage;
    /** Speed, Isd, Isq, Igd, Igq and Vdc. */
    private final double[] x = new double[6];
    /** Vsd, Vsq, Vcd and Vcq as now commanded, and their means over the latest advance. */
    private final double[] commands = new double[4];

    private final double[] meanCommands = new double[4];
    private double pitch;
    private double pitchIntegral;
    private double dcIntegral;
    private double time;

    /**
     * Starts at rest, at time zero.
     *
     * @param wind metres a second, from 3 to 25, by the time in seconds
     * @param gridVoltage per unit, by the time in seconds
     */
    public WindTurbine(DoubleUnaryOperator wind, DoubleUnaryOperator gridVoltage) {
        this.wind = wind;
        this.gridVoltage = gridVoltage;
        double v = wind.applyAsDouble(0);
        x[0] = Math.min(RATED_SPEED, BEST_RATIO * v / RADIUS);
        for (double half = 22.5; half > 1e-9 && x[0] == RATED_SPEED; half /= 2) {
            pitch += windPower(x[0], v, pitch + half) > torqueDemand(x[0]) * x[0] ? half : 0;
        }
        pitchIntegral = pitch;
        x[2] = torqueDemand(x[0]) / (1.5 * POLE_PAIRS * FLUX);
        x[4] = REACTIVE_CURRENT;
        x[5] = DC_VOLTS;
        double vg = VOLTS * gridVoltage.applyAsDouble(0);
        double power = (POLE_PAIRS * x[0] * FLUX - RS * x[2]) * x[2];
        x[3] = (Math.sqrt(vg * vg + 4 * RG * (power - RG * x[4] * x[4])) - vg) / (2 * RG);
        dcIntegral = x[3] - power / vg;
        control(0);
        System.arraycopy(commands, 0, meanCommands, 0, commands.length);
    }

    /** The turbine as a fleet file describes it. */
    public static Generator generator(String id) {
        Parameters parameters = new Parameters(Map.of("rpm", RPM))
                .with("pole_pairs", POLE_PAIRS)
                .with("psi", FLUX)
                .with("Rs", RS)
                .with("Ld", LS)
                .with("Lq", LS)
                .with("J", INERTIA)
                .with("radius", RADIUS)
                .with("air_density", AIR_DENSITY)
                .with("Lg", LG)
                .with("Rg", RG)
                .with("C", CAPACITANCE)
                .with("Vdc", DC_VOLTS);
        return new Generator(
                id,
                "Wind farm",
                "wind",
                GRID_HZ,
                480,
                WATTS / 1e6,
                LINE_VOLTS / 1e3,
                MachineKind.PMSG,
                parameters,
                SensorNoise.DEFAULT,
                FilterKind.AICKF_UCI);
    }

    /** Runs on to the next frame's time. */
    public void advanceTo(double seconds) {
        int steps = (int) Math.ceil((seconds - time) / STEP - 1e-6);
        if (steps <= 0) {
            return;
        }
        double step = (seconds - time) / steps;
        Arrays.fill(meanCommands, 0);
        for (int n = 0; n < steps; n++) {
            control(step);
            Arrays.setAll(meanCommands, i -> meanCommands[i] + commands[i] / steps);
            double[] first = rates(x, time);
            double[] middle = new double[x.length];
            Arrays.setAll(middle, i -> x[i] + step / 2 * first[i]);
            double[] second = rates(middle, time + step / 2);
            Arrays.setAll(x, i -> x[i] + step * second[i]);
            time += step;
        }
        time = seconds;
    }

    /** Each current loop cancels its own coupling and resistance, which leaves a plain lag. */
    private void control(double step) {
        double we = POLE_PAIRS * x[0];
        double isq = torqueDemand(x[0]) / (1.5 * POLE_PAIRS * FLUX);
        commands[0] = we * LS * x[2] - RS * x[1] + LS * STATOR_BANDWIDTH * x[1];
        commands[1] = we * (FLUX - LS * x[1]) - RS * x[2] - LS * STATOR_BANDWIDTH * (isq - x[2]);

        double vg = VOLTS * gridVoltage.applyAsDouble(time);
        double supply = Math.max(vg, 0.1 * VOLTS);
        double gain = 2 * DC_BANDWIDTH * CAPACITANCE * DC_VOLTS / (1.5 * VOLTS);
        dcIntegral += step * gain * DC_BANDWIDTH / 2 * (x[5] - DC_VOLTS);
        double igd = (commands[0] * x[1] + commands[1] * x[2]) / supply + gain * (x[5] - DC_VOLTS) + dcIntegral;
        commands[2] = vg + RG * x[3] - GRID_SPEED * LG * x[4] + LG * GRID_BANDWIDTH * (igd - x[3]);
        commands[3] = RG * x[4] + GRID_SPEED * LG * x[3] + LG * GRID_BANDWIDTH * (REACTIVE_CURRENT - x[4]);

        double overspeed = x[0] / RATED_SPEED - 1;
        pitchIntegral = Math.max(0, pitchIntegral + step * PITCH_RESET * overspeed);
        double move = Math.max(0, pitchIntegral + PITCH_GAIN * overspeed) - pitch;
        pitch += Math.max(-PITCH_RATE * step, Math.min(PITCH_RATE * step, move));
    }

    /** The torque that holds the rotor on the peak of its power curve, up to rated speed. */
    private static double torqueDemand(double speed) {
        double held = Math.min(speed, RATED_SPEED);
        return windPower(held, held * RADIUS / BEST_RATIO, 0) / held;
    }

    private static double windPower(double speed, double wind, double pitch) {
        double ratio = speed * RADIUS / wind;
        double k = 1 / (ratio + 0.08 * pitch) - 0.035 / (pitch * pitch * pitch + 1);
        double coefficient = 0.5176 * (116 * k - 0.4 * pitch - 5) * Math.exp(-21 * k) + 0.0068 * ratio;
        return 0.5 * AIR_DENSITY * Math.PI * RADIUS * RADIUS * coefficient * wind * wind * wind;
    }

    private double[] rates(double[] s, double at) {
        double we = POLE_PAIRS * s[0];
        double vg = VOLTS * gridVoltage.applyAsDouble(at);
        double surplus = commands[0] * s[1] + commands[1] * s[2] - commands[2] * s[3] - commands[3] * s[4];
        return new double[] {
            (windPower(s[0], wind.applyAsDouble(at), pitch) / s[0] - 1.5 * POLE_PAIRS * FLUX * s[2]) / INERTIA,
            (-commands[0] - RS * s[1] + we * LS * s[2]) / LS,
            (-commands[1] - RS * s[2] - we * LS * s[1] + we * FLUX) / LS,
            (commands[2] - vg - RG * s[3] + GRID_SPEED * LG * s[4]) / LG,
            (commands[3] - RG * s[4] - GRID_SPEED * LG * s[3]) / LG,
            1.5 * surplus / (s[5] * CAPACITANCE)
        };
    }

    /** The true states, per unit, in the order of {@link PmsgTurbine}'s. */
    public double[] states() {
        return new double[] {
            x[0] / RATED_SPEED, x[1] / AMPERES, x[2] / AMPERES, x[3] / AMPERES, x[4] / AMPERES, x[5] / DC_VOLTS
        };
    }

    /** What faultless instruments read, in the order of {@link PmsgTurbine#CHANNELS}. */
    public double[] measurements() {
        double[] s = states();
        double vg = gridVoltage.applyAsDouble(time);
        return new double[] {
            wind.applyAsDouble(time),
            pitch,
            meanCommands[0] / VOLTS,
            meanCommands[1] / VOLTS,
            meanCommands[2] / VOLTS,
            meanCommands[3] / VOLTS,
            vg,
            0,
            s[0],
            s[1],
            s[2],
            s[5],
            vg * s[3],
            s[3],
            s[4]
        };
    }
}
